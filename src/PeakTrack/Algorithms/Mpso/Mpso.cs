using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Mpso;

namespace PeakTrack;

/// <summary>Which moves MPSO's local search makes.</summary>
public enum LocalSearchOperator
{
    /// <summary>RWDE while the particle is on its personal best, NCLS otherwise (Fig. 5).</summary>
    Adaptive,

    /// <summary>Non-deterministic cognition-based local search (Fig. 3).</summary>
    Ncls,

    /// <summary>Random walk with direction exploitation (Fig. 4).</summary>
    Rwde,

    /// <summary>No local search: the paper's LPSO.</summary>
    None,
}

/// <summary>
/// The memetic particle swarm of Wang, Yang, Ip and Wang. The defaults are the paper's; distances are in percent of each
/// variable's range.
/// </summary>
public sealed record Mpso : Algorithm
{
    /// <inheritdoc/>
    public override string Name => "mpso";

    /// <inheritdoc/>
    public override string Description => "Memetic particle swarm with ring speciation and local search (Wang, Yang, Ip and Wang)";

    /// <inheritdoc/>
    public override int Revision => 2;

    /// <summary>The number of particles.</summary>
    public int Population { get; init; } = 50;

    /// <summary>ω, the share of its velocity that a particle keeps.</summary>
    public double Inertia { get; init; } = 0.72984;

    /// <summary>c1, the pull of a particle's own best.</summary>
    public double Cognitive { get; init; } = 1.4962;

    /// <summary>c2, the pull of its species' seed.</summary>
    public double Social { get; init; } = 1.4962;

    /// <summary>V_MAX, the limit of each velocity component.</summary>
    public double MaxSpeed { get; init; } = 100;

    /// <summary>
    /// The limit of a new or re-initialized particle's random velocity components. The paper's only limit is V_MAX.
    /// </summary>
    public double FreshSpeed { get; init; } = 100;

    /// <summary>Whether the worse of two full species within r0 is re-initialized. The paper has no such rule.</summary>
    public bool DissolveRivals { get; init; } = true;

    /// <summary>r_s, the ring neighbours on each side of a seed.</summary>
    public int RingRadius { get; init; } = 2;

    /// <summary>r0, the least distance between seeds.</summary>
    public double SpeciesRadius { get; init; } = 10;

    /// <summary>r1: closer than this to its personal best, a seed uses RWDE.</summary>
    public double SwitchRadius { get; init; } = 0.01;

    /// <summary>r2: a species with a lower diversity has converged.</summary>
    public double ConvergenceRadius { get; init; } = 1e-4;

    /// <summary>The most optima that the memory holds; the worst gives way.</summary>
    public int MemorySize { get; init; } = 250;

    /// <summary>The moves of the local search.</summary>
    public LocalSearchOperator Operator { get; init; } = LocalSearchOperator.Adaptive;

    /// <summary>Whether p_ls follows Eq. 4, or stays at its maximum.</summary>
    public bool AdaptProbability { get; init; } = true;

    /// <summary>The least p_ls.</summary>
    public double MinProbability { get; init; } = 0.1;

    /// <summary>The greatest p_ls, and the first.</summary>
    public double MaxProbability { get; init; } = 1;

    /// <summary>α, the factor by which p_ls changes.</summary>
    public double Alpha { get; init; } = 0.5;

    /// <summary>Whether n_ls follows Eqs. 5 and 6, or stays at its maximum.</summary>
    public bool AdaptSteps { get; init; } = true;

    /// <summary>The least n_ls.</summary>
    public int MinSteps { get; init; } = 1;

    /// <summary>The greatest n_ls, and the first.</summary>
    public int MaxSteps { get; init; } = 5;

    /// <summary>β, the factor by which n_ls changes.</summary>
    public double Beta { get; init; } = 0.2;

    /// <summary>δ, the share of successful moves above which n_ls grows.</summary>
    public double Delta { get; init; } = 0.5;

    /// <summary>σ, the blur of the personal best in NCLS.</summary>
    public double NclsSigma { get; init; } = 0.1;

    /// <summary>The limit of each component of v′ in NCLS.</summary>
    public double NclsSpeed { get; init; } = 0.1;

    /// <summary>λ, the first step length of RWDE.</summary>
    public double RwdeStep { get; init; } = 0.5;

