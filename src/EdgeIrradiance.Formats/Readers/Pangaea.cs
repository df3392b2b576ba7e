using EdgeIrradiance.Formats.Tables;
using EdgeIrradiance.Formats.Text;
using EdgeIrradiance.Formats.Times;

namespace EdgeIrradiance.Formats.Readers;

/// <summary>PANGAEA's tab file, in which BSRN's data is published: a description between /* and */, then a table in UTC.</summary>
internal static class Pangaea
{
    public static bool TryRead(SourceFile file, LineReader lines)
    {
        if (Preamble.Find(lines, cells => cells is [var first, ..] && Preamble.Starts(first, "/* DATA DESCRIPTION")) is null
            || Preamble.IndexOf(lines, text => text.TrimStart('"').StartsWith("*/", StringComparison.Ordinal)) is not (>= 0 and var end))
        {
            return false;
        }

        TableHead head = Preamble.TableFrom(lines, end + 1);
        double? Number(string label) => head.NumberAfter(lines, label);

        // "Coverage" comes first, and gives a fixed station's place. Only the event gives its height.
        file.SetSite(Number("LATITUDE:"), Number("LONGITUDE:"), Number("ELEVATION:"));
        (file.Format, file.Stamp, file.UsualStepSeconds) = ("PANGAEA", Stamp.Start, UnixTime.Minute);
        var table = new TableReader(file, lines, head).Recognise();
        file.Zone ??= table.Parser.Time.Date >= 0 && head.Columns[table.Parser.Time.Date].Words.Contains("local") ? null : Zone.Utc;
        table.ReadRows();
        return true;
    }
}
