using System.CommandLine;

namespace EdgeIrradiance.Cli.Commands.Studies;

internal static class StudyCommands
{
    public static IEnumerable<Command> All() =>
    [
        new Command("study", "Put a number on what coarse data costs at a site.")
        {
            SamplingCommand.Create(),
            ClippingCommand.Create(),
            ThermalCommand.Create(),
        },
    ];
}
