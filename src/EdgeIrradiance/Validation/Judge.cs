using EdgeIrradiance.Series;

namespace EdgeIrradiance.Validation;

/// <summary>Every figure for one series. Those of DNI are null unless both it and the measurements have DNI.</summary>
internal sealed record Verdict(Comparison Ghi, Comparison? Dni, JointFigures? Joint)
{
    public Comparison? this[Quantity quantity] => quantity == Quantity.Ghi ? Ghi : Dni;
}

/// <summary>Compares any number of synthetic series with one set of sound days.</summary>
internal sealed class Judge
{
    private readonly Truth ghi;
    private readonly Truth? dni;
    private readonly Distribution? diffuse;

    /// <exception cref="InputException">No hour can be scored.</exception>
    public Judge(SoundDays sound)
    {
        Hours = new ScoredHours(sound);
        if (Hours.Count == 0)
        {
            throw new InputException(
                $"There is nothing to score: no sound day has a whole hour with the sun above 5° ({sound.UnsoundDays} days are not "
                    + "sound). A sound day has 99 % of its daylight minutes, within physical limits and from sensors that agree. Check "
                    + "the site and the time zone, or give a longer period.");
        }

        float[] measuredGhi = Hours.Gather(day => sound.Days[day].Minutes.Ghi);
        ghi = new Truth(Hours, Quantity.Ghi, measuredGhi, measuredGhi);
        if (sound.HasDni)
        {
            float[] measuredDni = Hours.Gather(day => sound.Days[day].Minutes.Dni);
            dni = new Truth(Hours, Quantity.Dni, measuredDni, measuredGhi);
            diffuse = JointFigures.Diffuse(Hours, measuredGhi, measuredDni);
            MeasuredJoint = JointFigures.Of(Hours, measuredGhi, measuredDni, diffuse);
        }
    }

    public ScoredHours Hours { get; }

    public JointFigures? MeasuredJoint { get; }

    /// <param name="made">One for each sound day, with no scored minute missing.</param>
    /// <param name="lenient">The quantities whose unfit hours go unpunished.</param>
    public Verdict Compare(IReadOnlyList<DayMinutes> made, bool hasDni, params IReadOnlyList<Quantity> lenient)
    {
        float[] madeGhi = Hours.Gather(day => made[day].Ghi);
        Comparison global = ghi.Compare(made, madeGhi, lenient.Contains(Quantity.Ghi));
        if (!hasDni || dni is null || diffuse is null)
        {
            return new Verdict(global, null, null);
        }

        float[] madeDni = Hours.Gather(day => made[day].Dni);
        return new Verdict(global, dni.Compare(made, madeDni, lenient.Contains(Quantity.Dni)), JointFigures.Of(Hours, madeGhi, madeDni, diffuse));
    }

    /// <summary>One measured quantity, in the forms that comparisons need.</summary>
    private sealed class Truth
    {
        private readonly ScoredHours hours;
        private readonly Quantity quantity;
        private readonly Scorer scorer;
        private readonly int[] classes;
        private readonly Portrait portrait;
        private readonly Distribution[] days;

        public Truth(ScoredHours hours, Quantity quantity, float[] values, float[] ghi)
        {
            (this.hours, this.quantity) = (hours, quantity);
            scorer = new Scorer(hours, values, ghi);
            classes = hours.Classes(values, hours.SiteClearSky(quantity), Portrait.IndexClasses);
            portrait = new Portrait(hours, quantity, [.. hours.Days.Select(day => day.Minutes)], values, classes);
            days = [.. hours.DayRanges().Select(day => new Distribution(values[day.Minutes]))];
        }

        public Comparison Compare(IReadOnlyList<DayMinutes> made, float[] values, bool lenient)
        {
            (Score score, KolmogorovSmirnov whole) = scorer.Compare(values);
            int unfit = hours.Days.Zip(made, (day, minutes) => Score.CountUnfit(day, quantity, minutes[quantity])).Sum();
            ILookup<int, KolmogorovSmirnov> byMonth = hours.DayRanges().Zip(days).ToLookup(
                pair => pair.First.Day.Date.Month,
                pair => KolmogorovSmirnov.Of(pair.Second.Sorted, new Distribution(values[pair.First.Minutes]).Sorted));
            return new Comparison(
                portrait,
                new Portrait(hours, quantity, made, values, classes),
                score with { UnfitHours = unfit, IsLenient = lenient },
                whole,
                DailyKsi.Of(byMonth.SelectMany(month => month)),
                [.. Enumerable.Range(1, 12).Select(month => DailyKsi.Of(byMonth[month]))]);
        }
    }
}
