using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>What all comparison algorithms do alike: detect changes and report.</summary>
internal abstract class PeerOptimizer(OptimizerContext context) : Optimizer
{
    protected int Dimension { get; } = context.Dimension;

    protected RandomSource Random { get; } = context.Random;

    /// <summary>The one batch that the optimizer fills and yields.</summary>
    protected Batch Trials { get; } = new(context.Dimension);

    protected ChangeDetector Detector { get; } = new(context);

    /// <summary>To be renewed at the start of each iteration, which also brings it up to date after a reaction.</summary>
    protected SettledOptima Settled { get; } = new(context.Dimension);

    public sealed override IEnumerable<Batch> React()
    {
        Detector.Reset();
        Settled.NoteChange();
        return Refresh();
    }

    public sealed override void Report(OptimaReport report)
    {
        Settled.Report(report);
        ReportCandidates(report);
        Detector.Report(report);
    }

    /// <summary>The algorithm's reaction to a change.</summary>
    protected abstract IEnumerable<Batch> Refresh();

    protected abstract void ReportCandidates(OptimaReport report);

    /// <summary>The next batch of a check for change on the best of a swarm, or null when the check is over.</summary>
    protected Batch? Probe(Swarm swarm, int leader) => Detector.Probe(swarm.Best(leader), swarm.BestValues[leader]);
}