    /// <summary>The limit of a random push to each velocity component at a change. The paper has none.</summary>
    public double Nudge { get; init; }

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        Setting.Whole("population", "Number of particles", Population, 3, 10_000, v => this with { Population = v }),
        Setting.Number("inertia", "Share of its velocity that a particle keeps (omega)",
            Inertia, 0, 1, v => this with { Inertia = v }),
        Setting.Number("c1", "Pull of a particle's own best", Cognitive, 0, 4, v => this with { Cognitive = v }),
        Setting.Number("c2", "Pull of the species' seed", Social, 0, 4, v => this with { Social = v }),
        Setting.Positive("max-speed", "Limit of each velocity component", MaxSpeed, 100, v => this with { MaxSpeed = v }),
        Setting.Whole("rs", "Ring neighbours on each side of a seed", RingRadius, 1, 1000, v => this with { RingRadius = v }),
        Setting.Positive("r0", "Least distance between seeds", SpeciesRadius, 1000, v => this with { SpeciesRadius = v }),
        Setting.Number("r1", "Distance to its best below which a seed uses RWDE",
            SwitchRadius, 0, 100, v => this with { SwitchRadius = v }),
        Setting.Number("r2", "Diversity below which a species has converged",
            ConvergenceRadius, 0, 100, v => this with { ConvergenceRadius = v }),
        Setting.Whole("memory", "Most optima remembered", MemorySize, 1, 10_000, v => this with { MemorySize = v }),
        Setting.Choice("operator", "Moves of the local search", Operator, v => this with { Operator = v }),
        Setting.Switch("adapt-probability", "Adapt the probability of local search (Eq. 4)",
            AdaptProbability, v => this with { AdaptProbability = v }),
        Setting.Number("min-probability", "Least probability of local search",
            MinProbability, 0, 1, v => this with { MinProbability = v }),
        Setting.Number("max-probability", "Greatest and first probability of local search",
            MaxProbability, 0, 1, v => this with { MaxProbability = v }),
        Setting.Positive("alpha", "Factor by which the probability changes", Alpha, 1, v => this with { Alpha = v }),
        Setting.Switch("adapt-steps", "Adapt the number of local moves (Eqs. 5 and 6)", AdaptSteps, v => this with { AdaptSteps = v }),
        Setting.Whole("min-steps", "Least number of local moves", MinSteps, 1, 1000, v => this with { MinSteps = v }),
        Setting.Whole("max-steps", "Greatest and first number of local moves", MaxSteps, 1, 1000, v => this with { MaxSteps = v }),
        Setting.Positive("beta", "Factor by which the number of moves changes", Beta, 1, v => this with { Beta = v }),
        Setting.Number("delta", "Success rate above which the number of moves grows", Delta, 0, 1, v => this with { Delta = v }),
        Setting.Number("ncls-sigma", "Blur of the personal best in NCLS", NclsSigma, 0, 100, v => this with { NclsSigma = v }),
        Setting.Number("ncls-speed", "Limit of the random velocity in NCLS", NclsSpeed, 0, 100, v => this with { NclsSpeed = v }),
        Setting.Positive("rwde-step", "First step length of RWDE (lambda)", RwdeStep, 100, v => this with { RwdeStep = v }),
        Setting.Number("nudge", "Random push to velocities at a change (not in the paper)",
            Nudge, 0, 100, v => this with { Nudge = v }),
        Setting.Number("fresh-speed", "Limit of a new or re-initialized particle's random velocity",
            FreshSpeed, 0, 100, v => this with { FreshSpeed = v }),
        Setting.Switch("dissolve-rivals", "Restart the worse of two full species within r0 (not in the paper)",
            DissolveRivals, v => this with { DissolveRivals = v }),
    ];

    /// <inheritdoc/>
    public override void Validate()
    {
        base.Validate();
        Require.InRange(Population, (2 * RingRadius) + 1, int.MaxValue, $"With rs = {RingRadius}, option 'population'");
        Require.InRange(MinSteps, 1, MaxSteps, $"With max-steps = {MaxSteps}, option 'min-steps'");
        if (MinProbability > MaxProbability)
        {
            throw new InputException($"Option 'min-probability' must be at most max-probability = {Text.Of(MaxProbability)}, "
                + $"but is {Text.Of(MinProbability)}.");
        }
    }

    /// <inheritdoc/>
    public override Optimizer CreateOptimizer(OptimizerContext context) => new MpsoOptimizer(this, context);
}
