using PeakTrack.Algorithms;
using PeakTrack.Lab.Peers;

namespace PeakTrack.Lab;

/// <summary>How SPSO keeps a species able to follow its peak.</summary>
public enum SpsoVariant
{
    /// <summary>Members that duplicate the seed are replaced (Parrott and Li, 2006), and so are lone seeds that stall.</summary>
    Original,

    /// <summary>
    /// SPSO-Q: a change spreads each species around its seed, and the worst species restarts (Li, Branke and Blackwell, 2006).
    /// </summary>
    Quantum,
}

/// <summary>The species-based particle swarm of Parrott and Li. Distances are in percent of each variable's range.</summary>
public sealed record Spso : Algorithm
{
    /// <inheritdoc/>
    public override string Name => "spso";

    /// <inheritdoc/>
    public override string Description => "Species-based particle swarm (Parrott and Li); variant=quantum is SPSO-Q";

    /// <inheritdoc/>
    public override int Revision => 2;

    /// <summary>The number of particles.</summary>
    public int Population { get; init; } = 100;

    /// <summary>The original, or SPSO-Q.</summary>
    public SpsoVariant Variant { get; init; } = SpsoVariant.Original;

    /// <summary>A particle joins the best seed that is closer than this.</summary>
    public double SpeciesRadius { get; init; } = 30;

    /// <summary>The most particles in a species.</summary>
    public int SpeciesSize { get; init; } = 10;

    /// <summary>In the original, a member this close to its seed's value is replaced. It is in the objective's units.</summary>
    public double DuplicateTolerance { get; init; }

    /// <summary>In the original, a member this close to its seed's place is replaced.</summary>
    public double DuplicateRadius { get; init; } = 0.01;

    /// <summary>In SPSO-Q, the radius of the ball into which a change spreads a species.</summary>
    public double CloudRadius { get; init; } = 1;

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        Setting.Whole("population", "Number of particles", Population, 2, 10_000, v => this with { Population = v }),
        Setting.Choice("variant", "The original, or SPSO-Q", Variant, v => this with { Variant = v }),
        Setting.Positive("species-radius", "Distance within which a particle joins a seed",
            SpeciesRadius, 1000, v => this with { SpeciesRadius = v }),
        Setting.Whole("species-size", "Most particles in a species", SpeciesSize, 2, 10_000, v => this with { SpeciesSize = v }),
        Setting.Number("duplicate-tolerance", "Gap to the seed's value within which a member is replaced (original)",
            DuplicateTolerance, 0, 1e9, v => this with { DuplicateTolerance = v }),
        Setting.Number("duplicate-radius", "Distance to the seed within which a member is replaced (original)",
            DuplicateRadius, 0, 100, v => this with { DuplicateRadius = v }),
        Setting.Positive("cloud-radius", "Spread of a species after a change (quantum)",
            CloudRadius, 100, v => this with { CloudRadius = v }),
    ];

    /// <inheritdoc/>
    public override Optimizer CreateOptimizer(OptimizerContext context) => new SpsoOptimizer(this, context);
}
