using PeakTrack.Algorithms;
using PeakTrack.Lab.Peers;

namespace PeakTrack.Lab;

/// <summary>
/// The multi-population CMA-ES of Yazdani, Omidvar, Branke, Nguyen and Yao, without their decomposition of the variables: one
/// free instance seeks new peaks, and each that converges stays to track its own. Distances are in percent of each range.
/// </summary>
public sealed record Mcmaes : Algorithm
{
    /// <inheritdoc/>
    public override string Name => "mcmaes";

    /// <inheritdoc/>
    public override string Description => "One CMA-ES for each peak, and one that seeks new peaks (Yazdani et al., as in EDOLAB)";

    /// <summary>λ, the samples in each generation of an instance. The better half, rounded down, are recombined.</summary>
    public int Population { get; init; } = 5;

    /// <summary>The most tracking instances; the worst gives way. The published algorithm has no limit.</summary>
    public int MaxTrackers { get; init; } = 500;

    /// <summary>How far a peak is taken to move at a change, until that has been measured.</summary>
    public double Shift { get; init; } = 1;

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        Setting.Whole("population", "Samples in each generation (lambda)", Population, 2, 1000,
            v => this with { Population = v }),
        Setting.Whole("max-trackers", "Most instances that track a peak", MaxTrackers, 1, 10_000,
            v => this with { MaxTrackers = v }),
        Setting.Positive("shift", "Move of a peak, until it has been measured", Shift, 100, v => this with { Shift = v }),
    ];

    /// <inheritdoc/>
    public override Optimizer CreateOptimizer(OptimizerContext context) => new McmaesOptimizer(this, context);
}
