using System.CommandLine;

namespace EdgeIrradiance.Cli.Commands.Demo;

internal static class DemoCommands
{
    public static IEnumerable<Command> All() => [DemoCommand.Create(), StatusCommand.Create()];
}
