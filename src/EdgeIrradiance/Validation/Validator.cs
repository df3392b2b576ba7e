using EdgeIrradiance.Methods;
using EdgeIrradiance.Methods.Hofmann;
using EdgeIrradiance.Models;
using EdgeIrradiance.Series;
using EdgeIrradiance.Solar;

namespace EdgeIrradiance.Validation;

/// <summary>
/// Averages measured minutes to hours, synthesizes them again with each method, and compares. All entries are scored on the same hours.
/// </summary>
internal sealed class Validator
{
    /// <summary>With fewer days than this, another seed can change the order.</summary>
    private const int FewDays = 30;

    private readonly ValidationPlan plan;
    private readonly List<string> notes = [];
    private readonly (string Name, IrradianceSeries Minutes)[] others;
    private readonly SoundDays sound;
    private readonly int trainedDays;
    private readonly Judge judge;
    private readonly SampleDay[] samples;

    private Validator(IrradianceSeries measured, Site site, ValidationPlan plan)
    {
        this.plan = plan;
        others = [.. plan.Others.Select(other => (other.Name, SoundDays.InMinutes(other.Minutes, other.Name)))];
        var all = SoundDays.From(measured, site);
        sound = plan.Model is { } model ? Unseen(all, model) : all;
        trainedDays = all.Days.Count - sound.Days.Count;
        foreach ((string name, IrradianceSeries minutes) in others)
        {
            sound = Covered(sound, name, minutes);
        }

        judge = new Judge(sound);
        samples = SampleDay.Choose(sound.Days);
        if (!sound.HasDni && measured.Has(Quantity.Dni))
        {
            notes.Add("No day has sound DNI, so only GHI was used. Check the pyrheliometer and its tracker.");
        }
    }

    /// <param name="progress">Hears the share that is done, from 0 to 1.</param>
    /// <exception cref="InputException">There is no day to score, or no method can run.</exception>
    public static ValidationResult Run(IrradianceSeries measured, Site site, ValidationPlan plan, IProgress<double>? progress = null) =>
        new Validator(measured, site, plan).Run(measured, progress);

    private static Entry[] Ranked(List<Entry> entries)
    {
        double[] relative = Comparison.RelativeErrors(
            [.. entries.Select(entry => entry.Verdict.Ghi)
                .Select(ghi => new[] { ghi.Whole.KsiPercent, ghi.AutocorrelationError, ghi.DeviationError })]);
        return [.. entries
            .Select((entry, place) => entry with
            {
                Rank = 1 + entries.Count(other => other.Verdict.Ghi.Score.Total < entry.Verdict.Ghi.Score.Total),
                RelativeError = relative[place],
                RemundRank = 1 + relative.Count(other => other < relative[place]),
            })
            .OrderBy(entry => entry.Rank)];
    }

    private ValidationResult Run(IrradianceSeries measured, IProgress<double>? progress)
    {
        bool crossValidate = plan.Model is null && plan.Methods.Count > 0;
        double steps = 1 + (crossValidate ? Fold.MostFolds : 0) + plan.Methods.Count + others.Length, done = 0;
        T Step<T>(T outcome)
        {
            progress?.Report(++done / steps);
            return outcome;
        }

        Fold[] folds = Step<Fold[]>(crossValidate ? [.. Fold.CrossValidate(measured, sound).Select(Step)]
            : plan.Model is { } model ? [new Fold([.. Enumerable.Range(0, sound.Days.Count)], model)]
            : []);
        List<(string Method, string Reason)> notRun = [];
        List<Entry> entries = [.. plan.Methods.Select(method => Step(Try(method, folds, notRun))).OfType<Entry>()];
        entries.AddRange(others.Select(other => Step(Score(other.Name, other.Minutes))));
        if (entries.Count == 0)
        {
            throw new InputException(string.Join(' ', notRun.Select(method => method.Reason)));
        }

        NoteLimits(entries);
        return new ValidationResult(plan, Ranked(entries), notRun, notes)
        {
            Sound = sound,
            ScoredHours = judge.Hours.Count,
            TrainedDays = trainedDays,
            Folds = crossValidate ? folds.Length : 0,
            MeasuredJoint = judge.MeasuredJoint,
            SampleDays = samples,
            Matrices = plan.Methods.Any(method => method is HofmannMethod) ? TransitionCounts.Of(folds[0].Model) : null,
        };
    }

