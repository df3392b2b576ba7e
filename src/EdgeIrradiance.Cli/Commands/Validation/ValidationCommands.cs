using System.CommandLine;

namespace EdgeIrradiance.Cli.Commands.Validation;

internal static class ValidationCommands
{
    public static IEnumerable<Command> All() => [ValidateCommand.Create()];
}
