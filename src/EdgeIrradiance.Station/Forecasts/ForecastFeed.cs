using EdgeIrradiance.Station.Core;

namespace EdgeIrradiance.Station.Forecasts;

/// <summary>The forecasts in force, for MQTT and the status page. Each is null until the first has been made, moments after the start.</summary>
internal sealed class ForecastFeed
{
    /// <summary>On new input, and when its horizon needs extending.</summary>
    public Feed<SeriesForecast> Series { get; } = new();

    /// <summary>Each minute, and on new input.</summary>
    public Feed<NearForecast> Near { get; } = new();

    /// <summary>Each minute, and on new input.</summary>
    public Feed<NowForecast> Now { get; } = new();
}

/// <summary>What every forecast says about itself. Times are in Unix seconds.</summary>
/// <param name="Source">Where the newest input in its period came from, or <see cref="History"/> if there is none.</param>
/// <param name="Simulated">Its measurements or its input are made up.</param>
/// <param name="Flags">Reasons for doubt: <c>clock_untrusted</c>, <c>no_measurement</c>, <c>input_stale</c>.</param>
internal sealed record ForecastStamp(long Issued, long ValidUntil, string Source, bool Simulated, IReadOnlyList<string> Flags)
{
    public const string History = "history";
}

/// <summary>Quantiles in W/m², one for each minute; NaN where there is none.</summary>
internal sealed record QuantileBand(float[] P10, float[] P50, float[] P90);

/// <summary>The next two hours.</summary>
/// <param name="Start">The first minute, in Unix seconds.</param>
internal sealed record NearForecast(ForecastStamp Stamp, long Start, QuantileBand GhiBand, QuantileBand? DniBand);

/// <summary>Whole hours from the start of the current one. The bands are NaN for the minutes before the time of issue.</summary>
/// <param name="Start">The first minute, in Unix seconds.</param>
/// <param name="Method">What drew the realistic path.</param>
/// <param name="Ghi">The realistic path in W/m², one value for each minute; NaN where there is no input.</param>
internal sealed record SeriesForecast(
    ForecastStamp Stamp, long Start, string Method, float[] Ghi, float[] Dni, QuantileBand GhiBand, QuantileBand? DniBand);

/// <summary>One SCADA tag.</summary>
/// <param name="Name">Its field in <c>forecast/now</c>.</param>
/// <param name="Unit">Such as <c>W/m²</c>; empty for a chance or a share, which run from 0 to 1.</param>
/// <param name="Value">Rounded as published; NaN where unknown.</param>
internal readonly record struct ForecastScalar(string Name, string Unit, double Value);

/// <summary>The forecast and the station's verification of earlier ones as flat tags: always the same names, in the same order.</summary>
internal sealed record NowForecast(ForecastStamp Stamp, IReadOnlyList<ForecastScalar> Scalars)
{
    public double this[string name] => Scalars.First(scalar => scalar.Name == name).Value;
}
