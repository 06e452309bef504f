using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;
using PeakTrack.Lab.Peers;

namespace PeakTrack.Lab;

/// <summary>
/// What <see cref="Mqso"/> and <see cref="Mcpso"/> have in common (Blackwell and Branke, 2006): swarms that exclude each other,
/// each of neutral particles that converge and a cloud of particles that do not. Distances are in percent of each range.
/// </summary>
public abstract record MultiSwarm : Algorithm
{
    private protected MultiSwarm()
    {
    }

    /// <summary>The number of particles in each swarm.</summary>
    public int Population { get; init; } = 10;

    /// <summary>M, the number of swarms.</summary>
    public int Swarms { get; init; } = 10;

    /// <summary>The share of each swarm, rounded down, that is quantum or charged. At least one particle stays neutral.</summary>
    public double CloudShare { get; init; } = 0.5;

    /// <summary>The number of peaks that the radii of exclusion and convergence assume; 0 assumes one for each swarm.</summary>
    public int AssumedPeaks { get; init; }

    /// <summary>s, how far a peak is expected to move at a change. It sets the size of the cloud.</summary>
    public double Shift { get; init; } = 1;

    /// <summary>Whether the worst swarm restarts when all have converged.</summary>
    public bool AntiConvergence { get; init; } = true;

    /// <summary>The number of neutral particles, which come first in each swarm.</summary>
    internal int Neutrals => Math.Max(1, Population - (int)((Population * CloudShare) + 1e-9));

    /// <summary>What sets the size of the cloud: its radius, or its particles' charge. A run computes it once.</summary>
    internal abstract double Cloud { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        Setting.Whole("population", "Particles in each swarm", Population, 2, 1000, v => this with { Population = v }),
        Setting.Whole("swarms", "Number of swarms", Swarms, 1, 1000, v => this with { Swarms = v }),
        Setting.Number("cloud-share", "Share of each swarm that is not neutral", CloudShare, 0, 1, v => this with { CloudShare = v }),
        Setting.Whole("assumed-peaks", "Peaks that the exclusion radius assumes; 0 is one for each swarm",
            AssumedPeaks, 0, 1_000_000, v => this with { AssumedPeaks = v }),
        Setting.Positive("shift", "Expected move of a peak, which sizes the cloud", Shift, 100, v => this with { Shift = v }),
        Setting.Switch("anti-convergence", "Restart the worst swarm when all have converged",
            AntiConvergence, v => this with { AntiConvergence = v }),
    ];

    /// <inheritdoc/>
    public override Optimizer CreateOptimizer(OptimizerContext context) => new MultiSwarmOptimizer(this, context);

    /// <summary>Moves a particle that is not neutral.</summary>
    internal abstract void MoveInCloud(Swarm swarm, int i, ReadOnlySpan<double> best, double cloud, RandomSource random);
}
