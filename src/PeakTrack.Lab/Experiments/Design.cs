using System.Text.Json.Serialization;

namespace PeakTrack.Lab.Experiments;

/// <summary>What an experiment compares. It is plain data, so a result folder can be read without the catalog that made it.</summary>
/// <param name="Name">The file's name, without its extension.</param>
/// <param name="Title">The heading of its reports.</param>
/// <param name="Seed">The seed of the landscapes and the algorithms.</param>
/// <param name="Runs">The runs of each algorithm on each problem.</param>
/// <param name="Baseline">The label of the algorithm that the others are tested against.</param>
/// <param name="HigherIsBetter">The measures that are better when higher; all others are better when lower.</param>
/// <param name="Algorithms">The algorithms.</param>
/// <param name="Problems">The problems.</param>
internal sealed record Design(
    string Name, string Title, long Seed, int Runs, string Baseline, IReadOnlyList<string> HigherIsBetter,
    IReadOnlyList<Variant> Algorithms, IReadOnlyList<Variant> Problems)
{
    private readonly Dictionary<(string Algorithm, string Problem), KeptCell> _kept = [];

    /// <summary>The pairs whose runs stand under the key of an earlier release.</summary>
    public IReadOnlyList<KeptCell>? Kept
    {
        get;
        init => (field, _kept) = (value, (value ?? []).ToDictionary(cell => (cell.Algorithm, cell.Problem)));
    }

    [JsonIgnore]
    public IEnumerable<KeptCell> Outdated => (Kept ?? []).Where(cell => cell.IsOutdated);

    /// <summary>A measure at one accuracy, such as peakRatio1e-3, goes the way of the measure itself.</summary>
    public bool IsHigherBetter(string measure) => HigherIsBetter.Contains(measure) || HigherIsBetter.Contains(measure.Split("1e-")[0]);

    /// <summary>The cell whose runs the reports show.</summary>
    public Cell CellOf(Variant algorithm, Variant problem) =>
        _kept.GetValueOrDefault((algorithm.Label, problem.Label))?.Settings ?? TodaysCellOf(algorithm, problem);

    public Cell TodaysCellOf(Variant algorithm, Variant problem) => new(
        algorithm.Name, algorithm.On(problem.Options).Options, algorithm.Informed, problem.Name, problem.Options, Seed,
        algorithm.Revision, problem.Revision)
    {
        Live = algorithm.Live,
        AlgorithmDefaults = algorithm.Defaults,
        BenchmarkDefaults = problem.Defaults,
    };

    /// <summary>The stored cell of two labels, if it is outdated.</summary>
    public Cell? OutdatedCellOf(string algorithm, string problem) =>
        _kept.GetValueOrDefault((algorithm, problem)) is { IsOutdated: true } kept ? kept.Settings : null;

    /// <summary>Whether two algorithms met the same landscapes: not if the problem changed between their runs.</summary>
    public bool MetSameLandscapes(string first, string second, string problem)
    {
        Edition Met(string algorithm) =>
            OutdatedCellOf(algorithm, problem)?.BenchmarkSide ?? Problems.First(variant => variant.Label == problem).Edition;
        return _kept.Count == 0 || !Met(first).ChangesUntil(Met(second)).Any();
    }

    public IEnumerable<(Variant Algorithm, Variant Problem)> Pairs() =>
        from problem in Problems from algorithm in Algorithms select (algorithm, problem);
}
