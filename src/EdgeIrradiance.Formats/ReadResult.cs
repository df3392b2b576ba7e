using EdgeIrradiance.Series;
using EdgeIrradiance.Solar;

namespace EdgeIrradiance.Formats;

/// <summary>A series as read from one or more files, in UTC and by the start of each interval.</summary>
/// <param name="Site">Where the files say they are from.</param>
/// <param name="Understood">Lines for the user: the format, zone, stamp, columns and units that were taken.</param>
internal sealed record ReadResult(IrradianceSeries Series, Site? Site, IReadOnlyList<string> Understood, IReadOnlyList<string> Warnings)
{
    /// <summary>Seconds by which the files' standard time is ahead of UTC.</summary>
    public int UtcOffsetSeconds { get; init; }

    /// <summary>
    /// Where the files have an <c>issued</c> column, every row, ordered by time and then by issue; otherwise null.
    /// <see cref="Series"/> then holds the latest issue of each time.
    /// </summary>
    public IReadOnlyList<IssuedRow>? Issues { get; init; }
}

/// <summary>A row of a forecast.</summary>
/// <param name="Issued">When the row became known, in Unix seconds; null where its cell is empty.</param>
internal readonly record struct IssuedRow(long? Issued, SeriesRow Row);
