using System.Text.Json;
using PeakTrack.Lab;

namespace PeakTrack.Cli.Output;

/// <summary>The result of <c>peaktrack bench</c>, with the settings that a reader needs beside the figures.</summary>
internal sealed class BenchOutput(BenchmarkRun run, IReadOnlyList<RunResult> results, TimeSpan elapsed)
{
    private long Evaluations => results.Sum(result => result.Evaluations);

    private IEnumerable<(string Name, Summary Summary)> Measures =>
        results.SelectMany(result => result.Measures).GroupBy(m => m.Key, m => m.Value).Select(values => (values.Key, Summary.Of(values)));

    public void Write(Terminal terminal, bool json)
    {
        if (json)
        {
            terminal.WriteJson(WriteJson);
            return;
        }

        string settings = string.Join(' ', run.Benchmark.GetSettings().Select(setting => $"{setting.Name}={Text.Printable(setting.Value)}"));
        terminal.Out.WriteLine($"{run.Benchmark.Name}: {settings}");
        terminal.Out.WriteLine($"{run.Algorithm.Name}: {run.Algorithm.Description}");
        terminal.Out.WriteLine($"changes {(run.Informed ? "announced" : "not announced")}, seed {Text.Of(run.Seed)}, {results.Count} runs, "
            + $"{Evaluations} evaluations in {Terminal.Round(elapsed.TotalSeconds, 3)} s");
        terminal.WriteTable(
            ["measure", "mean", "sd", "se"],
            Measures.Select(m => new[]
            {
                m.Name, Terminal.Round(m.Summary.Mean, 4), Terminal.Round(m.Summary.StandardDeviation, 3), Terminal.Round(m.Summary.StandardError, 3),
            }));
    }

    private static void WriteSettings(Utf8JsonWriter writer, string name, Configurable configurable) => writer.WriteObject(name, () =>
    {
        foreach (Setting setting in configurable.GetSettings())
        {
            writer.WriteString(setting.Name, setting.Value);
        }
    });

    private void WriteJson(Utf8JsonWriter writer)
    {
        writer.WriteString("benchmark", run.Benchmark.Name);
        writer.WriteString("algorithm", run.Algorithm.Name);
        writer.WriteNumber("runs", results.Count);
        writer.WriteNumber("evaluations", Evaluations);
        writer.WriteNumber("seconds", elapsed.TotalSeconds);
        foreach ((string name, Summary summary) in Measures)
        {
            writer.WriteObject(name, () =>
            {
                writer.WriteNumberOrNull("mean", summary.Mean);
                writer.WriteNumberOrNull("sd", summary.StandardDeviation);
                writer.WriteNumberOrNull("se", summary.StandardError);
            });
        }

        writer.WriteNumber("seed", run.Seed);
        writer.WriteBoolean("informed", run.Informed);
        WriteSettings(writer, "benchmarkOptions", run.Benchmark);
        WriteSettings(writer, "algorithmOptions", run.Algorithm);
    }
}
