using EdgeIrradiance.Series;

namespace EdgeIrradiance.Tests.Series;

public class SeriesTests
{
    private static readonly DateTimeOffset Noon = new(2024, 6, 1, 12, 0, 0, TimeSpan.Zero);

    [Fact]
    public void A_window_that_is_not_covered_is_a_gap_and_not_a_zero()
    {
        var series = IrradianceSeries.FromValues(Noon, 60, [1, 3, 5, float.NaN, float.NaN, float.NaN, 7, 9]);
        Assert.Equal([2, 8], series.AverageTo(120).Ghi.ToArray());
        Assert.Equal([2, 5, 8], series.AverageTo(120, leastCoverage: 0.5).Ghi.ToArray());
        Assert.Equal(Noon.AddMinutes(6).ToUnixTimeSeconds(), series.AverageTo(120).Times[1]);
    }

    [Fact]
    public void A_column_that_starts_late_is_missing_before()
    {
        var builder = new SeriesBuilder(1);
        builder.Add(new SeriesRow(0, 1));
        builder.Add(new SeriesRow(60, 2, Dni: 5));
        IrradianceSeries series = builder.Build(60);
        Assert.Equal([float.NaN, 5], series.Dni.ToArray());
        Assert.False(series.Has(Quantity.Dhi));
    }

    [Fact]
    public void Rows_out_of_order_are_refused_with_their_times()
    {
        var builder = new SeriesBuilder();
        builder.Add(new SeriesRow(60, 1));
        builder.Add(new SeriesRow(0, 1));
        Assert.Contains("1970-01-01T00:01:00Z", Assert.Throws<InputException>(() => builder.Build(60)).Message);
    }
}
