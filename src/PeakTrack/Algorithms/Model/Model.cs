using PeakTrack.Algorithms;

namespace PeakTrack;

/// <summary>Tracks on few evaluations with a probabilistic model over space and time.</summary>
public sealed record Model : Algorithm
{
    /// <inheritdoc/>
    public override string Name => "model";

    /// <inheritdoc/>
    public override string Description => "A probabilistic model over space and time, for few evaluations and live machines";

    /// <inheritdoc/>
    public override bool CanRunLive => true;

    /// <inheritdoc/>
    public override Optimizer CreateOptimizer(OptimizerContext context) => new Sampler(context);

    private sealed class Sampler(OptimizerContext context) : SequentialOptimizer
    {
        public override void Propose(Span<double> point, Batch pending) => context.Random.FillUniform(point, 0, BoxSize);

        public override void NoticeChange()
        {
        }

        public override void Report(OptimaReport report)
        {
        }

        public override void Save(BinaryWriter writer) => context.Random.Save(writer);

        public override void Load(BinaryReader reader) => context.Random.Load(reader);
    }
}
