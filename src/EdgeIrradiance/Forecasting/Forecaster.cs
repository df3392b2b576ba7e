using EdgeIrradiance.Models;
using EdgeIrradiance.Series;
using EdgeIrradiance.Solar;

namespace EdgeIrradiance.Forecasting;

/// <summary>What a <see cref="Forecaster"/> has learnt, in a form for JSON.</summary>
internal sealed record ForecasterState(long LearntUntil, Dictionary<string, float[]> Tables)
{
    public const int Version = 1;
}

/// <summary>Forecasts from what it has been told so far. It has no clock, and serves one thread at a time. Times are in Unix seconds.</summary>
internal sealed class Forecaster(Site site, StationModel model, ForecastSettings settings)
{
    private const float Twilight = 10;

    private readonly Queue<float> indices = new([0.3f, 0.7f, 1]);
    private readonly Dictionary<long, (long Issued, float Ghi)> input = [];
    private readonly Dictionary<long, ClearDay> days = [];
    private long measuredUntil;

    public StationModel Model { get; set; } = model;

    /// <summary>The rolling self-verification, by lead time.</summary>
    public IReadOnlyList<LeadScore> Scores { get; } = [];

    /// <summary>Takes a good minute in W/m², with NaN for no DNI. A minute that is not later than the last is ignored.</summary>
    public void Observe(long start, float ghi, float dni = float.NaN)
    {
        if (start >= measuredUntil && Clear(start).Ghi > 0)
        {
            indices.Enqueue(Math.Max(ghi, 0) / (Clear(start).Ghi + Twilight));
            if (indices.Count > 60)
            {
                indices.Dequeue();
            }
        }

        measuredUntil = Math.Max(measuredUntil, start + UnixTime.Minute);
    }

    /// <summary>Takes one interval of input, once it is known. Of those that cover a minute, the one issued last counts.</summary>
    public void AddInput(long issued, int stepSeconds, SeriesRow row)
    {
        for (long time = row.Time; time < row.Time + stepSeconds; time += UnixTime.Minute)
        {
            if (!input.TryGetValue(time, out var held) || held.Issued <= issued)
            {
                input[time] = (issued, row.Ghi);
            }
        }
    }

    /// <summary>The forecast from the minute that holds <paramref name="now"/>.</summary>
    public Forecast Issue(long now, int horizonMinutes)
    {
        long start = UnixTime.Floor(now, UnixTime.Minute);
        float[] sorted = [.. indices.Order()];
        QuantileBand ghi = new(horizonMinutes), dni = new(horizonMinutes);
        int inputMinutes = 0;
        for (int minute = 0; minute < horizonMinutes; minute++)
        {
            long time = start + (minute * UnixTime.Minute);
            (float clearGhi, float clearDni) = Clear(time);
            inputMinutes += inputMinutes == minute && input.TryGetValue(time, out var held) && now - held.Issued <= settings.StaleAfterSeconds ? 1 : 0;
            foreach ((float[] global, float[] beam, int tenths) in new[] { (ghi.P10, dni.P10, 1), (ghi.P50, dni.P50, 5), (ghi.P90, dni.P90, 9) })
            {
                float index = sorted[sorted.Length * tenths / 10];
                global[minute] = index * clearGhi;
                beam[minute] = Math.Clamp((index - 0.4f) / 0.6f, 0, 1) * clearDni;
            }
        }

        float clear = Clear(start).Ghi, last = indices.Last() * clear;
        float Share(Func<float, bool> test) => (float)sorted.Count(index => test(index * clear)) / sorted.Length;
        Chances[] chances = [.. Chances.Windows.ToArray().Select(window => new Chances(
            window, Share(value => value < last - settings.RampSize), Share(value => value > last + settings.RampSize), Share(value => value > settings.Level)))];
        return new Forecast(start, ghi, dni, chances, inputMinutes, start - measuredUntil <= 5 * UnixTime.Minute);
    }

    /// <summary>The energy to expect from the minute that holds <paramref name="now"/>.</summary>
    public ExpectedEnergy Energy(long now)
    {
        Forecast day = Issue(now, SunDay.Minutes);
        int rest = (int)((site.SolarMidnight(now) + UnixTime.Day - now) / UnixTime.Minute);
        return new ExpectedEnergy(day.Ghi.P50[..60].Sum() / 60, day.Ghi.P50[..rest].Sum() / 60, day.Dni.P50[..60].Sum() / 60, day.Dni.P50[..rest].Sum() / 60);
    }

    /// <summary>Likely mean GHI of <paramref name="count"/> intervals from <paramref name="start"/>, from the station's history alone.</summary>
    public IrradianceSeries HistoryMeans(long start, int count, int stepSeconds = UnixTime.Hour)
    {
        int minutes = stepSeconds / UnixTime.Minute;
        float[] median = Issue(start, count * minutes).Ghi.P50;
        return IrradianceSeries.FromValues(DateTimeOffset.FromUnixTimeSeconds(start), stepSeconds, [.. median.Chunk(minutes).Select(part => part.Average())]);
    }

    public ForecasterState Save() => new(measuredUntil, new() { ["indices"] = [.. indices] });

    /// <summary>Takes back what <see cref="Save"/> gave. Call it before anything else.</summary>
    public void Restore(ForecasterState state)
    {
        foreach (float index in state.Tables.GetValueOrDefault("indices", []).TakeLast(57))
        {
            indices.Enqueue(index);
        }
    }

    private (float Ghi, float Dni) Clear(long time)
    {
        long start = SunDay.StartOf(site, time);
        if (!days.TryGetValue(start, out ClearDay? day))
        {
            days[start] = day = Model.Envelope.On(new SunDay(site, start));
        }

        return (day.Ghi[(time - start) / UnixTime.Minute], day.Dni[(time - start) / UnixTime.Minute]);
    }
}
