using PeakTrack.Algorithms;
using PeakTrack.Lab.Peers;

namespace PeakTrack.Lab;

/// <summary>As in solar inverters: it steps on while the value rises, turns when it falls, and sweeps now and then.</summary>
public sealed record PerturbAndObserve : Algorithm
{
    /// <inheritdoc/>
    public override string Name => "perturb-and-observe";

    /// <inheritdoc/>
    public override string Description => "Steps on while the value rises, and sweeps the range: the baseline of solar inverters";

    /// <summary>The step, in percent of a variable's range.</summary>
    public double Step { get; init; } = 1;

    /// <summary>The points of a sweep over the whole range.</summary>
    public int SweepPoints { get; init; } = 12;

    /// <summary>The steps between two sweeps; 0 to sweep only at the start.</summary>
    public int SweepAfter { get; init; } = 88;

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        Setting.Positive("step", "Step, in percent of a range", Step, 50, v => this with { Step = v }),
        Setting.Whole("sweep-points", "Points of a sweep", SweepPoints, 1, 10_000, v => this with { SweepPoints = v }),
        Setting.Whole("sweep-after", "Steps between sweeps; 0 sweeps only at the start", SweepAfter, 0, 1_000_000_000,
            v => this with { SweepAfter = v }),
    ];

    /// <inheritdoc/>
    public override Optimizer CreateOptimizer(OptimizerContext context) => new PerturbAndObserveOptimizer(this, context);
}
