using System.Globalization;
using System.Text.Json;
using PeakTrack.Lab;
using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Measures;

namespace PeakTrack.Cli.Output;

/// <summary>The live demo's result: the power and the energy that each run drew, beside what was available.</summary>
internal sealed class HarvestOutput(AppliedBenchmark demo, IReadOnlyList<BenchmarkRun> runs)
{
    private const int StepsInARow = 20;

    /// <summary>One observer for each run.</summary>
    public Harvest[] Harvests { get; } = [.. runs.Select(_ => new Harvest())];

    /// <summary>The steps that all runs have ended, which after an interrupt are not all.</summary>
    private int Steps => Harvests.Min(harvest => harvest.Drawn.Count - 1) / demo.Period;

    private List<double> Available => Harvests[0].Available;

    public void WriteText(Terminal terminal)
    {
        string[] names = [.. runs.Select(Labels.OfRun)];
        terminal.Out.WriteLine($"{demo.Description}. Each evaluation is a second of the string's output, so every probe costs.");
        terminal.Out.WriteLine($"{string.Join(" and ", names)} (seed {Text.Of(runs[0].Seed)}) have {demo.Period} evaluations "
            + $"for each of {demo.Environments} steps, and are not told of changes.");
        terminal.WriteTable(
            ["steps", "highest peak (W)", .. names.Select(name => $"{name} (W)")],
            Enumerable.Range(0, Steps).Chunk(StepsInARow).Select(steps => (string[])
            [
                $"{Text.Of(steps[0])} to {Text.Of(steps[^1])}",
                .. Harvests.Select(harvest => harvest.Drawn).Prepend(Available)
                    .Select(energies => Fixed(steps.Average(step => Power(energies, step)))),
            ]));
        foreach ((string name, Harvest harvest) in Steps > 0 ? names.Zip(Harvests) : [])
        {
            terminal.Out.WriteLine($"{name} harvested {Fixed(Total(harvest.Drawn))} Wh, "
                + $"{Fixed(100 * Total(harvest.Drawn) / Total(Available))}% of the {Fixed(Total(Available))} Wh available.");
        }
    }

    public void WriteJson(Utf8JsonWriter writer)
    {
        writer.WriteNumber("secondsPerEvaluation", Harvest.SecondsPerEvaluation);
        writer.WriteNumber("availableWattHours", Total(Available));
        writer.WriteObjects("harvests", runs.Zip(Harvests), take =>
        {
            writer.WriteString("algorithm", take.First.Algorithm.Name);
            writer.WriteString("algorithmLabel", Labels.OfAlgorithm(take.First.Algorithm.Name));
            writer.WriteBoolean("live", take.First.Live);
            writer.WriteNumber("wattHours", Total(take.Second.Drawn));
            writer.WriteNumberOrNull("efficiency", Total(take.Second.Drawn) / Total(Available));
            writer.WriteObjects("steps", Enumerable.Range(0, Steps), step =>
            {
                writer.WriteNumber("step", step);
                writer.WriteNumber("watts", Power(take.Second.Drawn, step));
            });
        });
    }

    private static string Fixed(double number) => number.ToString("F1", CultureInfo.InvariantCulture);

    private double Total(List<double> energies) => energies[Steps * demo.Period];

    private double Power(List<double> energies, int step) =>
        (energies[(step + 1) * demo.Period] - energies[step * demo.Period]) / (demo.Period * Harvest.HoursPerEvaluation);
}
