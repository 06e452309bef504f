using PeakTrack.Algorithms;
using PeakTrack.Lab.Benchmarks;
using PeakTrack.Lab.Measures;

namespace PeakTrack.Lab;

/// <summary>
/// The CEC 2022 suite for seeking multiple optima in dynamic environments (Luo et al.): 24 problems with eight modes of change,
/// scored by peak ratio. Each run follows the official rules along a trajectory of its own.
/// </summary>
public sealed record Cec2022 : CecSuite
{
    private const int OfficialEnvironments = 60, ConeFunctions = 4, EvaluationsPerVariable = 5000;

    /// <inheritdoc/>
    public override string Name => "cec2022";

    /// <inheritdoc/>
    public override string Description =>
        "CEC 2022 suite for seeking multiple optima in dynamic environments: 24 problems (Luo et al.)";

    /// <summary>The number of environments.</summary>
    public int Environments { get; init; } = OfficialEnvironments;

    /// <inheritdoc/>
    public override int DefaultRuns => 30;

    /// <inheritdoc/>
    public override string? WhyNotComparable => base.WhyNotComparable
        ?? (Environments == OfficialEnvironments ? null : $"the competition has {OfficialEnvironments} environments");

    private protected override int Count => 24;

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        .. base.GetSettings(),
        Setting.Whole("environments", "Number of environments", Environments, 1, 1_000_000, v => this with { Environments = v }),
    ];

    /// <inheritdoc/>
    public override Landscape CreateLandscape(RandomSource random)
    {
        (int function, ChangeMode mode, int dimension) = Define(Number);
        SearchSpace space = SearchSpace.Cube(dimension, CompositionKind.Box.Low, CompositionKind.Box.High);
        ChangeRules rules = new(mode, random);
        int period = EvaluationsPerVariable * dimension;
        return CompositionOf(Number) is { } kind
            ? new RotatingComposition(space, period, Environments, kind, CompositionData.ReadOrGenerate(Data, kind, random), rules)
            : new RotatingCones(space, period, Environments, function, rules);
    }

    /// <inheritdoc/>
    public override IReadOnlyList<Measure> CreateMeasures() => [new DynamicPeakRatio()];

    private protected override CompositionKind? CompositionOf(int problem) =>
        Define(problem) is ( > ConeFunctions and var function, _, var dimension) ? new(function - ConeFunctions, dimension) : null;

    private static (int Function, ChangeMode Mode, int Dimension) Define(int problem) => problem switch
    {
        <= 8 => (problem, ChangeMode.SmallStep, 5),
        <= 16 => (8, (ChangeMode)(problem - 8), 5),
        _ => (problem - 16, ChangeMode.SmallStep, 10),
    };
}
