using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Adaptive;

namespace PeakTrack;

/// <summary>
/// The algorithm for many evaluations. It keeps a local search on each optimum, by models where they predict and by samples
/// where not, spends each evaluation where it is likely to pay, and learns the shift, the period and the noise by itself.
/// </summary>
public sealed record Adaptive : Algorithm
{
    /// <inheritdoc/>
    public override string Name => "adaptive";

    /// <inheritdoc/>
    public override string Description => "An archive of optima, each with a local search by models or samples; needs no tuning";

    /// <inheritdoc/>
    public override int Revision => 4;

    /// <summary>The most optima that are followed; beyond it, the worst gives way.</summary>
    public int MaxOptima { get; init; } = 300;

    internal Ablation<Mechanism> Without { get; init; }

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        Setting.Whole("max-optima", "Most optima followed", MaxOptima, 1, 10_000, v => this with { MaxOptima = v }),
        Without.ToSetting(v => this with { Without = v }),
    ];

    /// <inheritdoc/>
    public override Optimizer CreateOptimizer(OptimizerContext context) => new AdaptiveOptimizer(this, context);
}
