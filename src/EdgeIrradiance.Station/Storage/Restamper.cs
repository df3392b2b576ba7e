using EdgeIrradiance.Formats.Writing;
using EdgeIrradiance.Solar;
using EdgeIrradiance.Station.Core;
using EdgeIrradiance.Station.Streams;
using EdgeIrradiance.Station.Timing;

namespace EdgeIrradiance.Station.Storage;

/// <summary>
/// Once the clock is trusted, the monotonic clock tells the true time of every doubtful sample since boot. Those that were right lose
/// their flag. The others are moved, tested against the sun again and reduced to new records, which the outboxes send like any others.
/// </summary>
internal sealed class Restamper(Site site, int[] windows, Backlog backlog)
{
    /// <summary>Over longer times the crystal's drift, which is unknown, is as large as the errors worth mending.</summary>
    private const int LongestSeconds = 7 * UnixTime.Day;

    /// <summary>Where samples wait while they are moved, since their old and new times may overlap.</summary>
    private const int SparePass = SampleTable.HighestPass;

    private static readonly string ClearFlag = string.Join(
        ", ", Quantities.All.Select(q => $"{q.Name()}_flags = {q.Name()}_flags & ~{(int)QualityFlags.ClockUntrusted}"));

    /// <summary>Whether <paramref name="trusted"/>, which reads <paramref name="now"/>, settles the times of <paramref name="stretch"/>.</summary>
    public static bool Settles(ClockStretch trusted, long now, LoggedStretch stretch) => trusted.Trusted && !stretch.Clock.Trusted
        && stretch.Clock.BootId == trusted.BootId && now - (stretch.FirstTime + Shift(trusted, stretch)) <= LongestSeconds;

    /// <summary>Settles what can be, in one transaction. The last stretch's final intervals are left open for the recorder to go on with.</summary>
    public void Restamp(Database database, ClockStretch trusted, long now) => database.Transact(() =>
    {
        List<LoggedStretch> all = StretchTable.Read(database);
        List<LoggedStretch> doubtful = all.FindAll(stretch => Settles(trusted, now, stretch));
        List<LoggedStretch> placed = [.. all.Except(doubtful.Where(stretch => Shift(trusted, stretch) != 0))];
        foreach (LoggedStretch stretch in doubtful)
        {
            long shift = Shift(trusted, stretch);
            LoggedStretch settled = stretch with { Clock = trusted, FirstTime = stretch.FirstTime + shift, LastTime = stretch.LastTime + shift, ShiftSeconds = shift };
            if (shift == 0)
            {
                Confirm(database, stretch);
            }
            else
            {
                // The stretches that are still to be moved keep their places until then.
                IEnumerable<LoggedStretch> inTheWay = placed.Concat(doubtful.Where(later => later.Id > stretch.Id));
                settled = settled with { Pass = StretchTable.FreePass(inTheWay.Where(other => Overlap(other, settled)), settled.FirstTime) };
                Move(database, stretch, settled, isLast: stretch == all[^1]);
                placed.Add(settled);
            }

            StretchTable.Write(database, settled);
        }
    });

    private static bool Overlap(LoggedStretch one, LoggedStretch other) => one.FirstTime <= other.LastTime && other.FirstTime <= one.LastTime;

    private static long Shift(ClockStretch trusted, LoggedStretch stretch)
    {
        double seconds = trusted.OffsetSeconds - stretch.Clock.OffsetSeconds;
        return Math.Abs(seconds) < StationClock.SmallestStepSeconds ? 0 : (long)Math.Round(seconds);
    }

    private static void Update(Database database, LoggedStretch stretch, string change) => database.Execute(
        $"UPDATE samples SET {change} WHERE id >= ? AND id < ? AND pass = ?",
        SampleTable.FirstId(stretch.FirstTime), SampleTable.FirstId(stretch.LastTime + 1), stretch.Pass);

    private void Confirm(Database database, LoggedStretch stretch)
    {
        Update(database, stretch, ClearFlag);
        foreach (IntervalRecord record in windows.SelectMany(window => IntervalRebuilder.Derive(database, stretch, window)))
        {
            IntervalTable.Write(database, record, stretch.Pass);
        }
    }

    private void Move(Database database, LoggedStretch from, LoggedStretch to, bool isLast)
    {
        Update(database, from, $"id = id | {SparePass}");
        foreach (int window in windows)
        {
            // Only the first and last interval can hold samples of other stretches, and those stay.
            List<IntervalRecord> shared = [.. IntervalRebuilder.Derive(database, from, window)];
            shared.ForEach(record => IntervalTable.Write(database, record, from.Pass));
            (long start, long end) = IntervalRebuilder.Span(from, window);
            database.Execute(
                $"DELETE FROM intervals WHERE window_seconds = ? AND start >= ? AND start < ? AND pass = ? AND start NOT IN ({string.Join(',', shared.Select(record => record.Start))})",
                window, start, end, from.Pass);
        }

        var flagger = new SampleFlagger(site, from.StepSeconds);
        foreach (Sample old in SampleTable.ReadForRewriting(database, from.FirstTime, from.LastTime + 1, SparePass))
        {
            Reading[] readings = Array.ConvertAll(old.Readings, r => r with { Flags = (r.Flags & ~QualityFlags.ClockUntrusted) | QualityFlags.Restamped });
            var sample = new Sample(old.Time + to.ShiftSeconds, readings, old.Simulated);
            flagger.Flag(sample);
            SampleTable.Write(database, sample, to.Pass);
        }

        database.Execute("DELETE FROM samples WHERE id >= ? AND id < ? AND pass = ?", SampleTable.FirstId(from.FirstTime), SampleTable.FirstId(from.LastTime + 1), SparePass);
        foreach (IntervalRecord record in windows.SelectMany(window => IntervalRebuilder.Derive(database, to, window)))
        {
            bool isOpen = isLast && record.End > to.LastTime;
            IntervalTable.Write(database, isOpen ? record : record with { Sequence = backlog.NextSequence(0) }, to.Pass);
        }
    }
}
