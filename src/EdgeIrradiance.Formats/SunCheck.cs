using EdgeIrradiance.Formats.Tables;
using EdgeIrradiance.Formats.Times;
using EdgeIrradiance.Series;
using EdgeIrradiance.Solar;
using static System.FormattableString;

namespace EdgeIrradiance.Formats;

/// <summary>
/// Compares GHI with the sun. Clouds only take light away, so light that the sun cannot have given shows a fault whatever the weather,
/// and the change that removes it shows which.
/// </summary>
internal static class SunCheck
{
    private const int MostDays = 48;
    private const int LongestStep = 3 * UnixTime.Hour;

    /// <summary>Wh/m² of excess in a day that sound data stays under.</summary>
    private const float SoundExcess = 3;

    /// <summary>A change explains the excess if it leaves no more than this share.</summary>
    private const float Explained = 0.3f;

    /// <summary>Wh/m² of excess in a day that neither frost on the dome nor a tilted sensor gives.</summary>
    private const float GrossExcess = 50;

    /// <summary>So many days have a clear one among them, and show a shift that the weather of a few could feign.</summary>
    private const int ManyDays = 20;

    /// <summary>A warning that names the likely fault and its remedy; null if the data fits the site's sun.</summary>
    public static string? Warning(ReadResult read, Site site)
    {
        IrradianceSeries series = read.Series;
        if (series.StepSeconds > LongestStep)
        {
            return null;
        }

        int lag = (int)Math.Round((double)read.Conventions.KnownLagSeconds / DayProfile.SlotSeconds);
        List<DayProfile> days = Sample(series, site);
        float excess = Excess(days, lag);
        if (excess <= SoundExcess * days.Count && !days.Exists(day => day.Excess(lag) > 10 * SoundExcess))
        {
            return TooSmall(read, days);
        }

        (int late, float left) = BestShift(days, lag);
        if (PartlyShifted(days, lag, left) is { } partly)
        {
            return partly;
        }

        int leastShift = (days.Count >= ManyDays ? 13 : 22) * UnixTime.Minute;
        if (excess > SoundExcess * days.Count && left <= Explained * excess && Math.Abs(late) >= leastShift)
        {
            int mirroredSlots = lag + (int)(2 * site.SolarOffsetSeconds / DayProfile.SlotSeconds);
            return Shifted(read, site, late, mayBeLongitude: Excess(days, mirroredSlots) <= (2 * left) + (SoundExcess * days.Count));
        }

        if (excess <= GrossExcess * days.Count)
        {
            return TooSmall(read, days);
        }

        if (Excess(Sample(series, new Site(-site.Latitude, site.Longitude)), lag) <= Explained * Explained * excess)
        {
            return Invariant($"The days are as long as in the other hemisphere. North is positive: try --lat {-site.Latitude}.");
        }

        return TooLarge(read, days)
            ?? $"GHI is often higher than the sun at {site} allows, and no shift in time explains it. "
                + "Check the site, the dates, the column and --unit.";
    }

    /// <summary>Days spread evenly over the rows, none overlapping.</summary>
    private static List<DayProfile> Sample(IrradianceSeries series, Site site)
    {
        var days = new List<DayProfile>();
        for (int row = 0; row < series.Count;)
        {
            days.Add(new DayProfile(series, row, site));
            row = Math.Max(series.FirstRowFrom(days[^1].Start + UnixTime.Day), (int)((long)series.Count * days.Count / MostDays));
        }

        return days;
    }

    private static float Excess(List<DayProfile> days, int lateSlots)
    {
        float sum = 0;
        foreach (DayProfile day in days)
        {
            sum += day.Excess(lateSlots);
        }

        return sum;
    }

    /// <summary>Seconds by which the data is late: the middle of the shifts that fit about as well as the best. Also the excess left.</summary>
    private static (int Late, float Excess) BestShift(List<DayProfile> days, int lag)
    {
        float[] excess = [.. Enumerable.Range(0, DayProfile.Slots).Select(slots => Excess(days, slots))];
        int best = Array.IndexOf(excess, excess.Min());
        float near = (1.5f * excess[best]) + (0.3f * SoundExcess * days.Count);
        int Reach(int direction) =>
            Enumerable.Range(1, DayProfile.Slots / 2)
                .TakeWhile(slots => excess[(best + (direction * slots) + DayProfile.Slots) % DayProfile.Slots] <= near).Count();
        double middle = (best - lag + ((Reach(1) - Reach(-1)) / 2.0)) * DayProfile.SlotSeconds;
        return ((int)Math.IEEERemainder(middle, UnixTime.Day), excess[best]);
    }

