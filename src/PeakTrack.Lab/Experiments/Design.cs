namespace PeakTrack.Lab;

/// <summary>An algorithm or a problem of an experiment, with a value for every option.</summary>
/// <param name="Label">Its name in tables and figures; no two algorithms, and no two problems, share one.</param>
/// <param name="Name">Its name in the catalog.</param>
/// <param name="Description">The catalog's line about it.</param>
/// <param name="Options">All its options, the defaults too.</param>
/// <param name="Informed">Whether changes are announced to it; false for a problem.</param>
/// <param name="Section">The number of the file's section that it came from.</param>
/// <param name="Swept">The options that have several values in that section.</param>
/// <param name="FromProblem">An algorithm's options that take the value of a problem's option, and that option's name.</param>
internal sealed record Variant(
    string Label, string Name, string Description, IReadOnlyDictionary<string, string> Options, bool Informed, int Section,
    IReadOnlyList<string> Swept, IReadOnlyDictionary<string, string> FromProblem)
{
    /// <summary>Why a problem's results must not be set beside published ones, if so.</summary>
    public string? Caveat { get; init; }
}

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
