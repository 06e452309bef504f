using PeakTrack.Algorithms;
using PeakTrack.Lab.Benchmarks;
using PeakTrack.Lab.Measures;

namespace PeakTrack.Lab;

/// <summary>
/// The 24 noiseless BBOB functions (Hansen, Finck, Ros and Auger), negated so that they are maximized. Run n is on instance n.
/// </summary>
public sealed record Bbob : Benchmark
{
    private const string All = "all";
    private const int Count = 24;

    /// <inheritdoc/>
    public override string Name => "bbob";

    /// <inheritdoc/>
    public override string Description => "BBOB: 24 static functions, scored by the targets reached (Hansen et al.)";

    /// <inheritdoc/>
    public override int DefaultRuns => 15;

    /// <summary>The function's number, from 1; null for the whole suite.</summary>
    public int? Function { get; init; }

    /// <summary>The number of variables.</summary>
    public int Dimension { get; init; } = 5;

    /// <summary>The evaluations of a run on one function, divided by <see cref="Dimension"/>.</summary>
    public int BudgetPerVariable { get; init; } = 1000;

    /// <inheritdoc/>
    public override IReadOnlyList<Benchmark> GetProblems() =>
        Function is null ? [.. Enumerable.Range(1, Count).Select(number => this with { Function = number })] : [this];

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings()
    {
        string allowed = $"a number from 1 to {Count}, or {All}";
        int? Read(string text) => Names.Match(text, All) ? null : ProblemNumber.Parse("function", text, "F", Count, allowed);
        return
        [
            Setting.FreeText("function", "Function of the suite", Function is { } number ? Text.Of(number) : All, allowed,
                v => this with { Function = Read(v) }),
            Setting.Whole("dim", "Number of variables", Dimension, 2, SearchSpace.MaxVariables, v => this with { Dimension = v }),
            Setting.Whole("budget-per-variable", "Evaluations for each variable", BudgetPerVariable, 1, 1_000_000,
                v => this with { BudgetPerVariable = v }),
        ];
    }

    /// <inheritdoc/>
    public override void Validate()
    {
        Require.InRange(Function ?? 1, 1, Count, "Option 'function'");
        base.Validate();
    }

    /// <summary>Makes the landscape of instance 1.</summary>
    public override Landscape CreateLandscape(RandomSource random) => CreateLandscapeOfRun(1, random);

    /// <summary>Makes the landscape of the instance with the run's number.</summary>
    public override Landscape CreateLandscapeOfRun(int number, RandomSource random)
    {
        int function = Function ?? throw new InputException(
            $"{Name} is a suite: set the option 'function', from 1 to {Count}, to get one landscape.");
        Require.InRange(number, 1, int.MaxValue, "The number of a run on bbob");
        return new BbobLandscape(function, Dimension, number, BudgetPerVariable * Dimension);
    }

    /// <inheritdoc/>
    public override IReadOnlyList<Measure> CreateMeasures() => [new TargetsReached(Dimension, BudgetPerVariable)];
}
