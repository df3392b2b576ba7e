using System.CommandLine;

namespace EdgeIrradiance.Cli.Commands.Studies;

internal static class StudyCommands
{
    public static IEnumerable<Command> All() => [];
}
