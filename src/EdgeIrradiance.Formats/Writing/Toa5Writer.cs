using EdgeIrradiance.Series;

namespace EdgeIrradiance.Formats.Writing;

/// <summary>Writes Campbell Scientific's TOA5 table, in UTC. As on a logger, a mean is stamped with the end of its interval.</summary>
internal sealed class Toa5Writer : SeriesWriter
{
    /// <summary>What the first line gives as the logger's program. The format has no place for a zone, so it is named here.</summary>
    public const string ProgramName = "edge-irradiance:UTC";

    private const string LineEnd = "\r\n";
    private static readonly string[] Units = ["W/m^2", "W/m^2", "W/m^2", "Deg C", "m/s"];

    private readonly Quantity[] columns;
    private readonly int? decimals;
    private readonly TextColumns texts;
    private readonly int stampOffset;
    private long record;

    /// <summary>Writes the four header lines. Records are numbered as they come, so only one thread may format them.</summary>
    /// <param name="stepSeconds">The length of the means; 0 for samples, which keep their own time.</param>
    /// <param name="decimals">Decimals of every value, 0 to 6; null for the fewest digits that read back unchanged.</param>
    public Toa5Writer(
        Stream stream, string stationName, string tableName, int stepSeconds, ReadOnlySpan<Quantity> columns, int? decimals = null,
        params ReadOnlySpan<string> textColumns)
        : base(stream)
    {
        this.columns = columns.ToArray();
        this.decimals = decimals;
        stampOffset = stepSeconds;
        texts = new TextColumns(textColumns.Length, alwaysQuoted: true, LineEnd);
        void Line(params ReadOnlySpan<string> cells) => WriteText(texts.Spell(cells)[1..]);
        Line("TOA5", stationName, "EdgeIrradiance", "0", "0", ProgramName, "0", tableName);
        Line(["TIMESTAMP", "RECORD", .. this.columns.Select(Quantities.Name), .. textColumns]);
        Line(["TS", "RN", .. this.columns.Select(column => Units[(int)column]), .. Enumerable.Repeat("", textColumns.Length)]);
        Line(["", "", .. this.columns.Select(_ => stepSeconds > 0 ? "Avg" : "Smp"), .. Enumerable.Repeat("Smp", textColumns.Length)]);
    }

    public override int MostRowBytes => ((columns.Length + 2) * Utf8Cells.MostNumberBytes) + texts.RowEnd.Length;

    /// <summary>Sets the text columns of the rows that follow.</summary>
    public void SetTexts(params ReadOnlySpan<string> values) => texts.Set(values);

    protected override int Format(in SeriesRow row, Span<byte> target)
    {
        target[0] = (byte)'"';
        int at = 1 + Utf8Cells.WriteTime(row.Time + stampOffset, (byte)' ', target[1..]);
        at += Copy("\","u8, target[at..]);
        at += Utf8Cells.WriteScaled(record++, 0, target[at..]);
        foreach (Quantity column in columns)
        {
            target[at++] = (byte)',';
            at += float.IsFinite(row[column]) ? Utf8Cells.WriteNumber(row[column], decimals, target[at..]) : Copy("\"NAN\""u8, target[at..]);
        }

        return at + Copy(texts.RowEnd, target[at..]);
    }

    private static int Copy(ReadOnlySpan<byte> bytes, Span<byte> target)
    {
        bytes.CopyTo(target);
        return bytes.Length;
    }
}