    private Entry? Try(ISynthesisMethod method, Fold[] folds, List<(string, string)> notRun)
    {
        var made = new DayMinutes[sound.Days.Count];
        try
        {
            foreach (Fold fold in folds)
            {
                fold.Synthesize(sound, method, !plan.GhiOnly, plan.Seed, made);
            }
        }
        catch (InputException lack)
        {
            notRun.Add((method.Name, lack.Message));
            return null;
        }

        return Enter(method.Name, method.Summary, made, hasDni: true);
    }

    private Entry Score(string name, IrradianceSeries minutes) =>
        Enter(name, "A series given as a file", [.. sound.Days.Select(day => DayMinutes.Of(minutes, day.Sun.Start))], minutes.Has(Quantity.Dni));

    private Entry Enter(string name, string summary, DayMinutes[] made, bool hasDni)
    {
        // DNI that was estimated from GHI had no hourly mean to keep.
        Quantity[] lenient = plan.Lenient ? [Quantity.Ghi, Quantity.Dni] : plan.GhiOnly ? [Quantity.Dni] : [];
        return new Entry(name, summary, judge.Compare(made, hasDni, lenient), Array.ConvertAll(samples, sample => made[sample.Place]));
    }

    private SoundDays Unseen(SoundDays days, StationModel model)
    {
        Func<long, bool> seen = TrainedDays.Of(model, days.Site);
        return Keep(
            days,
            day => !seen(day.Sun.Start),
            "the model was trained on them",
            "The model was trained on every sound day of these measurements, and a method is never scored on such days. Give measurements "
                + "from another period, or leave out --model to cross-validate.");
    }

    private SoundDays Covered(SoundDays days, string name, IrradianceSeries minutes)
    {
        Quantity[] compared = days.HasDni && minutes.Has(Quantity.Dni) ? [Quantity.Ghi, Quantity.Dni] : [Quantity.Ghi];
        bool Covers(SoundDay day)
        {
            var made = DayMinutes.Of(minutes, day.Sun.Start);
            return compared.All(quantity => day.ScoredHours.All(hour => float.IsFinite(Averaging.Mean(SunDay.Hour(made[quantity], hour)))));
        }

        return Keep(days, Covers, $"{name} lacks minutes in them",
            $"{name} has no whole day in common with the measurements. Check its period and its time zone.");
    }

    private SoundDays Keep(SoundDays days, Func<SoundDay, bool> keep, string reason, string refusal)
    {
        SoundDay[] kept = [.. days.Days.Where(keep)];
        if (kept.Length < days.Days.Count)
        {
            notes.Add(kept.Any(day => day.ScoredHours.Length > 0)
                ? $"{days.Days.Count - kept.Length} of {days.Days.Count} sound days were left out, because {reason}."
                : throw new InputException(refusal));
        }

        return days with { Days = kept };
    }

    private void NoteLimits(List<Entry> entries)
    {
        foreach (Entry entry in entries)
        {
            int unfit = new[] { entry.Verdict.Ghi, entry.Verdict.Dni }.Max(one => one?.Score is { IsLenient: false } score ? score.UnfitHours : 0);
            if (unfit > 0)
            {
                notes.Add($"{entry.Name} scores 100 because {unfit} hours miss their measured mean, or have a missing or impossible "
                    + "minute. --lenient waives that.");
            }
        }

        if (plan.Methods.Count > 0 && sound.Days.Select(day => day.Sun.Start).Any(TrainedDays.Of(StationModel.BuiltIn, sound.Site)))
        {
            notes.Add("Some of these days are in the built-in model, from which a model borrows where its own counts are thin. Score "
                + "another period to rule that out.");
        }

        if (sound.Days.Count < FewDays)
        {
            notes.Add($"With only {sound.Days.Count} of the {FewDays} days that a ranking needs, chance decides much of it. Compare a few "
                + "values of --seed.");
        }
    }
}
