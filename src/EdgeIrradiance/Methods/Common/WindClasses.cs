namespace EdgeIrradiance.Methods.Common;

/// <summary>Remund's classes of wind speed: under 2 m/s, under 6 m/s, and more.</summary>
internal static class WindClasses
{
    public const int Count = 3;

    /// <summary>The class from 0; null for NaN.</summary>
    public static int? Of(float metresPerSecond) => metresPerSecond switch
    {
        < 2 => 0,
        < 6 => 1,
        >= 6 => 2,
        _ => null,
    };
}
