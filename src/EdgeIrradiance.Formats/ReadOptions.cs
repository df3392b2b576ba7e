namespace EdgeIrradiance.Formats;

/// <summary>What the user says about a file. Each value overrides what the file or its format says.</summary>
internal sealed record ReadOptions
{
    /// <summary>The zone of times that carry none: <c>UTC</c>, an offset such as <c>-07:00</c>, or a name such as <c>Europe/Berlin</c>.</summary>
    public string? TimeZone { get; init; }

    /// <summary>The step of a file whose rows are too few or too scattered to show theirs. Unlike the others, it overrides nothing.</summary>
    public int? ExpectedStepSeconds { get; init; }
}
