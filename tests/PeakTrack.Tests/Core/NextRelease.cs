using PeakTrack.Algorithms;

namespace PeakTrack.Tests;

/// <summary>An algorithm after an upgrade: the same name, but other random numbers.</summary>
internal sealed record NextRelease(Algorithm Former) : Algorithm
{
    public override string Name => Former.Name;

    public override string Description => "For tests";

    /// <summary>The size of each batch of observations that an optimizer was given.</summary>
    public List<int> Heard { get; } = [];

    public override Optimizer CreateOptimizer(OptimizerContext context) =>
        new Counting(Former.CreateOptimizer(context with { Random = context.Random.Fork(1) }), Heard);

    private sealed class Counting(Optimizer inner, List<int> heard) : Optimizer
    {
        public override IEnumerable<Batch> Start(Batch guesses) => inner.Start(guesses);

        public override IEnumerable<Batch> Search() => inner.Search();

        public override IEnumerable<Batch> React() => inner.React();

        public override void Report(OptimaReport report) => inner.Report(report);

        public override void TakeObservations(Batch observations)
        {
            heard.Add(observations.Count);
            inner.TakeObservations(observations);
        }
    }
}
