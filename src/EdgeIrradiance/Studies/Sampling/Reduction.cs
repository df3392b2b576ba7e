namespace EdgeIrradiance.Studies.Sampling;

/// <summary>How a logger turns the samples of one window into one record.</summary>
internal enum Reduction
{
    /// <summary>Their mean.</summary>
    Averaged,

    /// <summary>The first of them, held for the window: a zero-order hold.</summary>
    Sampled,
}
