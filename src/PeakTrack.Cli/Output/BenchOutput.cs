using System.Text.Json;
using PeakTrack.Lab;
using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Measures;

namespace PeakTrack.Cli.Output;

/// <summary>The result of <c>peaktrack bench</c>, with the settings that a reader needs beside the figures.</summary>
internal sealed class BenchOutput(BenchmarkRun run, IReadOnlyList<RunResult> results, TimeSpan elapsed)
{
    /// <summary>Left out of the table of a suite's problems, to keep it narrow.</summary>
    private static readonly string[] OnlyInTheSummary =
        [MeasureNames.OfflineError, MeasureNames.ErrorBeforeChange, MeasureNames.SuccessRate];

    private readonly IReadOnlyList<Benchmark> _members = run.Benchmark.GetProblems();
    private readonly string? _note =
        run.Benchmark.WhyNotComparable is { } reason ? $"not comparable with published results: {reason}" : null;

    private long Evaluations => results.Sum(result => result.Evaluations);

    /// <summary>The runs on each problem of a suite; none for a single problem.</summary>
    private IEnumerable<IGrouping<(int Number, string Name), RunResult>> Problems =>
        from result in results
        from problem in result.Problems.Index()
        group problem.Item by _members[problem.Index].Member ?? (problem.Index + 1, "");

    public void Write(Terminal terminal, bool json)
    {
        if (json)
        {
            terminal.WriteJson(WriteJson);
            return;
        }

        terminal.Out.WriteLine(Describe(run.Benchmark, run.Benchmark.Version));
        terminal.Out.WriteLine(Describe(run.Algorithm, null));
        terminal.Out.WriteLine($"changes {(run.Informed ? "announced" : "not announced")}, seed {Text.Of(run.Seed)}, "
            + $"{(run.Live ? "live, " : "")}{Plural.Of(results.Count, "run")}, "
            + $"{Evaluations} evaluations in {Terminal.Round(elapsed.TotalSeconds, 3)} s");
        if (_note is not null)
        {
            terminal.Out.WriteLine(Text.Printable(_note));
        }

        if (Problems.Any())
        {
            string[] names = [.. results[0].Measures.Keys.Except(OnlyInTheSummary)];
            terminal.WriteTable(["problem", .. names], Problems.Select(runs => (string[])
            [
                $"{Text.Of(runs.Key.Number)} {runs.Key.Name}".TrimEnd(),
                .. names.Select(name => Terminal.Round(runs.Average(result => result.Measures[name]), 3)),
            ]));
            terminal.Out.WriteLine();
        }

        terminal.WriteTable(
            ["measure", "mean", "sd", "se"],
            Summarize(results).Select(m => new[]
            {
                m.Name, Terminal.Round(m.Summary.Mean, 4), Terminal.Round(m.Summary.StandardDeviation, 3),
                Terminal.Round(m.Summary.StandardError, 3),
            }));
    }

    private static string Describe(Configurable configurable, string? version) =>
        $"{Labels.OfAlgorithm(configurable.Name)}{(version is null ? "" : $" (version: {version})")}:"
        + string.Concat(configurable.GetSettings().Select(setting => $" {setting.Name}={Text.Printable(setting.Value)}"));

    private static IEnumerable<(string Name, Summary Summary)> Summarize(IEnumerable<RunResult> runs) =>
        runs.SelectMany(result => result.Measures).GroupBy(m => m.Key, m => m.Value)
            .Select(values => (values.Key, Summary.Of(values)));

    private static void WriteMeasures(Utf8JsonWriter writer, IEnumerable<RunResult> runs)
    {
        foreach ((string name, Summary summary) in Summarize(runs))
        {
            writer.WriteObject(name, () =>
            {
                writer.WriteMeanAndSpread(summary);
                writer.WriteNumberOrNull("median", summary.Median);
            });
        }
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
        writer.WriteString("algorithmLabel", Labels.OfAlgorithm(run.Algorithm.Name));
        writer.WriteNumber("runs", results.Count);
        writer.WriteNumber("evaluations", Evaluations);
        writer.WriteNumber("seconds", elapsed.TotalSeconds);
        WriteMeasures(writer, results);
        writer.WriteNumber("seed", run.Seed);
        writer.WriteBoolean("informed", run.Informed);
        writer.WriteBoolean("live", run.Live);
        writer.WriteString("version", run.Benchmark.Version);
        writer.WriteBoolean("comparable", _note is null);
        writer.WriteString("note", _note);
        WriteSettings(writer, "benchmarkOptions", run.Benchmark);
        WriteSettings(writer, "algorithmOptions", run.Algorithm);
        if (Problems.Any())
        {
            writer.WriteObjects("problems", Problems, runs =>
            {
                writer.WriteNumber("problem", runs.Key.Number);
                if (runs.Key.Name != "")
                {
                    writer.WriteString("name", runs.Key.Name);
                }

                WriteMeasures(writer, runs);
            });
        }
    }
}
