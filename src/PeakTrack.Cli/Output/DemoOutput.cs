using System.Globalization;
using System.Text.Json;
using PeakTrack.Lab;
using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Measures;

namespace PeakTrack.Cli.Output;

/// <summary>Keeps what the tracker reported at the end of each step of a demo, and shows it beside the true peaks.</summary>
/// <remarks>The live demo has a harvest, which its text shows instead, and its JSON as well.</remarks>
internal sealed class DemoOutput(string name, AppliedBenchmark demo, BenchmarkRun run, HarvestOutput? harvest) : IRunObserver
{
    /// <summary>The table shows every so many steps; JSON has them all.</summary>
    private const int StepsApart = 20;

    private readonly List<(IReadOnlyList<Peak> Peaks, TrackerResult Found)> _steps = [];

    public void EnvironmentEnded(int environment, Landscape landscape, Tracker tracker) =>
        _steps.Add((landscape.GetPeaks(), tracker.GetResult()));

    /// <summary>Writes the steps that have ended; <paramref name="result"/> is null if the run was interrupted.</summary>
    public void Write(Terminal terminal, RunResult? result, bool json)
    {
        if (json)
        {
            terminal.WriteJson(writer => WriteJson(writer, result));
            return;
        }

        if (harvest is not null)
        {
            harvest.WriteText(terminal);
            return;
        }

        terminal.Out.WriteLine($"{demo.Description}.");
        terminal.Out.WriteLine(
            $"{Labels.OfAlgorithm(run.Algorithm.Name)} (seed {Text.Of(run.Seed)}) has {demo.Period} evaluations "
            + $"for each of {demo.Environments} "
            + "steps, and is not told of changes.");
        terminal.WriteTable(
            ["step", $"true {demo.Variable.Name}", $"true {demo.ValueName}", "found at", "found value", "id"],
            Enumerable.Range(0, _steps.Count).Where(step => step % StepsApart == StepsApart / 2).SelectMany(Rows));
        if (result?.Measures is { } measures)
        {
            terminal.Out.WriteLine($"Over all steps it reported {Percent(measures["recall"])} of the true peaks, and "
                + $"{Percent(measures["precision"])} of what it reported was a true peak.");
            terminal.Out.WriteLine($"The {demo.ValueName} at its best point fell short of the highest peak by "
                + $"{Terminal.Round(measures["reportedError"], 2)} on average.");
        }
    }

    private static string Percent(double share) => string.Create(CultureInfo.InvariantCulture, $"{100 * share:0.#}%");

    private static string[] Cells(IReadOnlyList<double> point, double value) =>
        [point[0].ToString("F3", CultureInfo.InvariantCulture), Terminal.Round(value, 5)];

    private static void WritePoint(Utf8JsonWriter writer, int? id, IReadOnlyList<double> point, double value)
    {
        writer.WriteNumberOrNull("id", id);
        writer.WriteNumber("x", point[0]);
        writer.WriteNumber("value", value);
    }

    /// <summary>The true peaks, highest first, each with the optimum found on it; then the optima that are on none.</summary>
    private IEnumerable<string[]> Rows(int step)
    {
        Peak[] peaks = [.. _steps[step].Peaks.OrderByDescending(peak => peak.Value)];
        TrackerResult seen = _steps[step].Found;
        IReadOnlyList<Optimum> optima = seen.Best is { Id: null } unsettled ? [.. seen.Optima, unsettled] : seen.Optima;
        int[] partners = Matching.Pair(peaks.Select(peak => peak.Point), optima.Select(optimum => optimum.Point), demo.Radius);
        string[] Row(Peak? peak, Optimum? found) =>
        [
            Text.Of(step),
            .. peak is null ? ["no peak", "-"] : Cells(peak.Point, peak.Value),
            .. found is null ? ["missed", "-"] : Cells(found.Point, found.Value),
            found is null ? "-" : found.Id is { } id ? Text.Of(id) : "best point",
        ];
        return peaks.Select((peak, i) => Row(peak, optima.ElementAtOrDefault(partners[i])))
            .Concat(optima.Where((_, k) => !partners.Contains(k)).Select(optimum => Row(null, optimum)));
    }

    private void WriteJson(Utf8JsonWriter writer, RunResult? result)
    {
        writer.WriteString("demo", name);
        writer.WriteString("algorithm", run.Algorithm.Name);
        writer.WriteString("algorithmLabel", Labels.OfAlgorithm(run.Algorithm.Name));
        writer.WriteNumber("seed", run.Seed);
        writer.WriteNumber("evaluations", (long)_steps.Count * demo.Period);
        writer.WriteString("variable", demo.Variable.Name);
        writer.WriteString("objective", demo.ValueName);
        writer.WriteObject("measures", () =>
            result?.Measures.ToList().ForEach(measure => writer.WriteNumberOrNull(measure.Key, measure.Value)));
        harvest?.WriteJson(writer);
        writer.WriteObjects("steps", _steps.Index(), step =>
        {
            writer.WriteNumber("step", step.Index);
            writer.WriteObjects("truePeaks", step.Item.Peaks, peak => WritePoint(writer, peak.Id, peak.Point, peak.Value));
            writer.WriteObjects("optima", step.Item.Found.Optima, optimum =>
                WritePoint(writer, optimum.Id, optimum.Point, optimum.Value));
            if (step.Item.Found.Best is { } best)
            {
                writer.WriteObject("best", () => WritePoint(writer, best.Id, best.Point, best.Value));
            }
        });
    }
}
