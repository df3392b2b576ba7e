using EdgeIrradiance.Station.Core;

namespace EdgeIrradiance.Station.Tests;

/// <summary>Everything that a test's log holds.</summary>
internal static class WholeLog
{
    public static List<Sample> Samples(this IStationLog log) => [.. log.ReadSamples(long.MinValue, long.MaxValue)];

    public static List<IntervalRecord> Records(this IStationLog log, int windowSeconds = UnixTime.Minute) =>
        [.. log.ReadIntervals(windowSeconds, long.MinValue, long.MaxValue)];

    public static IEnumerable<long> Steps(long start, int stepSeconds, int count) =>
        Enumerable.Range(0, count).Select(step => start + ((long)step * stepSeconds));
}
