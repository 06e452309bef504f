using PeakTrack.Algorithms;
using PeakTrack.Lab.Peers;

namespace PeakTrack.Lab;

/// <summary>The clustering particle swarm of Yang and Li. Distances are in percent of each variable's range.</summary>
public sealed record Cpso : Algorithm
{
    /// <inheritdoc/>
    public override string Name => "cpso";

    /// <inheritdoc/>
    public override string Description =>
        "Clustering particle swarm, which starts afresh from its best points at a change (Yang and Li)";

    /// <summary>
    /// The number of particles in the cradle swarm, which is cut into clusters at the start and after each change.
    /// </summary>
    public int Population { get; init; } = 70;

    /// <summary>The most particles in a cluster.</summary>
    public int ClusterSize { get; init; } = 3;

    /// <summary>Two clusters merge when more than this share of each lies within the other's first radius.</summary>
    public double Overlap { get; init; } = 0.7;

    /// <summary>A cluster with a smaller radius has converged.</summary>
    public double ConvergenceRadius { get; init; } = 1e-4;

    /// <summary>The evaluations between changes, over which the inertia falls; 0 takes the latest period seen.</summary>
    public int Period { get; init; }

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        Setting.Whole("population", "Particles in the cradle swarm", Population, 2, 2000, v => this with { Population = v }),
        Setting.Whole("cluster-size", "Most particles in a cluster", ClusterSize, 2, 2000, v => this with { ClusterSize = v }),
        Setting.Number("overlap", "Share of both clusters above which they merge", Overlap, 0, 1, v => this with { Overlap = v }),
        Setting.Positive("convergence-radius", "Radius below which a cluster has converged",
            ConvergenceRadius, 100, v => this with { ConvergenceRadius = v }),
        Setting.Whole("period", "Evaluations between changes; 0 takes the latest period seen",
            Period, 0, 1_000_000_000, v => this with { Period = v }),
    ];

    /// <inheritdoc/>
    public override Optimizer CreateOptimizer(OptimizerContext context) => new CpsoOptimizer(this, context);
}
