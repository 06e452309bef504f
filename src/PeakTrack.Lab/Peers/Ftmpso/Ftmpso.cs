using PeakTrack.Algorithms;
using PeakTrack.Lab.Peers;

namespace PeakTrack.Lab;

/// <summary>
/// The finder-tracker multi-swarm of Yazdani, Nasiri, Sepas-Moghaddam and Meybodi: a finder hands each peak to a tracker, which
/// sleeps once it has slowed down. Distances are in percent of each variable's range.
/// </summary>
public sealed record Ftmpso : Algorithm
{
    /// <inheritdoc/>
    public override string Name => "ftmpso";

    /// <inheritdoc/>
    public override string Description => "A finder swarm, sleeping trackers and a local search on the best (Yazdani et al.)";

    /// <summary>The number of particles in the finder.</summary>
    public int Population { get; init; } = 10;

    /// <summary>The number of particles in each tracker, if the finder has so many.</summary>
    public int TrackerSize { get; init; } = 5;

    /// <summary>The most trackers; the worst gives way. The published algorithm has no limit.</summary>
    public int MaxTrackers { get; init; } = 500;

    /// <summary>The finder has converged when its best moves less than this in two iterations.</summary>
    public double ConvergenceRadius { get; init; } = 1;

    /// <summary>A tracker sleeps when all components of its velocities are below this.</summary>
    public double SleepSpeed { get; init; } = 0.4;

    /// <summary>The trials around the best point in each iteration.</summary>
    public int LocalTrials { get; init; } = 20;

    /// <summary>How far a peak is taken to move at a change, until that has been measured.</summary>
    public double Shift { get; init; } = 1;

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        Setting.Whole("population", "Particles in the finder", Population, 2, 1000, v => this with { Population = v }),
        Setting.Whole("tracker-size", "Particles in each tracker, at most the finder's", TrackerSize, 2, 1000,
            v => this with { TrackerSize = v }),
        Setting.Whole("max-trackers", "Most swarms that track a peak", MaxTrackers, 1, 10_000,
            v => this with { MaxTrackers = v }),
        Setting.Positive("convergence-radius", "Move of the finder's best below which it hands over", ConvergenceRadius, 1000,
            v => this with { ConvergenceRadius = v }),
        Setting.Number("sleep-speed", "Speed below which a tracker sleeps", SleepSpeed, 0, 100,
            v => this with { SleepSpeed = v }),
        Setting.Whole("local-trials", "Trials around the best point in each iteration", LocalTrials, 0, 1000,
            v => this with { LocalTrials = v }),
        Setting.Positive("shift", "Move of a peak, until it has been measured", Shift, 100, v => this with { Shift = v }),
    ];

    /// <inheritdoc/>
    public override Optimizer CreateOptimizer(OptimizerContext context) => new FtmpsoOptimizer(this, context);
}
