using System.CommandLine;
using EdgeIrradiance.Formats;
using EdgeIrradiance.Series;
using EdgeIrradiance.Solar;
using EdgeIrradiance.Studies;

namespace EdgeIrradiance.Cli.Commands.Studies;

/// <summary>A study's data, with the station's own model where it comes from a station that has one.</summary>
internal sealed record StudyData(IrradianceSeries Series, Site Site, string? ModelPath, IReadOnlyList<string> Cautions);

/// <summary>Where a study's data comes from.</summary>
internal sealed class StudySource
{
    private readonly SeriesInput files;
    private readonly SiteOptions site;

    public StudySource(Command command, string description)
    {
        files = new SeriesInput(command, "FILE", description);
        site = new SiteOptions(command);
    }

    public IEnumerable<string?> Paths(ParseResult parsed) => files.Paths(parsed);

    public StudyData ReadMeans(ParseResult parsed, Site? modelSite)
    {
        ReadResult read = files.Read(parsed, site, modelSite);
        return new StudyData(read.Series, site.Require(parsed, read.Site), null, []);
    }

    public (T Result, IReadOnlyList<string> Cautions) ReadSamples<T>(ParseResult parsed, Func<IEnumerable<IrradianceSeries>, Site, T> study)
    {
        StudyData data = ReadMeans(parsed, null);
        return (study(SolarDays.Split(data.Series, data.Site), data.Site), data.Cautions);
    }
}
