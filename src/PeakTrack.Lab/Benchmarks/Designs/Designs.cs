using PeakTrack.Algorithms;
using PeakTrack.Lab.Benchmarks;
using PeakTrack.Lab.Measures;

namespace PeakTrack.Lab;

/// <summary>Constrained design problems with known optima, from textbooks and CEC 2006. The costs are negated.</summary>
public sealed record Designs : Benchmark
{
    private const string All = "all";

    /// <inheritdoc/>
    public override string Name => "designs";

    /// <inheritdoc/>
    public override string Description => $"{Count} constrained design problems with known optima";

    /// <summary>The number of the first problem to run, from 1.</summary>
    public int FirstProblem { get; init; } = 1;

    /// <summary>The number of the last problem to run.</summary>
    public int LastProblem { get; init; } = Count;

    /// <summary>The evaluations of a run on one problem.</summary>
    public int Budget { get; init; } = 10_000;

    internal override (int Number, string Name)? Member =>
        FirstProblem == LastProblem ? (FirstProblem, DesignProblem.All[FirstProblem - 1].Name) : null;

    private static int Count => DesignProblem.All.Count;

    private static string Allowed => $"a number from 1 to {Count}, a range such as 1-5, or {All}";

    private string Chosen =>
        FirstProblem == LastProblem ? Text.Of(FirstProblem)
        : (FirstProblem, LastProblem) == (1, Count) ? All
        : $"{Text.Of(FirstProblem)}-{Text.Of(LastProblem)}";

    /// <inheritdoc/>
    public override IReadOnlyList<Benchmark> GetProblems()
    {
        Validate();
        return [.. Enumerable.Range(FirstProblem, LastProblem - FirstProblem + 1)
            .Select(number => this with { FirstProblem = number, LastProblem = number })];
    }

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        Setting.FreeText("problem", "Problems of the suite", Chosen, Allowed, Choose),
        Setting.Whole("budget", "Evaluations on each problem", Budget, 1, 1_000_000_000, v => this with { Budget = v }),
    ];

    /// <inheritdoc/>
    public override void Validate()
    {
        Choose(Chosen);
        base.Validate();
    }

    /// <inheritdoc/>
    public override Landscape CreateLandscape(RandomSource random) => GetProblems().Count == 1
        ? new DesignLandscape(DesignProblem.All[FirstProblem - 1], Budget)
        : throw new InputException($"{Name} is a suite: set the option 'problem', from 1 to {Count}, to get one landscape.");

    /// <inheritdoc/>
    public override IReadOnlyList<Measure> CreateMeasures() => [new DesignScore()];

    private Designs Choose(string text)
    {
        (int first, int last) =
            Names.Match(text, All) ? (1, Count) : ProblemNumber.ParseRange("problem", text, "P", Count, Allowed);
        return this with { FirstProblem = first, LastProblem = last };
    }

    private sealed class DesignLandscape(DesignProblem problem, int budget)
        : ConstrainedLandscape(problem.Space, budget, 1, problem.Formula(problem.Best).Constraints.Length)
    {
        public override double OptimumValue => -problem.Minimum;

        public override double WorstValue { get; } = -problem.FindHighestCorner();

        public override double Evaluate(ReadOnlySpan<double> point) => -problem.Formula(point).Cost;

        public override double[] EvaluateConstraints(ReadOnlySpan<double> point) => problem.Formula(point).Constraints;

        public override void Change()
        {
        }

        public override IReadOnlyList<Peak> GetPeaks() => [new Peak(1, [.. problem.Best], OptimumValue)];
    }
}
