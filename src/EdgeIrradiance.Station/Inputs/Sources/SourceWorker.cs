using EdgeIrradiance.Station.Core;
using EdgeIrradiance.Station.Timing;
using Microsoft.Extensions.Hosting;

namespace EdgeIrradiance.Station.Inputs.Sources;

/// <summary>Polls one source. Whatever goes wrong with it is a warning, and the input in force stays.</summary>
internal sealed class SourceWorker(IHourlySource source, HourlyInputs inputs, StationClock clock, HealthBoard health) : BackgroundService
{
    private HourlyInput? refused;

    public static string ComponentOf(IHourlySource source) => $"input_{source.Name.Replace('-', '_')}";

    /// <summary>Fetches once, and submits what is new.</summary>
    public async Task PollAsync(CancellationToken cancellation)
    {
        try
        {
            if (await source.FetchAsync(cancellation) is { } input)
            {
                Submit(input);
            }
        }
        catch (InputException failure)
        {
            health.Report(ComponentOf(source), HealthState.Warning, $"No input came from {source.Name}.", failure.Message);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using Subscription<ClockStep> steps = clock.Steps.Subscribe(1);
        while (true)
        {
            await PollAsync(stoppingToken);

            // Input that a wrong clock made look past or far off gets a new hearing once the clock is set.
            if (await steps.NextAsync(source.Pause, stoppingToken) is not null && refused is not null)
            {
                Submit(refused);
            }
        }
    }

    private void Submit(HourlyInput input)
    {
        try
        {
            InputReceipt receipt = inputs.Submit(input);
            refused = null;
            health.Report(ComponentOf(source), HealthState.Ok, $"Input up to {UnixTime.Format(receipt.End)} was read.");
        }
        catch (InputException refusal)
        {
            refused = input;
            health.Report(ComponentOf(source), HealthState.Warning, $"The input from {source.Name} was refused.", refusal.Message);
        }
    }
}
