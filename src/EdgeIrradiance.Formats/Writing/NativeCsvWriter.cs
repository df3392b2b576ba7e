using System.Runtime.CompilerServices;
using System.Text;
using EdgeIrradiance.Series;

namespace EdgeIrradiance.Formats.Writing;

/// <summary>Writes <c>time,ghi,…</c>: UTC times that mark each interval's start, and an empty cell for a missing value.</summary>
internal sealed class NativeCsvWriter : SeriesWriter
{
    private readonly Quantity[] columns;
    private readonly int? decimals;
    private readonly string[] texts;
    private byte[] rowEnd = [];

    /// <summary>Writes the header.</summary>
    /// <param name="decimals">Decimals of every value, 0 to 6; null for the fewest digits that read back unchanged.</param>
    /// <param name="textColumns">Names of further columns, which <see cref="SetTexts"/> fills.</param>
    public NativeCsvWriter(Stream stream, ReadOnlySpan<Quantity> columns, int? decimals = null, params ReadOnlySpan<string> textColumns)
        : base(stream)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)(decimals ?? 0), (uint)Utf8Cells.MostDecimals, nameof(decimals));
        this.columns = columns.ToArray();
        this.decimals = decimals;
        texts = new string[textColumns.Length];
        Array.Fill(texts, "");
        rowEnd = Encoding.UTF8.GetBytes(EndOfRow(texts));
        WriteText("time");
        foreach (Quantity column in columns)
        {
            WriteText("," + column.Name());
        }

        WriteText(EndOfRow(textColumns));
    }

    public override int MostRowBytes => ((columns.Length + 1) * Utf8Cells.MostNumberBytes) + rowEnd.Length;

    /// <summary>Writes a whole series with the columns that it has.</summary>
    public static void WriteAll(Stream stream, IrradianceSeries series, int? decimals = null)
    {
        using var writer = new NativeCsvWriter(stream, Array.FindAll(Quantities.All, series.Has), decimals);
        writer.Write(series);
    }

    /// <summary>Sets the text columns of the rows that follow. It costs next to nothing while they stay the same.</summary>
    public void SetTexts(params ReadOnlySpan<string> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, texts.Length);
        if (!values.SequenceEqual(texts))
        {
            values.CopyTo(texts);
            rowEnd = Encoding.UTF8.GetBytes(EndOfRow(values));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override int Format(in SeriesRow row, Span<byte> target)
    {
        int at = Utf8Cells.WriteTime(row.Time, (byte)'T', target);
        target[at++] = (byte)'Z';
        foreach (Quantity column in columns)
        {
            target[at++] = (byte)',';
            at += Utf8Cells.WriteNumber(row[column], decimals, target[at..]);
        }

        rowEnd.CopyTo(target[at..]);
        return at + rowEnd.Length;
    }

    private static string EndOfRow(ReadOnlySpan<string> cells)
    {
        var text = new StringBuilder();
        foreach (string cell in cells)
        {
            text.Append(',').Append(Utf8Cells.Quote(cell));
        }

        return text.Append('\n').ToString();
    }
}
