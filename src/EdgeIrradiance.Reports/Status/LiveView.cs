namespace EdgeIrradiance.Reports.Status;

internal enum Severity
{
    Ok,
    Warning,
    Fault,
}

/// <summary>The health of one part of the station.</summary>
/// <param name="Since">When it entered this state, in Unix seconds.</param>
internal sealed record HealthLine(string Part, Severity Severity, string Summary, string Remedy, long Since);

/// <summary>What may change with every sample.</summary>
internal sealed record LiveView(long Now, IReadOnlyList<KeyFigure> Values, IReadOnlyList<HealthLine> Health);
