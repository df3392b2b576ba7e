namespace EdgeIrradiance.Formats.Times;

/// <summary>Turns the readings of a clock in a named zone into UTC, across both clock changes.</summary>
/// <param name="name">The file, for messages.</param>
/// <param name="sameValues">Whether two rows, by index, hold the same values.</param>
internal sealed class LocalTimes(Zone zone, Stamp stamp, string name, Func<int, int, bool> sameValues)
{
    /// <summary>The rows in each hour that the clock shows twice, by local day.</summary>
    private readonly Dictionary<long, List<int>> twiceShown = [];

    /// <summary>A time in an hour that came twice whose rows did not show which was meant; null if there was none.</summary>
    public string? Unsettled { get; private set; }

    /// <summary>The form <c>2016-10-30 02:30:00</c>.</summary>
    public static string Spell(long clock) => UnixTime.Format(clock).Replace('T', ' ')[..^1];

    /// <summary>Converts a file's times, which are in the file's order.</summary>
    public void ToUtc(Span<long> times)
    {
        bool backwards = CountBackwardSteps(times) > times.Length / 2;
        long day = long.MinValue, skippedHour = long.MinValue;
        int before = 0, after = 0;
        for (int row = 0; row < times.Length; row++)
        {
            long clock = times[row];
            if (UnixTime.Floor(clock, UnixTime.Day) != day)
            {
                day = UnixTime.Floor(clock, UnixTime.Day);
                (before, after) = Offsets(day);
            }

            bool fitsBefore = before == after || zone.OffsetAt(clock - before) == before;
            bool fitsAfter = before != after && zone.OffsetAt(clock - after) == after;
            if (fitsBefore && fitsAfter)
            {
                twiceShown.TryAdd(day, []);
                twiceShown[day].Add(row);
                continue;
            }

            times[row] = clock - (fitsAfter ? after : before);
            if (!fitsBefore && !fitsAfter)
            {
                // An interval may end at the moment that the clock jumps, by its old reading.
                skippedHour = stamp == Stamp.End && zone.OffsetAt(clock - before - 1) == before ? times[row] : throw NoSuchTime(clock);
            }
            else if (times[row] == skippedHour)
            {
                throw NoSuchTime(skippedHour + before);
            }
        }

        foreach ((long localDay, List<int> rows) in twiceShown)
        {
            if (backwards)
            {
                rows.Reverse();
            }

            Settle(times, rows, Offsets(localDay), opensFile: rows[0] == (backwards ? times.Length - 1 : 0));
        }
    }

    private static int CountBackwardSteps(ReadOnlySpan<long> times)
    {
        int count = 0;
        for (int row = 1; row < times.Length; row++)
        {
            count += times[row] < times[row - 1] ? 1 : 0;
        }

        return count;
    }

    private (int Before, int After) Offsets(long day) => (zone.OffsetAt(day - UnixTime.Day), zone.OffsetAt(day + (2 * UnixTime.Day)));

    private void Settle(Span<long> times, List<int> rows, (int Before, int After) offsets, bool opensFile)
    {
        long[] clocks = new long[rows.Count];
        for (int i = 0; i < clocks.Length; i++)
        {
            clocks[i] = times[rows[i]];
        }

        int jumps = CountBackwardSteps(clocks);
        var late = new HashSet<int>();
        if (jumps == 1)
        {
            late.UnionWith(rows.Skip(Enumerable.Range(1, rows.Count - 1).First(i => clocks[i] < clocks[i - 1])));
        }
        else
        {
            // Hourly rows, or sorted or shuffled ones: of the rows at one reading, those unlike the first are the later.
            foreach (IGrouping<long, int> reading in Enumerable.Range(0, rows.Count).GroupBy(i => clocks[i], i => rows[i]))
            {
                int[] same = [.. reading];
                int[] unlike = Array.FindAll(same, row => !sameValues(row, same[0]));
                late.UnionWith(unlike.Length > 0 ? unlike : same.Length == 1 && opensFile ? same : same[1..]);
                Unsettled ??= same.Length == 1 || (jumps > 1 && unlike.Length > 0) ? Spell(reading.Key) : null;
            }
        }

        foreach (int row in rows)
        {
            times[row] -= late.Contains(row) ? offsets.After : offsets.Before;
        }
    }

    private InputException NoSuchTime(long clock) => new(
        $"{name} has a row at {Spell(clock)}, which clocks in {zone.Name} skipped. "
        + $"If its clock stays on standard time, give --time-zone {Zone.Spell(zone.StandardOffset)}.");
}
