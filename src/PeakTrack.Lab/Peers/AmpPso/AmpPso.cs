using PeakTrack.Algorithms;
using PeakTrack.Lab.Peers;

namespace PeakTrack.Lab;

/// <summary>
/// The adaptive multi-population framework of Li, Nguyen, Yang, Mavrovouniotis and Yang with particle swarms, in EDOLAB's form.
/// Whenever its swarms have converged it clusters new particles, and it learns how many to add.
/// </summary>
public sealed record AmpPso : Algorithm
{
    /// <inheritdoc/>
    public override string Name => "amp-pso";

    /// <inheritdoc/>
    public override string Description => "Clustered swarms that learn how many particles to add (Li et al., as in EDOLAB)";

    /// <summary>The number of particles at the start.</summary>
    public int Population { get; init; } = 100;

    /// <summary>The most particles that it grows to.</summary>
    public int MaxPopulation { get; init; } = 1000;

    /// <summary>The particles added for each swarm that was gained since the previous adjustment.</summary>
    public int GrowthStep { get; init; } = 10;

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        Setting.Whole("population", "Particles at the start", Population, 2, 1000, v => this with { Population = v }),
        Setting.Whole("max-population", "Most particles that it grows to", MaxPopulation, PopulationTarget.Least, 2000,
            v => this with { MaxPopulation = v }),
        Setting.Whole("growth-step", "Particles added for each swarm gained", GrowthStep, 1, 1000,
            v => this with { GrowthStep = v }),
    ];

    /// <inheritdoc/>
    public override Optimizer CreateOptimizer(OptimizerContext context) => new AmpPsoOptimizer(this, context);
}
