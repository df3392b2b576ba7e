using System.Text;

namespace EdgeIrradiance.Formats.Writing;

/// <summary>The text cells at the end of each row, kept as bytes because they seldom change.</summary>
internal sealed class TextColumns
{
    private readonly string[] texts;
    private readonly bool alwaysQuoted;
    private readonly string lineEnd;

    public TextColumns(int count, bool alwaysQuoted, string lineEnd)
    {
        this.alwaysQuoted = alwaysQuoted;
        this.lineEnd = lineEnd;
        texts = new string[count];
        Array.Fill(texts, "");
        RowEnd = Encoding.UTF8.GetBytes(Spell(texts));
    }

    /// <summary>Each cell after a comma, then the line end.</summary>
    public byte[] RowEnd { get; private set; }

    public void Set(ReadOnlySpan<string> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, texts.Length);
        if (!values.SequenceEqual(texts))
        {
            values.CopyTo(texts);
            RowEnd = Encoding.UTF8.GetBytes(Spell(values));
        }
    }

    /// <summary>Other cells in the form of <see cref="RowEnd"/>, for a header.</summary>
    public string Spell(ReadOnlySpan<string> cells)
    {
        var text = new StringBuilder();
        foreach (string cell in cells)
        {
            text.Append(',').Append(Utf8Cells.Quote(cell, alwaysQuoted));
        }

        return text.Append(lineEnd).ToString();
    }
}
