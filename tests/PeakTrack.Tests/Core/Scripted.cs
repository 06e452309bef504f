using PeakTrack.Algorithms;

namespace PeakTrack.Tests;

/// <summary>An algorithm that samples at random and reports what a test tells it to, in the optimizers' box.</summary>
internal sealed record Scripted(Action<OptimaReport> Reports) : Algorithm
{
    public override string Name => "scripted";

    public override string Description => "For tests";

    public override Optimizer CreateOptimizer(OptimizerContext context) => new Sampler(context, Reports);

    private sealed class Sampler(OptimizerContext context, Action<OptimaReport> reports) : Optimizer
    {
        private readonly Batch _batch = new(context.Dimension);
        private bool _started;

        public override IEnumerable<Batch> Start(Batch guesses)
        {
            yield return Sample();
            _started = true;
        }

        public override IEnumerable<Batch> Search()
        {
            while (true)
            {
                OptimaChanged();
                yield return Sample();
            }
        }

        public override IEnumerable<Batch> React() => [];

        public override void Report(OptimaReport report)
        {
            Assert.True(_started, "Report was called before Start had ended.");
            reports(report);
        }

        private Batch Sample()
        {
            _batch.Clear();
            context.Random.FillUniform(_batch.Add(), 0, BoxSize);
            return _batch;
        }
    }
}
