namespace EdgeIrradiance.Formats.Tables;

/// <summary>A file's own text, made fit to stand in a message.</summary>
internal static class Excerpt
{
    private const int Longest = 80;

    /// <summary>In quotes, cut short, and without the control characters that a terminal would obey.</summary>
    public static string Of(string text)
    {
        char[] shown = text.ToCharArray(0, Math.Min(text.Length, Longest));
        for (int at = 0; at < shown.Length; at++)
        {
            shown[at] = char.IsControl(shown[at]) ? ' ' : shown[at];
        }

        return $"'{new string(shown)}{(text.Length > Longest ? "…" : "")}'";
    }
}