    private static string Shifted(ReadResult read, Site site, int late, bool mayBeLongitude)
    {
        Conventions taken = read.Conventions;
        int step = read.Series.StepSeconds;

        // Whole hours are the likeliest fault, then halves.
        int grain = Math.Abs(late) > 45 * UnixTime.Minute && Math.Abs(Math.IEEERemainder(late, UnixTime.Hour)) < 22 * UnixTime.Minute
            ? UnixTime.Hour
            : Math.Abs(late) >= (step < UnixTime.Hour ? 22 : 16) * UnixTime.Minute ? UnixTime.Hour / 2
            : UnixTime.Hour / 4;
        int rounded = (int)Math.Round((double)late / grain) * grain;
        var remedies = new List<string>();
        if (mayBeLongitude)
        {
            remedies.Add(Invariant($"the longitude has the wrong sign (east is positive): --lon {-site.Longitude}"));
        }

        if (2 * rounded % step == 0 && (Stamp)((int)taken.Stamp + (2 * rounded / step)) is var stamp && Enum.IsDefined(stamp))
        {
            string word = stamp.ToString().ToLowerInvariant();
            remedies.Add($"each time marks {(stamp == Stamp.Instant ? "an instant" : $"the {word} of its interval")}: --stamp {word}");
        }

        if (taken.Zone is { } zone && Math.Abs(rounded) >= 30 * UnixTime.Minute)
        {
            remedies.Add(
                $"the time zone is another: --time-zone {Zone.Spell((int)Math.IEEERemainder(zone.StandardOffset + rounded, UnixTime.Day))}");
        }

        string clock = taken.Zone is null ? "the times are not in the time zone that they claim" : "the clock was off";
        remedies.Add($"{clock}: --shift {(taken.ShiftSeconds - rounded) / UnixTime.Minute}");
        return $"The data seems shifted in time: it is about {Steps.Spell(Math.Abs(rounded))} {(late > 0 ? "later" : "earlier")} than the sun at {site}. "
            + $"Perhaps {string.Join("; or ", remedies)}.";
    }

    /// <summary>Finds a clock that follows summer time, or was set wrongly for a season.</summary>
    /// <param name="left">The excess that the best shift of all days leaves.</param>
    private static string? PartlyShifted(List<DayProfile> days, int lag, float left)
    {
        static string Date(DayProfile day) => UnixTime.Format(day.Start)[..10];
        const int HourSlots = UnixTime.Hour / DayProfile.SlotSeconds;
        foreach (int direction in (ReadOnlySpan<int>)[1, -1])
        {
            float Moved(DayProfile day) => day.Excess(lag + (direction * HourSlots));
            List<DayProfile> off = days.FindAll(day => day.Excess(lag) > 3 * SoundExcess && Moved(day) < Explained * day.Excess(lag));
            bool beatsOneShift = days.Sum(day => Math.Min(day.Excess(lag), Moved(day))) < Explained * left && left > SoundExcess;
            if (beatsOneShift && off.Count >= Math.Max(3, days.Count / 8))
            {
                return $"A part of the data seems shifted in time: days from {Date(off[0])} to {Date(off[^1])} "
                    + $"are about 1 h {(direction > 0 ? "later" : "earlier")} than the sun. "
                    + "If the clock follows summer time, give --time-zone by name, "
                    + "such as Europe/Berlin; if it does not, as an offset.";
            }
        }

        return null;
    }

    private static string? TooSmall(ReadResult read, List<DayProfile> days)
    {
        const float HighSun = 300;
        List<DayProfile> lit = days.FindAll(day => day.CoveredBound > HighSun);
        float brightest = 0;
        foreach (DayProfile day in lit)
        {
            brightest = Math.Max(brightest, day.Peak / day.CoveredBound);
        }

        // One day or hour may be very dark, but not twenty days.
        bool isDaylong = read.Series.Count * (long)read.Series.StepSeconds >= 6 * UnixTime.Hour;
        return lit.Count > 0 && brightest < (lit.Count >= ManyDays ? 0.3 : isDaylong ? 0.025 : 0.002) ? WrongUnit(read, brightest) : null;
    }

    private static string? TooLarge(ReadResult read, List<DayProfile> days)
    {
        float[] shares = [.. days.Where(day => day.NoonBound > 100).Select(day => day.Peak / day.NoonBound).Order()];
        return shares.Length > 0 && shares[shares.Length * 3 / 4] is > 1.5f and var share ? WrongUnit(read, share) : null;
    }

    /// <param name="share">The bright days' peak as a share of the sun's bound, of which a clear day reaches about 0.85.</param>
    private static string WrongUnit(ReadResult read, float share)
    {
        int step = read.Series.StepSeconds;
        Unit taken = read.Conventions.Unit;
        double ShareIn(Unit unit) => share * unit.FactorAt(step) / taken.FactorAt(step);
        Unit? likely =
            Unit.OfIrradiance.Where(unit => ShareIn(unit) is > 0.1 and < 1.3).MinBy(unit => Math.Abs(Math.Log(ShareIn(unit) / 0.85)));
        return Invariant($"GHI peaks at {100 * share:0.##}% of what the sun can give, so its unit may not be {taken.Name}. ")
            + (likely is null || likely == taken ? "Check the column (--ghi-column), the site and --unit." : $"Try --unit {likely.Name}.");
    }
}
