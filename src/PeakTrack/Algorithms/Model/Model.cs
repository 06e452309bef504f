using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Model;

namespace PeakTrack;

/// <summary>
/// The algorithm for few evaluations and for live machines. It keeps a Gaussian process over space and time, which learns the
/// length scales, the noise, and how fast the function changes.
/// </summary>
public sealed record Model : Algorithm
{
    /// <inheritdoc/>
    public override string Name => "model";

    /// <inheritdoc/>
    public override string Description => "A probabilistic model over space and time, for few evaluations and live machines";

    /// <inheritdoc/>
    public override int Revision => 2;

    /// <inheritdoc/>
    public override int MaxVariables => 30;

    /// <inheritdoc/>
    public override bool CanRunLive => true;

    internal override bool CanPause => true;

    internal override bool CanUseConditions => true;

    internal Ablation<Mechanism> Without { get; init; }

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
        [Without.ToSetting(v => this with { Without = v })];

    /// <inheritdoc/>
    public override Optimizer CreateOptimizer(OptimizerContext context) => ModelOptimizer.Create(Without, context);
}
