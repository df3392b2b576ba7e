namespace EdgeIrradiance.Studies;

/// <summary>The four classes of day in Riley et al., by the daily variability factor of 3 s data.</summary>
internal enum VariabilityBin
{
    /// <summary>Under 2e-5: clear, or evenly overcast.</summary>
    None,

    /// <summary>From 2e-5.</summary>
    Little,

    /// <summary>From 2.5e-4.</summary>
    Moderate,

    /// <summary>From 4.5e-4.</summary>
    High,
}
