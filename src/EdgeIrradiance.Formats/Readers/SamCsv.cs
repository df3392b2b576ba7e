using EdgeIrradiance.Formats.Tables;
using EdgeIrradiance.Formats.Text;
using EdgeIrradiance.Formats.Times;

namespace EdgeIrradiance.Formats.Readers;

/// <summary>
/// The CSV of NREL's System Advisor Model, in which the NSRDB is served: a line of labels, one of their values, then a table.
/// </summary>
internal static class SamCsv
{
    private const string Latitude = " latitude lat ";
    private const string TimeZone = " timezone tz ";

    public static bool TryRead(SourceFile file, LineReader lines)
    {
        if (Preamble.Find(lines, cells => Preamble.IndexOfLabel(cells, Latitude) >= 0 && Preamble.IndexOfLabel(cells, TimeZone) >= 0)
            is not var (line, separator, labels) || Preamble.IndexOfLabel(Cells.Of(lines.Peek(line + 2), separator), " year yr ") < 0)
        {
            return false;
        }

        string[] values = Cells.Of(lines.Peek(line + 1), separator);
        double? Number(string keys) => Preamble.Number(values, Preamble.IndexOfLabel(labels, keys));
        file.SetSite(Number(Latitude), Number(" longitude lon long lng "), Number(" elevation elev el siteelevation altitude "));
        file.Zone = Zone.OfHours(Number(TimeZone));
        (file.UsualStepSeconds, file.MayBeTypicalYear) = (UnixTime.Hour, true);

        // The NSRDB's values are satellite images. Other files' rows start at midnight, unless they are stamped half a step later.
        var head = TableHead.At(lines, line + 2, separator);
        bool isNsrdb = Preamble.Starts(values.ElementAtOrDefault(Preamble.IndexOfLabel(labels, " source ")), "NSRDB");
        bool hasMinutes = Array.Exists(head.Columns, column => column.Key is "minute" or "min");
        (file.Format, file.Stamp, file.MayStampMiddle) =
            (isNsrdb ? "NSRDB" : "SAM CSV", isNsrdb && hasMinutes ? Stamp.Instant : Stamp.Start, true);
        new TableReader(file, lines, head).Recognise().ReadRows();
        return true;
    }
}
