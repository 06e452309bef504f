using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>The main loop of AmQSO.</summary>
internal sealed class AmqsoOptimizer : PeerOptimizer
{
    private readonly Amqso _options;
    private readonly Group _all;
    private readonly Stack<TrackingSwarm> _spare = [];

    /// <summary>The trackers, oldest first, and then the free swarm.</summary>
    private readonly List<TrackingSwarm> _swarms = [];

    public AmqsoOptimizer(Amqso options, OptimizerContext context)
        : base(context) => (_options, _all, Shift) = (options, Group.OfFirst(options.Population), options.Shift);

    /// <summary>The estimate of how far a peak moves at a change.</summary>
    public double Shift { get; private set; }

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
                yield return Fly(swarm);
                swarm.Accept(Trials);
            }

            double radius = Exclusion.Radius(_swarms.Count, Dimension);
            for (int a = 0; a < _swarms.Count; a++)
            {
                for (int b = a + 1; b < _swarms.Count; b++)
                {
                    TrackingSwarm? loser = Exclusion.Loser(_swarms[a], _swarms[b], radius);
                    if (loser == Free)
                    {
                        Free.Restart();
                        yield return Free.Particles.Positions(Trials);
                        Free.Accept(Trials);
                    }
                    else if (loser is not null)
                    {
                        loser.IsMarked = true;
                    }
                }
            }

            DeleteMarkedTrackers();
            if (Free.BestValue != Score.Failed && Free.Particles.Spread(_all.Span) < radius)
            {
                yield return AddFreeSwarm();
                Free.Accept(Trials);
            }
        }
    }

    protected override IEnumerable<Batch> Refresh()
    {
        DeleteMarkedTrackers();
        foreach (TrackingSwarm swarm in _swarms)
        {
            if (swarm != Free)
            {
                swarm.MeasureShift();
            }

            swarm.RememberBest();
        }

        Shift = TrackingSwarm.MeanShift(_swarms) ?? Shift;
        foreach (TrackingSwarm swarm in _swarms)
        {
            for (int i = 0; i < _all.Count && swarm != Free; i++)
            {
                swarm.Particles.JumpIntoCube(i, swarm.Best, i == 0 ? 0 : Shift, Random);
            }

            yield return swarm.Particles.Positions(Trials);
            swarm.Particles.ForgetBests();
            swarm.Accept(Trials);
        }
    }

    protected override void ReportCandidates(OptimaReport report)
    {
        foreach (TrackingSwarm swarm in _swarms)
        {
            swarm.Particles.ReportCandidates(report);
        }
    }

    private Batch Fly(TrackingSwarm swarm)
    {
        foreach (int i in _all)
        {
            swarm.Particles.Follow(i, swarm.Leader, Motion.Constricted);
        }

        return swarm.Particles.Positions(Trials);
    }

    /// <summary>The swarm that was free until now thereby becomes a tracker.</summary>
    private Batch AddFreeSwarm()
    {
        if (_swarms.Count > _options.MaxTrackers)
        {
            Subswarm.WorstOf(_swarms).IsMarked = true;
            DeleteMarkedTrackers();
        }

        _swarms.Add(_spare.Count > 0 ? _spare.Pop() : new TrackingSwarm(_options.Population, Dimension, Random));
        Free.Restart();
        return Free.Particles.Positions(Trials);
    }

    private void DeleteMarkedTrackers()
    {
        for (int s = _swarms.Count - 1; s >= 0; s--)
        {
            if (_swarms[s].IsMarked)
            {
                _spare.Push(_swarms[s]);
                _swarms.RemoveAt(s);
            }
        }
    }

    private void NoteSettledSwarms()
    {
        Settled.Renew();
        foreach (TrackingSwarm swarm in _swarms)
        {
            Settled.Offer(swarm.Particles, swarm.Leader, _all.Span);
        }
    }
}
