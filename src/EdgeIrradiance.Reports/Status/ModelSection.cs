using EdgeIrradiance.Methods.Hofmann;
using EdgeIrradiance.Models;
using EdgeIrradiance.Reports.Charts;
using EdgeIrradiance.Reports.Html;

namespace EdgeIrradiance.Reports.Status;

/// <summary>The part of the status page that shows what the model has learnt.</summary>
internal static class ModelSection
{
    private const int States = TransitionCounts.States;
    private const int StatesPerBin = 5;
    private const string Index = "Clear-sky index";

    /// <param name="trainedAt">Unix seconds; null for the built-in model.</param>
    public static Markup Of(StationModel model, long? trainedAt, ZoneClock clock)
    {
        ModelInfo info = model.Info;
        string origin = trainedAt is { } time
            ? $"Trained on {clock.Format(time, "d MMMM yyyy 'at' HH:mm")} from {info.Days} days of {(info.Simulated ? "simulated " : "")}measurements, "
                + $"{clock.Format(info.From + (UnixTime.Day / 2), "d MMMM yyyy")} to {clock.Format(info.To - (UnixTime.Day / 2), "d MMMM yyyy")}. "
                + string.Concat(info.DescribeScreening().Select(line => $"{line}. "))
            : "The station has not trained yet, and uses the built-in model, which pools several climates. It trains by itself at night.";
        Markup figures = model.Derive("status page", () => Figures(model, isOwn: trainedAt is not null));
        return Markup.Of($"<section id=\"model\"><h2>What the model has learnt</h2><p>{origin}</p>{figures}</section>");
    }

    private static Markup Figures(StationModel model, bool isOwn)
    {
        double[][] moves = Moves(model);
        double[] bins = [.. Enumerable.Range(0, (States / StatesPerBin) + 1).Select(bin => (double)bin * StatesPerBin / TransitionCounts.StatesPerUnit)];
        var shares = new Chart(ChartAxis.Linear(Index, 0, 1.6), ChartAxis.Linear("Share of daylight minutes (%)", 0))
            .Line("Built-in model", bins, Shares(Moves(StationModel.BuiltIn)), isOwn ? Palette.Grey : Palette.Series(0), dashed: isOwn, width: 2);
        if (isOwn)
        {
            shares.Line("This station", bins, Shares(moves), Palette.Series(0), width: 2);
        }

        double[,] chances = new double[States, States];
        for (int from = 0; from < States; from++)
        {
            double total = moves[from].Sum();
            for (int to = 0; to < States; to++)
            {
                chances[from, to] = 100 * moves[from][to] / total;
            }
        }

        ChartAxis now = ChartAxis.Linear($"{Index} now", 0, TransitionCounts.HighestIndex);
        return Figure.Grid(
        [
            new Figure("How much light gets through", shares, "The index is GHI over a standard clear sky: near 1 in sunshine, low under thick cloud."),
            new Figure(
                "How the sky changes in a minute",
                new HeatMap(now, now with { Title = $"{Index} a minute later" }, chances, ChartAxis.Log("Chance (%)", 0.1, 30)),
                "On the diagonal nothing changes. The further from it, the sharper the ramp."),
        ]);
    }

    /// <summary>The counts of the moves from each state to each other, in all weathers together.</summary>
    private static double[][] Moves(StationModel model)
    {
        TransitionCounts? counts = TransitionCounts.Of(model);
        WeatherClass[] weathers = Enum.GetValues<WeatherClass>();
        double[] Row(int from) => [.. Enumerable.Range(0, States).Select(to => weathers.Sum(weather => counts is null ? 0.0 : counts.Row(weather, from)[to]))];
        return [.. Enumerable.Range(0, States).Select(Row)];
    }

    private static IEnumerable<double> Shares(double[][] moves)
    {
        double total = moves.Sum(row => row.Sum());
        return moves.Index().GroupBy(row => (row.Index + (StatesPerBin / 2)) / StatesPerBin).Select(bin => 100 * bin.Sum(row => row.Item.Sum()) / total);
    }
}
