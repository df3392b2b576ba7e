using EdgeIrradiance.Models;
using EdgeIrradiance.Sampling;
using EdgeIrradiance.Solar;

namespace EdgeIrradiance.Methods.Matching;

/// <summary>
/// The chain over hours that <c>analog</c>, <c>regime</c> and <c>auto</c> share. Each hour is matched with past ones by its traits and by
/// where the hour before it ended; one of the nearest is drawn, and its course is fitted in.
/// </summary>
/// <param name="fallback">Hours from other sites, which serve only where they are much nearer than the preferred ones.</param>
internal sealed class MatchingFiller(IHourSource preferred, IHourSource? fallback = null) : IDayFiller
{
    private const int Neighbours = 12;

    /// <summary>Added to the squared distance of the fallback's hours.</summary>
    private const float FallbackHandicap = 0.2f;

    /// <summary>
    /// A neighbour's chance grows with this power of its volatility. Calm hours lie closer together than lively ones, so without it
    /// they are drawn some percent more often than they occur.
    /// </summary>
    private const double LivelinessPower = 0.05;

    public void Fill(HourlyDay day, ulong seed, DayDraft draft)
    {
        var indexed = new IndexedDay(day);
        var nearest = new NearestList(Neighbours);
        var shape = new HourShape();
        Span<float> point = stackalloc float[HourTraits.Dimensions];
        float entry = float.NaN, beamEntry = float.NaN;
        for (int hour = 0; hour < SunDay.Hours; hour++)
        {
            if (!day.HasGhi(hour))
            {
                entry = beamEntry = float.NaN;
                continue;
            }

            HourTraits traits = indexed.Traits(hour);
            traits.Locate(entry, beamEntry, point);
            nearest.Clear();
            preferred.Index.Search(point, handicap: 0, source: 0, nearest);
            if (fallback is not null && FallbackHandicap < nearest.Bar)
            {
                fallback.Index.Search(point, FallbackHandicap, source: 1, nearest);
            }

            var random = new SeededRandom(SeededRandom.Derive(seed, hour));
            Neighbour match = Pick(nearest.Found, random.NextDouble());
            SourceOf(match).Draw(match.Row, traits, entry, SunDay.Hour(indexed.GhiScale, hour), random.NextSeed(), shape);
            new HourPlacer(indexed, hour, shape).Place(entry, beamEntry, draft);
            draft.ServedBy[hour] = SourceOf(match).Name;

            // NaN if the sun has set, or the hour has no beam of its own.
            int last = ((hour + 1) * SunDay.MinutesPerHour) - 1;
            entry = draft.Ghi[last] / indexed.GhiScale[last];
            beamEntry = draft.Dni[last] / indexed.DniScale[last];
        }
    }

    private IHourSource SourceOf(Neighbour neighbour) => neighbour.Source == 0 ? preferred : fallback!;

    private Neighbour Pick(ReadOnlySpan<Neighbour> found, double luck)
    {
        Span<float> cumulative = stackalloc float[found.Length];
        float total = 0;
        for (int rank = 0; rank < found.Length; rank++)
        {
            IHourSource source = SourceOf(found[rank]);
            float liveliness = (float)Math.Pow(source.Volatility(found[rank].Row) + 0.003, LivelinessPower);
            cumulative[rank] = total += source.Weight(found[rank].Row) * liveliness / (1 + (0.1f * rank));
        }

        int picked = 0;
        while (picked < found.Length - 1 && cumulative[picked] <= luck * total)
        {
            picked++;
        }

        return found[picked];
    }
}
