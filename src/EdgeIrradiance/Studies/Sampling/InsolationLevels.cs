using EdgeIrradiance.Series;

namespace EdgeIrradiance.Studies.Sampling;

/// <summary>At which irradiance the energy seems to arrive once the data is averaged: Riley et al., Figure 1.</summary>
internal sealed class InsolationLevels(Quantity quantity, int windowSeconds)
{
    /// <summary>The width of a level in W/m². The last level takes everything above it too.</summary>
    public const int LevelWidth = 100;

    public const int LevelCount = 13;

    private readonly double[] energy = new double[LevelCount];

    public Quantity Quantity => quantity;

    public int WindowSeconds => windowSeconds;

    public bool IsEmpty => energy.Sum() == 0;

    /// <summary>The share of all insolation in each level, in percent.</summary>
    public double[] Percent => [.. energy.Select(level => 100 * level / energy.Sum())];

    public void Add(IrradianceSeries day)
    {
        ReadOnlySpan<float> values = day[quantity];
        for (int first = 0, end; first < values.Length; first = end)
        {
            end = Windows.End(day.Times, first, windowSeconds);
            float mean = Averaging.MeanOfKnown(values[first..end]);
            if (mean > 0)
            {
                int known = end - first - values[first..end].Count(float.NaN);
                energy[(int)Math.Min(mean / LevelWidth, LevelCount - 1)] += (double)mean * known;
            }
        }
    }
}
