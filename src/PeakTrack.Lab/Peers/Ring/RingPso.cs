using PeakTrack.Algorithms;
using PeakTrack.Lab.Peers;

namespace PeakTrack.Lab;

/// <summary>The plain particle swarm on a ring, which the MPSO paper calls sPSO. It has no means of regaining diversity.</summary>
public sealed record RingPso : Algorithm
{
    /// <inheritdoc/>
    public override string Name => "ring-pso";

    /// <inheritdoc/>
    public override string Description => "Plain particle swarm on a ring: the MPSO paper's baseline, sPSO";

    /// <summary>The number of particles.</summary>
    public int Population { get; init; } = 100;

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
        [Setting.Whole("population", "Number of particles", Population, 3, 10_000, v => this with { Population = v })];

    /// <inheritdoc/>
    public override Optimizer CreateOptimizer(OptimizerContext context) => new RingPsoOptimizer(Population, context);
}
