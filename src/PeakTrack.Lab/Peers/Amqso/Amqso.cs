using PeakTrack.Algorithms;
using PeakTrack.Lab.Peers;

namespace PeakTrack.Lab;

/// <summary>
/// The self-adapting multi-swarm of Blackwell, Branke and Li, in the form that recent comparisons use: one free swarm seeks new
/// peaks, and each that converges stays to track its own. Distances are in percent of each variable's range.
/// </summary>
public sealed record Amqso : Algorithm
{
    /// <inheritdoc/>
    public override string Name => "amqso";

    /// <inheritdoc/>
    public override string Description => "Multi-swarm that adapts its number of swarms (Blackwell, Branke and Li, as in EDOLAB)";

    /// <summary>The number of particles in each swarm.</summary>
    public int Population { get; init; } = 5;

    /// <summary>The most tracking swarms; the worst gives way. The published algorithm has no limit.</summary>
    public int MaxTrackers { get; init; } = 500;

    /// <summary>How far a peak is taken to move at a change, until that has been measured.</summary>
    public double Shift { get; init; } = 1;

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        Setting.Whole("population", "Particles in each swarm", Population, 2, 1000, v => this with { Population = v }),
        Setting.Whole("max-trackers", "Most swarms that track a peak", MaxTrackers, 1, 10_000, v => this with { MaxTrackers = v }),
        Setting.Positive("shift", "Move of a peak, until it has been measured", Shift, 100, v => this with { Shift = v }),
    ];

    /// <inheritdoc/>
    public override Optimizer CreateOptimizer(OptimizerContext context) => new AmqsoOptimizer(this, context);
}
