using EdgeIrradiance.Models;
using EdgeIrradiance.Solar;

namespace EdgeIrradiance.Methods.Hofmann;

/// <summary>The classes of Hofmann's Table 1, in the order in which their matrices are stored.</summary>
internal enum WeatherClass
{
    Overcast,
    BrokenClouds,
    Cloudless,
}

internal static class WeatherClasses
{
    /// <summary>Table 1, from the day's mean hourly index and its variability (equation 3).</summary>
    public static WeatherClass Of(double mean, double variability) =>
        0.6 - mean > variability ? WeatherClass.Overcast
        : -0.72 + (0.8 * mean) >= variability ? WeatherClass.Cloudless
        : WeatherClass.BrokenClouds;

    /// <summary>The class of the hours that are known, which in live use may be only a few.</summary>
    /// <param name="clearGhi">Hofmann's clear sky for each minute.</param>
    public static WeatherClass Of(HourlyDay day, float[] clearGhi)
    {
        // The index is unbounded near the horizon, where one hour would decide the whole day's class.
        const float DimmestClearSky = 30;
        float[] clear = SunDay.HourlyMeans(clearGhi);
        double sum = 0, steps = 0, previous = double.NaN;
        int count = 0;
        for (int hour = 0; hour < SunDay.Hours; hour++)
        {
            double index = clear[hour] > DimmestClearSky && day.Ghi[hour] > 0
                ? Math.Min(day.Ghi[hour] / clear[hour], TransitionCounts.HighestIndex) : double.NaN;
            if (!double.IsNaN(index))
            {
                count++;
                sum += index;
                steps += double.IsNaN(previous) ? 0 : Math.Abs(index - previous);
            }

            previous = index;
        }

        return count == 0 ? WeatherClass.BrokenClouds : Of(sum / count, steps / count);
    }
}
