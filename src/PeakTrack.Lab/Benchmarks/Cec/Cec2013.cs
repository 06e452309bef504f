using PeakTrack.Algorithms;
using PeakTrack.Lab.Benchmarks;
using PeakTrack.Lab.Measures;

namespace PeakTrack.Lab;

/// <summary>
/// The static CEC 2013 suite for niching methods (Li, Engelbrecht and Epitropakis): 20 problems, scored by peak ratio.
/// </summary>
public sealed record Cec2013 : CecSuite
{
    private const int FirstComposition = 11;

    private static readonly CompositionKind[] Compositions =
        [new(1, 2), new(2, 2), new(3, 2), new(3, 3), new(4, 3), new(3, 5), new(4, 5), new(3, 10), new(4, 10), new(4, 20)];

    /// <inheritdoc/>
    public override string Name => "cec2013";

    /// <inheritdoc/>
    public override string Description => "CEC 2013 niching suite: 20 static problems with several global optima (Li et al.)";

    /// <inheritdoc/>
    public override int DefaultRuns => 50;

    private protected override int Count => 20;

    private int Budget => Number switch { <= 5 => 50_000, 6 or 7 or (>= 10 and <= 13) => 200_000, _ => 400_000 };

    private double Radius => Number switch { 5 or 6 or 8 => 0.5, 7 or 9 => 0.2, _ => 0.01 };

    /// <inheritdoc/>
    public override Landscape CreateLandscape(RandomSource random) => new StaticLandscape(Budget, Number switch
    {
        1 => NichingFunction.Trap(),
        2 => NichingFunction.EqualMaxima(),
        3 => NichingFunction.UnevenDecreasingMaxima(),
        4 => NichingFunction.Himmelblau(),
        5 => NichingFunction.SixHumpCamelBack(),
        6 => NichingFunction.Shubert(2, 186.7309088310239),
        7 => NichingFunction.Vincent(2),
        8 => NichingFunction.Shubert(3, 2709.093505572820),
        9 => NichingFunction.Vincent(3),
        10 => NichingFunction.ModifiedRastrigin(),
        _ => NichingFunction.Composed(CompositionOf(Number)!, CompositionData.ReadOrGenerate(Data, CompositionOf(Number)!, random)),
    });

    /// <inheritdoc/>
    public override IReadOnlyList<Measure> CreateMeasures() => [new NichingPeakRatio(Radius)];

    private protected override CompositionKind? CompositionOf(int problem) =>
        Compositions.ElementAtOrDefault(problem - FirstComposition);

    private sealed class StaticLandscape(int budget, NichingFunction function) : Landscape(function.Space, budget, 1)
    {
        public override double OptimumValue => function.OptimumValue;

        public override double Evaluate(ReadOnlySpan<double> point) => function.Evaluate(point);

        public override void Change()
        {
        }

        public override IReadOnlyList<Peak> GetPeaks() =>
            [.. function.Optima.Select((point, i) => new Peak(i + 1, point, OptimumValue))];
    }
}
