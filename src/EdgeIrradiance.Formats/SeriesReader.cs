using System.Globalization;
using System.IO.Compression;
using EdgeIrradiance.Series;

namespace EdgeIrradiance.Formats;

/// <summary>Reads a series from files.</summary>
internal static class SeriesReader
{
    /// <summary>Reads files as one series. "-" is standard input.</summary>
    public static ReadResult Read(IReadOnlyList<string> paths, ReadOptions options)
    {
        var rows = new List<IssuedRow>();
        foreach (string path in paths)
        {
            using Stream file = path == "-" ? Console.OpenStandardInput()
                : File.Exists(path) ? File.OpenRead(path) : throw new InputException($"There is no file {path}. Check the path.");
            using Stream plain = path.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(file, CompressionMode.Decompress) : file;
            ReadRows(plain, path, rows);
        }

        return Finish(rows, options);
    }

    /// <summary>Reads one stream, which stays open. Messages call it <paramref name="name"/>.</summary>
    public static ReadResult Read(Stream stream, string name, ReadOptions options)
    {
        var rows = new List<IssuedRow>();
        ReadRows(stream, name, rows);
        return Finish(rows, options);
    }

    private static void ReadRows(Stream stream, string name, List<IssuedRow> rows)
    {
        using var reader = new StreamReader(stream, leaveOpen: true);
        string[]? header = null;
        while (reader.ReadLine() is { } line)
        {
            if (line.Length == 0 || line[0] == '#')
            {
                continue;
            }

            string[] cells = line.Split(',');
            if (header is null)
            {
                header = cells.Contains("time") && cells.Contains("ghi") ? cells : throw new InputException($"{name} needs the columns time and ghi.");
                continue;
            }

            string Cell(string column) => Array.IndexOf(header, column) is >= 0 and int at && at < cells.Length ? cells[at] : "";
            float Value(string column) => Cell(column) is { Length: > 0 } cell ? float.Parse(cell, CultureInfo.InvariantCulture) : float.NaN;
            long Time(string column) => DateTimeOffset.Parse(Cell(column), CultureInfo.InvariantCulture).ToUnixTimeSeconds();
            try
            {
                rows.Add(new IssuedRow(
                    Cell("issued").Length > 0 ? Time("issued") : null,
                    new SeriesRow(Time("time"), Value("ghi"), Value("dni"), Value("dhi"), Value("temp_air"), Value("wind_speed"))));
            }
            catch (FormatException failure)
            {
                throw new InputException($"{name}: cannot read '{line}'.", failure);
            }
        }
    }

    private static ReadResult Finish(List<IssuedRow> rows, ReadOptions options)
    {
        IssuedRow[] sorted = [.. rows.OrderBy(row => row.Row.Time).ThenBy(row => row.Issued)];
        var builder = new SeriesBuilder(sorted.Length);
        long step = long.MaxValue;
        for (int i = 0; i < sorted.Length; i++)
        {
            long gap = i + 1 < sorted.Length ? sorted[i + 1].Row.Time - sorted[i].Row.Time : long.MaxValue;
            if (gap > 0)
            {
                builder.Add(sorted[i].Row);
                step = Math.Min(step, gap);
            }
        }

        int stepSeconds = (int)Math.Min(step, options.ExpectedStepSeconds ?? UnixTime.Day);
        return new ReadResult(builder.Build(stepSeconds), null, ["Format: native CSV"], [])
        {
            Issues = sorted.Any(row => row.Issued is not null) ? sorted : null,
        };
    }
}
