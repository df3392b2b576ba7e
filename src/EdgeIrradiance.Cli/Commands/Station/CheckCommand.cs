using System.CommandLine;
using EdgeIrradiance.Station;
using EdgeIrradiance.Station.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeIrradiance.Cli.Commands.Station;

internal static class CheckCommand
{
    public static Command Create()
    {
        var command = new Command("check", "Validate a station's configuration, read each sensor once, and try its broker, clock and disk.");
        var config = new ConfigOption(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            StationSettings settings = config.Load(parsed);
            using IHost host = StationHost.Build(settings, customise: services => services.AddLogging(logging => logging.ClearProviders()));
            Print(new HealthReport(
                "configuration",
                HealthState.Ok,
                $"Station {settings.Station.Id} at {settings.Station.ToSite()}, with its data in {settings.DataDirectory}."));
            bool faulty = false;
            foreach (ICheckStep step in host.Services.GetServices<ICheckStep>())
            {
                foreach (HealthReport finding in await step.RunAsync(cancellation))
                {
                    Print(finding);
                    faulty |= finding.State == HealthState.Fault;
                }
            }

            return faulty ? ExitCode.Failed : ExitCode.Done;
        });
        return command;
    }

    private static void Print(HealthReport finding)
    {
        Console.WriteLine($"{finding.State.ToString().ToLowerInvariant(),-8}{finding.Component,-18}{finding.Summary}");
        if (finding.Remedy is not null)
        {
            Console.WriteLine($"{"",-26}{finding.Remedy}");
        }
    }
}
