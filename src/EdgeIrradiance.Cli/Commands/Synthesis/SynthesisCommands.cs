using System.CommandLine;

namespace EdgeIrradiance.Cli.Commands.Synthesis;

internal static class SynthesisCommands
{
    public static IEnumerable<Command> All() => [];
}
