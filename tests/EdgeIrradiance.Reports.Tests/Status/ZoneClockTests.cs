using EdgeIrradiance.Reports.Status;

namespace EdgeIrradiance.Reports.Tests.Status;

public class ZoneClockTests
{
    [Theory]
    [InlineData("Europe/Copenhagen", 2016, 3, 27, 23)]
    [InlineData("Europe/Copenhagen", 2016, 10, 30, 25)]
    [InlineData("America/Sao_Paulo", 2017, 10, 15, 23)] // The clocks skip midnight.
    [InlineData("America/Havana", 2016, 11, 6, 25)] // Midnight comes twice.
    [InlineData("Asia/Kathmandu", 2016, 6, 23, 24)]
    public void A_day_runs_from_its_first_instant_to_the_next_day(string zone, int year, int month, int day, int hours)
    {
        var clock = new ZoneClock(TimeZoneInfo.FindSystemTimeZoneById(zone));
        var date = new DateOnly(year, month, day);
        long start = clock.StartOf(date);

        Assert.Equal((date.AddDays(-1), date), (clock.DateOf(start - 1), clock.DateOf(start)));
        Assert.Equal(hours * UnixTime.Hour, clock.StartOf(date.AddDays(1)) - start);
    }
}
