namespace PeakTrack.Algorithms.Adaptive;

/// <summary>What all parts of one run share.</summary>
internal sealed class Setup
{
    /// <summary>
    /// Beyond this many variables a full matrix costs more than it can learn: there is no model, and steps stay round.
    /// </summary>
    public const int MostVariablesForMatrices = 128;

    /// <summary>
    /// Beyond this many variables nearly all of the box lies far from its middle, and random samples show little.
    /// </summary>
    private const int FewVariables = 30;

    /// <summary>Finer whole steps than this lie within the reach of every retest.</summary>
    private const double FinestTested = 0.01;

    /// <summary>From this step on, samples under noise often stay within one cell.</summary>
    private const double CoarseGrid = 2;

    private readonly Ablation<Mechanism> _without;

    public Setup(PeakTrack.Adaptive options, OptimizerContext context)
    {
        (_without, Dimension, Channels, Random) = (options.Without, context.Dimension, 1 + context.Constraints, context.Random);
        (Metric, Rules) = (new BoxMetric(context.Coordinates), context.Rules);
        Fold = new Fold(Metric);
        CoarseSteps = [.. Metric.Steps.Where(whole => whole.Step >= FinestTested && !Metric.IsChoice(whole.Coordinate))];
        Continuous = [.. Enumerable.Range(0, Dimension).Where(j => context.Coordinates[j].Step == 0)];
        Grain = Math.Sqrt(CoarseSteps.Sum(whole => whole.Step * whole.Step));
        IsCoarseGrid = Continuous.Length == 0 && Metric.Steps.All(whole => whole.Step >= CoarseGrid);
        Noise = new ChannelNoise(Channels);
        Timing = new ChangeTiming(Dimension, Noise);
        Rates = new StrategyRates(Dimension);
    }

    public int Dimension { get; }

    public bool HasManyVariables => Dimension > FewVariables;

    /// <summary>The length of a <see cref="ReadingRow"/>.</summary>
    public int Channels { get; }

    public bool HasConstraints => Channels > 1;

    public RandomSource Random { get; }

    public BoxMetric Metric { get; }

    public IBoxRules? Rules { get; }

    public Fold Fold { get; }

    /// <summary>The coordinates whose single steps are worth a test.</summary>
    public IReadOnlyList<(int Coordinate, double Step)> CoarseSteps { get; }

    /// <summary>The coordinates that have no cells.</summary>
    public int[] Continuous { get; }

    /// <summary>The diagonal of a cell. Samples must reach so far to see anything of the whole-number variables.</summary>
    public double Grain { get; }

    public bool IsCoarseGrid { get; }

    public ChannelNoise Noise { get; }

    public ChangeTiming Timing { get; }

    public ModelReliability Reliability { get; } = new();

    public StrategyRates Rates { get; }

    /// <summary>Whether a point gives the same reading for long enough that single readings can be compared.</summary>
    public bool IsSteady => !Noise.IsNoisy && !Timing.IsDrifting;

    public bool CanModel => IsSteady && Continuous.Length is > 0 and <= MostVariablesForMatrices && Uses(Mechanism.Models);

    /// <summary>Its working space serves all searchers in turn.</summary>
    public StepPlanner Planner => field ??= new StepPlanner(Continuous.Length, Channels - 1, Metric);

    public bool Uses(Mechanism mechanism) => _without.Uses(mechanism);
}
