using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Peers;

/// <summary>The main loop of AmQSO.</summary>
internal sealed class AmqsoOptimizer : PeerOptimizer
{
    private readonly Amqso _options;
    private readonly Group _all;

    /// <summary>The trackers, oldest first, and then the free swarm.</summary>
    private readonly TrackingSwarms<TrackingSwarm> _swarms;

    public AmqsoOptimizer(Amqso options, OptimizerContext context)
        : base(context)
    {
        (_options, _all) = (options, Group.OfFirst(options.Population));
        _swarms = new(() => new TrackingSwarm(options.Population, Dimension, Random), options.MaxTrackers + 1, options.Shift);
    }

    private TrackingSwarm Free => _swarms[^1];

    public override IEnumerable<Batch> Start(Batch guesses)
    {
        // Each guess gets a tracker, since a swarm keeps only one peak.
        int trackers = Math.Min(guesses.Count, _options.MaxTrackers);
        for (int g = 0; g <= trackers; g++)
        {
            yield return AddFreeSwarm();
            Free.Accept(Trials);
            if (g < trackers)
            {
                Free.Adopt(0, guesses.Point(g), guesses.Value(g));
            }
        }
    }

    public override IEnumerable<Batch> Search()
    {
        while (true)
        {
            NoteSettledSwarms();
            TrackingSwarm best = Subswarm.BestOf(_swarms);
            while (Probe(best.Particles, best.Leader) is { } probe)
            {
                yield return probe;
            }

            foreach (TrackingSwarm swarm in _swarms)
            {
                yield return swarm.Fly(Trials);
                swarm.Accept(Trials);
            }

            double radius = Exclusion.Radius(_swarms.Count, Dimension);
            for (int older = 0; older < _swarms.Count; older++)
            {
                if (_swarms.FreeLosesTo(older, radius))
                {
                    Free.Restart();
                    yield return Free.Particles.Positions(Trials);
                    Free.Accept(Trials);
                }
            }

            _swarms.DeleteMarked();
            if (Free.BestValue != Score.Failed && Free.Particles.Spread(_all.Span) < radius)
            {
                yield return AddFreeSwarm();
                Free.Accept(Trials);
            }
        }
    }

    protected override IEnumerable<Batch> Refresh()
    {
        _swarms.DeleteMarked();
        _swarms.MeasureShift(Free);
        foreach (TrackingSwarm swarm in _swarms)
        {
            if (swarm != Free)
            {
                swarm.SpreadAroundBest(_swarms.Shift);
            }

            yield return swarm.Particles.Positions(Trials);
            swarm.AcceptAsBests(Trials);
        }
    }

    protected override void ReportCandidates(OptimaReport report) => Subswarm.ReportCandidates(_swarms, report);

    /// <summary>The swarm that was free until now thereby becomes a tracker.</summary>
    private Batch AddFreeSwarm() => _swarms.AddFresh().Particles.Positions(Trials);

    private void NoteSettledSwarms()
    {
        Settled.Renew();
        foreach (TrackingSwarm swarm in _swarms)
        {
            Settled.Offer(swarm.Particles, swarm.Leader, _all.Span);
        }
    }
}
