using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Measures;
using PeakTrack.Lab.Reports;
using PeakTrack.Lab.Runs;

namespace PeakTrack.Lab.Pages;

/// <summary>The player: one run on a known landscape, alone or beside another algorithm's. Web/player.js shows it.</summary>
internal static class PlayerPage
{
    /// <summary>Executes the run, and the same with the other algorithm if there is one. Each may have observers.</summary>
    public static (string Page, RunResult Result) Film(
        BenchmarkRun run, Algorithm? other, IRunObserver[][] observers, CancellationToken cancellationToken)
    {
        if (run.Benchmark.GetProblems() is [var first, _, ..])
        {
            string option = OptionsOf(first).Except(OptionsOf(run.Benchmark)).FirstOrDefault().Key ?? "problem";
            throw new InputException($"The player shows one landscape, so choose one of {run.Benchmark.Name} with --{option}.");
        }

        BenchmarkRun[] runs = other is null ? [run] : [run, run.With(other)];
        Algorithm[] algorithms = [.. runs.Select(take => take.Algorithm)];
        Recorder[] films = [.. algorithms.Select((_, i) => new Recorder(withScenes: i == 0))];
        var results = new RunResult[algorithms.Length];
        Cores.For(algorithms.Length, null, i => results[i] = runs[i]
            .Execute([films[i], .. observers.ElementAtOrDefault(i) ?? []], cancellationToken), cancellationToken);

        Landscape landscape = films[0].Landscape!;
        string[] names = [.. runs.Select(take => NameAmong(algorithms, take))];
        Harvest[] harvests = [.. observers.SelectMany(list => list).OfType<Harvest>()];
        string page = Page.Build("player.js", new
        {
            title = run.Benchmark.Description,
            summary = Summary(run, names, landscape),
            variables = landscape.Space.Variables.Take(2).Select(variable => new { variable.Name, variable.Low, variable.High }),
            landscape.Space.Dimension,
            valueName = (run.Benchmark as AppliedBenchmark)?.ValueName ?? "value",
            results[0].Evaluations,
            films[0].Starts,
            landscape.Environments,
            films[0].Moments,
            films[0].Scenes,
            takes = names.Zip(films, (name, film) => new { name, film.Frames }),
            harvests = harvests.Select(harvest => new
            {
                drawn = films[0].Moments.Select(moment => Page.Short(harvest.Drawn[(int)moment.Evaluations])),
                available = films[0].Moments.Select(moment => Page.Short(harvest.Available[(int)moment.Evaluations])),
            }),
            measures = results[0].Measures.Keys
                .Select(measure => results.Select(result => Show(result.Measures[measure]))
                    .Prepend(MeasureNames.Explain(measure)))
                .Concat(harvests.Length > 0 ? EnergyRows(harvests) : [])
                .Prepend(["measure", .. names]),
            settings = algorithms.Prepend<Configurable>(run.Benchmark)
                .Select(part => new[] { Labels.OfAlgorithm(part.Name), Labels.Of(OptionsOf(part)) })
                .Prepend(["name", "options"]),
        });
        return (page, results[0]);
    }

    private static IEnumerable<string>[] EnergyRows(Harvest[] harvests)
    {
        IEnumerable<string> Row(string name, Func<Harvest, double> energy) =>
            [name, .. harvests.Select(harvest => $"{Table.Number(energy(harvest), "F1")} Wh")];

        return
        [
            Row("Energy available", harvest => harvest.Available[^1]),
            Row("Energy harvested (higher is better)", harvest => harvest.Drawn[^1]),
            Row("Energy lost (lower is better)", harvest => harvest.Available[^1] - harvest.Drawn[^1]),
        ];
    }

    private static string Show(double measure) => double.IsNaN(measure) ? "undefined" : Table.Number(measure);

    private static string Summary(BenchmarkRun run, string[] names, Landscape landscape) =>
        $"{string.Join(" and ", names)}{(names.Length > 1 ? " on the same landscape" : "")}, seed {Text.Of(run.Seed)}. "
        + (landscape.Environments == 1 ? "It does not change."
            : $"It changes {Pace(landscape)}, and changes are {(run.Informed ? "" : "not ")}announced.");

    private static string Pace(Landscape landscape)
    {
        bool isRegular = Enumerable.Range(0, landscape.Environments).All(i => landscape.LengthOf(i) == landscape.Period);
        return landscape.Drifts
            ? "a little at every evaluation"
            : $"{(isRegular ? "" : "about ")}every {landscape.Period} evaluations";
    }

    private static IEnumerable<KeyValuePair<string, string>> OptionsOf(Configurable part) =>
        part.GetSettings().Select(setting => KeyValuePair.Create(setting.Name, setting.Value));

    /// <summary>Two settings of one algorithm are told apart by the options in which they differ.</summary>
    private static string NameAmong(Algorithm[] all, BenchmarkRun run) => string.Join(' ',
    [
        Labels.OfRun(run),
        .. all.Where(other => other.Name == run.Algorithm.Name)
            .SelectMany(other => OptionsOf(run.Algorithm).Except(OptionsOf(other)))
            .Select(option => Labels.Of([option])),
    ]);
}
