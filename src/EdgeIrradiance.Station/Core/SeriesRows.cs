using EdgeIrradiance.Series;

namespace EdgeIrradiance.Station.Core;

internal static class SeriesRows
{
    /// <summary>A sample or a record as a row of a series.</summary>
    public static SeriesRow Of(long time, Func<Quantity, double> value) => new(
        time,
        (float)value(Quantity.Ghi),
        (float)value(Quantity.Dni),
        (float)value(Quantity.Dhi),
        (float)value(Quantity.TempAir),
        (float)value(Quantity.WindSpeed));
}
