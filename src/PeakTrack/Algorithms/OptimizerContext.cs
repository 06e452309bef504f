namespace PeakTrack.Algorithms;

/// <summary>All that an optimizer is told about its run.</summary>
/// <param name="Dimension">The number of coordinates; each ranges from 0 to <see cref="Optimizer.BoxSize"/>.</param>
/// <param name="Random">The optimizer's own random stream.</param>
public sealed record OptimizerContext(int Dimension, RandomSource Random)
{
    /// <summary>Whether every change will be announced, which makes detection a waste.</summary>
    public bool Informed { get; init; }

    /// <summary>The number of workers that the batches should keep busy, as far as the algorithm allows.</summary>
    public int BatchWidth { get; init; } = 1;

    /// <summary>
    /// How many values <see cref="Batch.Constraints"/> has for each point. In batches that are yielded, the run's rules follow
    /// its constraints. A point that breaks one is infeasible, and has the objective of a point nearby that does not.
    /// </summary>
    public int Constraints { get; init; }

    /// <summary>Whether every evaluation is a machine's real output, so that a poor or infeasible point is a loss.</summary>
    public bool Live { get; init; }

    /// <summary>
    /// How far each coordinate may be from <see cref="SequentialOptimizer.Present"/>; null for any distance. Where the variables
    /// have different limits, it is the least of them.
    /// </summary>
    public double? MaxStep { get; init; }

    /// <summary>The same for each coordinate, with infinity where there is no limit; null if none has one.</summary>
    internal double[]? MaxSteps
    {
        get => field ?? (MaxStep is { } step ? [.. Enumerable.Repeat(step, Dimension)] : null);
        init;
    }

    /// <summary>What a live trial may lose against the best known setting, in the objective's unit; null for no such bound.</summary>
    internal double? MaxLoss { get; init; }

    /// <summary>The run's rules; null without any. The engine moves a point that breaks one.</summary>
    internal IBoxRules? Rules { get; init; }

    /// <summary>What each coordinate stands for.</summary>
    public IReadOnlyList<Coordinate> Coordinates { get; init; } = new Coordinate[Dimension];

    /// <summary>
    /// The inputs that are read and not set. Each one's usual range spans the box, as a variable's does, but readings may lie beyond.
    /// </summary>
    internal IReadOnlyList<Coordinate> Conditions { get; init; } = [];

    /// <summary>The run's time.</summary>
    public RunClock Clock { get; init; } = new();
}

/// <summary>One coordinate of the optimizers' box.</summary>
/// <param name="Kind">
/// The kind of its variable. An angle's two ends are the same point, and a coordinate beyond one goes round. A choice has a cell
/// for each name, in an order that means nothing.
/// </param>
/// <param name="Step">
/// The width of the cells within which all coordinates mean the same value, counted from 0; or 0 if every coordinate counts.
/// </param>
public readonly record struct Coordinate(VariableKind Kind, double Step);
