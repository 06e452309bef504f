using PeakTrack.Algorithms;
using PeakTrack.Lab.Peers;

namespace PeakTrack.Lab;

/// <summary>
/// The species-based swarm with adaptive population and adaptive deactivation of Yazdani et al. (2023). Distances are in percent
/// of each variable's range.
/// </summary>
public sealed record SpsoApAd : Algorithm
{
    /// <inheritdoc/>
    public override string Name => "spso-ap-ad";

    /// <inheritdoc/>
    public override string Description => "Species-based swarm that adapts its size and rests converged species (Yazdani et al.)";

    /// <summary>The number of particles at the start, rounded up to whole species.</summary>
    public int Population { get; init; } = 50;

    /// <summary>The number of particles in each species.</summary>
    public int SpeciesSize { get; init; } = 5;

    /// <summary>With this many species the population stops growing, and the worst species restarts instead.</summary>
    public int MaxSpecies { get; init; } = 30;

    /// <summary>How far a peak is taken to move at a change, until that has been measured.</summary>
    public double Shift { get; init; } = 1;

    /// <summary>The size at which a tracker first rests after a change, as a share of the shift.</summary>
    public double FirstRest { get; init; } = 0.7;

    /// <summary>The size toward which that limit falls, as a multiple of the square root of the dimension.</summary>
    public double FinalRest { get; init; } = 0.2;

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        Setting.Whole("population", "Particles at the start, rounded up to whole species",
            Population, 2, 10_000, v => this with { Population = v }),
        Setting.Whole("species-size", "Particles in each species", SpeciesSize, 2, 100, v => this with { SpeciesSize = v }),
        Setting.Whole("max-species", "Species at which the population stops growing",
            MaxSpecies, 2, 1000, v => this with { MaxSpecies = v }),
        Setting.Positive("shift", "Move of a peak, until it has been measured", Shift, 100, v => this with { Shift = v }),
        Setting.Number("first-rest", "Size at which a tracker first rests, as a share of the shift",
            FirstRest, 0, 1, v => this with { FirstRest = v }),
        Setting.Number("final-rest", "Size toward which that limit falls, over the root of the dimension",
            FinalRest, 0, 100, v => this with { FinalRest = v }),
    ];

    /// <inheritdoc/>
    public override Optimizer CreateOptimizer(OptimizerContext context) => new SpsoApAdOptimizer(this, context);
}
