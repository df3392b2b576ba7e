using System.CommandLine;

namespace EdgeIrradiance.Cli.Commands.Forecasting;

internal static class ForecastingCommands
{
    public static IEnumerable<Command> All() => [BacktestCommand.Create()];
}
