using PeakTrack.Algorithms;
using PeakTrack.Lab.Peers;

namespace PeakTrack.Lab;

/// <summary>Which particles get the local search of the SOMPSO reconstruction.</summary>
public enum SompsoSearchers
{
    /// <summary>Each particle that is at least as good as both its neighbours.</summary>
    LocalBests,

    /// <summary>The best particle alone.</summary>
    Best,

    /// <summary>All particles.</summary>
    All,
}

/// <summary>
/// A reconstruction of SOMPSO (Wang, Yang, Ip and Wang, 2010) from its abstract: a ring swarm with local search and random
/// immigrants. All defaults are guesses, and it falls short of the published results.
/// </summary>
public sealed record Sompso : Algorithm
{
    /// <inheritdoc/>
    public override string Name => "sompso";

    /// <inheritdoc/>
    public override string Description => "A reconstruction of SOMPSO, a ring swarm with local search and immigrants (Wang et al.)";

    /// <summary>The number of particles.</summary>
    public int Population { get; init; } = 100;

    /// <summary>The particles that get a local search.</summary>
    public SompsoSearchers Searchers { get; init; } = SompsoSearchers.LocalBests;

    /// <summary>σ, the scale of the local search, in percent of each variable's range.</summary>
    public double NclsSigma { get; init; } = 0.5;

    /// <summary>The moves of each local search.</summary>
    public int Steps { get; init; } = 5;

    /// <summary>The neighbours on each side that are replaced along with the worst particle.</summary>
    public int ImmigrantRadius { get; init; } = 1;

    /// <summary>Whether immigrants and the other particles are kept from guiding each other.</summary>
    public bool ProtectImmigrants { get; init; } = true;

    /// <summary>Whether the worst particle is judged by its position rather than its personal best.</summary>
    public bool WorstByPosition { get; init; }

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        Setting.Whole("population", "Number of particles", Population, 3, 10_000, v => this with { Population = v }),
        Setting.Choice("searchers", "Particles that get a local search", Searchers, v => this with { Searchers = v }),
        Setting.Positive("ncls-sigma", "Scale of the local search", NclsSigma, 100, v => this with { NclsSigma = v }),
        Setting.Whole("steps", "Moves of each local search", Steps, 0, 1000, v => this with { Steps = v }),
        Setting.Whole("immigrant-radius", "Neighbours on each side that are replaced with the worst particle",
            ImmigrantRadius, 0, 1000, v => this with { ImmigrantRadius = v }),
        Setting.Switch("protect-immigrants", "Keep immigrants and the others from guiding each other",
            ProtectImmigrants, v => this with { ProtectImmigrants = v }),
        Setting.Switch("worst-by-position", "Judge the worst particle by its position, not its best",
            WorstByPosition, v => this with { WorstByPosition = v }),
    ];

    /// <inheritdoc/>
    public override void Validate()
    {
        base.Validate();
        Require.InRange(Population, (2 * ImmigrantRadius) + 1, int.MaxValue,
            $"With immigrant-radius = {ImmigrantRadius}, option 'population'");
    }

    /// <inheritdoc/>
    public override Optimizer CreateOptimizer(OptimizerContext context) => new SompsoOptimizer(this, context);
}
