using EdgeIrradiance.Formats.Times;
using EdgeIrradiance.Series;

namespace EdgeIrradiance.Formats.Tables;

/// <summary>What the user settled about a table; null leaves it to the file.</summary>
internal sealed record Choices(string? TimeColumn, string? GhiColumn, string? DniColumn, string? DhiColumn, DateOrder? DateOrder)
{
    public string? Column(Quantity quantity) => quantity switch
    {
        Quantity.Ghi => GhiColumn,
        Quantity.Dni => DniColumn,
        Quantity.Dhi => DhiColumn,
        _ => null,
    };
}
