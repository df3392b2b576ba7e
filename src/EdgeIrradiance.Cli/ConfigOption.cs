using System.CommandLine;
using EdgeIrradiance.Station;

namespace EdgeIrradiance.Cli;

/// <summary>The flag that names a station's configuration file.</summary>
internal sealed class ConfigOption
{
    /// <summary>Where the package installs it.</summary>
    private const string Installed = "/etc/edge-irradiance/config.json";

    private readonly Option<string> file = new("--config") { HelpName = "FILE" };

    public ConfigOption(Command command, string description = $"The station's configuration; {Installed} if left out.")
    {
        file.Description = description;
        command.Options.Add(file);
    }

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(file) is not null;

    public string PathIn(ParseResult parsed) => parsed.GetValue(file) ?? (File.Exists(Installed)
        ? Installed
        : throw new InputException($"Give --config FILE: there is no {Installed}, or this user may not see it."));

    public StationSettings Load(ParseResult parsed) => StationSettings.Load(PathIn(parsed));
}
