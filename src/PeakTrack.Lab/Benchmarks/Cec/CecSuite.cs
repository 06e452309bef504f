using PeakTrack.Lab.Benchmarks;

namespace PeakTrack.Lab;

/// <summary>A competition's numbered problems, of which some are built on the data files of the CEC 2013 niching suite.</summary>
public abstract record CecSuite : Benchmark
{
    private const string All = "all";

    private protected CecSuite()
    {
    }

    /// <summary>The problem's number, from 1; null for the whole suite.</summary>
    public int? Problem { get; init; }

    /// <summary>
    /// The folder with <c>optima.dat</c> and the matrix files. When null, each run generates centres and rotations of its own.
    /// </summary>
    public string? Data { get; init; }

    /// <inheritdoc/>
    public override string? WhyNotComparable =>
        !Compositions.Any() ? null
        : Data is null ? "the centres and rotations are generated (name the folder of the official ones with the option 'data')"
        : Compositions.All(composition => CompositionData.Read(Data, composition).IsOfficial) ? null
        : $"the numbers in {Text.QuotePath(Data)} are not the official ones";

    private protected abstract int Count { get; }

    /// <summary>The problem's number, for what only one problem can do.</summary>
    private protected int Number =>
        Problem ?? throw new InputException($"{Name} is a suite: set the option 'problem', from 1 to {Count}, to get one landscape.");

    private IEnumerable<int> Numbers => Problem is { } number ? [number] : Enumerable.Range(1, Count);

    private IEnumerable<CompositionKind> Compositions => Numbers.Select(CompositionOf).OfType<CompositionKind>().Distinct();

    /// <inheritdoc/>
    public override IReadOnlyList<Benchmark> GetProblems() => [.. Numbers.Select(number => this with { Problem = number })];

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings()
    {
        string allowed = $"a number from 1 to {Count}, or {All}";
        return
        [
            Setting.FreeText("problem", "Problem of the suite", Problem is { } number ? Text.Of(number) : All, allowed,
                v => this with { Problem = Names.Match(v, All) ? null : ProblemNumber.Parse("problem", v, "FP", Count, allowed) }),
            Setting.FreeText("data", "Official centres and rotations, which are otherwise generated", Data ?? "", "a folder",
                v => this with { Data = v == "" ? null : v }),
        ];
    }

    /// <summary>Checks every option, and reads the data files that the problems need.</summary>
    /// <exception cref="InputException">An option is out of its range, or a data file is missing, short or malformed.</exception>
    public override void Validate()
    {
        Require.InRange(Problem ?? 1, 1, Count, "Option 'problem'");
        base.Validate();
        if (Data is null)
        {
            return;
        }

        if (!Directory.Exists(Data))
        {
            throw new InputException(
                $"Option 'data' must be the folder that holds optima.dat, but {Text.QuotePath(Data)} is no folder.");
        }

        foreach (CompositionKind composition in Compositions)
        {
            CompositionData.Read(Data, composition);
        }
    }

    /// <summary>The composition function of a problem; null if it is another function.</summary>
    private protected abstract CompositionKind? CompositionOf(int problem);
}
