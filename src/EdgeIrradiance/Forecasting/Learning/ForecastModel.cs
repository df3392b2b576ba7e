using EdgeIrradiance.Forecasting.Ensembles;
using EdgeIrradiance.Forecasting.Network;
using EdgeIrradiance.Models;
using EdgeIrradiance.Sampling;

namespace EdgeIrradiance.Forecasting.Learning;

/// <summary>The forecast's section of the model file: the network's coefficients, and the chances of the <see cref="RankChain"/>.</summary>
internal sealed class ForecastModel(float[] coefficients, Half[] rankChances)
{
    public const string Section = "forecast";

    private readonly Lazy<AliasTable> rankTable = new(() => RankChain.ToTable(rankChances));

    public float[] Coefficients => coefficients;

    public Half[] RankChances => rankChances;

    public AliasTable RankTable => rankTable.Value;

    /// <summary>The section of a model; null if it has none.</summary>
    public static ForecastModel? In(StationModel model) => model.Read(Section, Read);

    public void Write(BinaryWriter section)
    {
        section.WriteArray<float>(coefficients);
        section.WriteArray<Half>(rankChances);
    }

    private static ForecastModel Read(BinaryReader section)
    {
        float[] coefficients = section.ReadArray<float>();
        Half[] chances = section.ReadArray<Half>();
        return coefficients.Length == Perceptron.CoefficientCount && chances.Length == RankChain.Rows * RankChain.Ranks
            && Array.TrueForAll(coefficients, float.IsFinite) && Array.TrueForAll(chances, chance => (float)chance is >= 0 and <= 1)
            ? new ForecastModel(coefficients, chances)
            : throw new InputException("The forecast section of the model is damaged. Make the model again with `edge-irradiance train`.");
    }
}
