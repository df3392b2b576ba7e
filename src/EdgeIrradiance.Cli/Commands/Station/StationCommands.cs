using System.CommandLine;

namespace EdgeIrradiance.Cli.Commands.Station;

internal static class StationCommands
{
    public static IEnumerable<Command> All() => [];
}
