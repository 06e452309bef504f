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
    /// <summary>A measure at one accuracy, such as peakRatio1e-3, goes the way of the measure itself.</summary>
    public bool IsHigherBetter(string measure) => HigherIsBetter.Contains(measure) || HigherIsBetter.Contains(measure.Split("1e-")[0]);

    public Cell CellOf(Variant algorithm, Variant problem)
    {
        OrderedDictionary<string, string> options = new(algorithm.Options);
        foreach ((string option, string source) in algorithm.FromProblem)
        {
            options[option] = problem.Options[source];
        }

        return new Cell(algorithm.Name, options, algorithm.Informed, problem.Name, problem.Options, Seed);
    }

    public IEnumerable<(Variant Algorithm, Variant Problem)> Pairs() =>
        from problem in Problems from algorithm in Algorithms select (algorithm, problem);
}
