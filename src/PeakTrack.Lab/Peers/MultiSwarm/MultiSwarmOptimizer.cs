using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Peers;

/// <summary>The main loop of mQSO and mCPSO.</summary>
internal sealed class MultiSwarmOptimizer : PeerOptimizer
{
    private readonly MultiSwarm _options;
    private readonly Group _all, _neutrals;

    /// <summary>Both r_excl and r_conv.</summary>
    private readonly double _radius;

    private readonly double _cloud;

    /// <summary>The swarm whose turn it is. It outlasts a change, so that frequent changes starve no swarm.</summary>
    private int _turn;

    public MultiSwarmOptimizer(MultiSwarm options, OptimizerContext context)
        : base(context)
    {
        (_options, _all, _neutrals) = (options, Group.OfFirst(options.Population), Group.OfFirst(options.Neutrals));
        _radius = Exclusion.Radius(options.AssumedPeaks > 0 ? options.AssumedPeaks : options.Swarms, Dimension);
        _cloud = options.Cloud;
        Swarms = [.. Enumerable.Range(0, options.Swarms).Select(_ => new Subswarm(options.Population, Dimension, Random))];
    }

    public List<Subswarm> Swarms { get; }

    public override IEnumerable<Batch> Start(Batch guesses)
    {
        foreach (Subswarm swarm in Swarms)
        {
            yield return Scatter(swarm);
            swarm.Accept(Trials);
        }

        for (int g = 0; g < Math.Min(guesses.Count, Swarms.Count * _options.Population); g++)
        {
            Swarms[g % Swarms.Count].Adopt(g / Swarms.Count, guesses.Point(g), guesses.Value(g));
        }
    }

    public override IEnumerable<Batch> Search()
    {
        while (true)
        {
            NoteSettledSwarms();
            for (; _turn < Swarms.Count; _turn++)
            {
                Subswarm swarm = Swarms[_turn], best = Subswarm.BestOf(Swarms);
                while (Probe(best.Particles, best.Leader) is { } probe)
                {
                    yield return probe;
                }

                if (swarm.IsMarked)
                {
                    yield return Scatter(swarm);
                    swarm.Accept(Trials);
                    continue;
                }

                for (int i = 0; i < _options.Population; i++)
                {
                    yield return Move(swarm, i);
                    swarm.Accept(i, Trials.Value(0));
                }
            }

            MarkSwarms();
            _turn = 0;
        }
    }

    /// <summary>Anti-convergence, then exclusion. A swarm that has seen only failures restarts too.</summary>
    public void MarkSwarms()
    {
        bool allConverged = _options.AntiConvergence;
        foreach (Subswarm swarm in Swarms)
        {
            swarm.IsMarked = swarm.BestValue == Score.Failed;
            allConverged = allConverged && swarm.Particles.Spread(_neutrals.Span) < _radius;
        }

        // A lone swarm is also the best, and restarting it would throw away all that is known.
        if (allConverged && Swarms.Count > 1)
        {
            Subswarm.WorstOf(Swarms).IsMarked = true;
        }

        for (int a = 0; a < Swarms.Count; a++)
        {
            for (int b = a + 1; b < Swarms.Count && !Swarms[a].IsMarked; b++)
            {
                if (!Swarms[b].IsMarked && Exclusion.Loser(Swarms[a], Swarms[b], _radius) is { } loser)
                {
                    loser.IsMarked = true;
                }
            }
        }
    }

    protected override IEnumerable<Batch> Refresh()
    {
        foreach (Subswarm swarm in Swarms)
        {
            yield return swarm.Particles.Bests(Trials);
            swarm.RevalueBests(Trials);
            swarm.IsMarked = false;
        }
    }

    protected override void ReportCandidates(OptimaReport report)
    {
        foreach (Subswarm swarm in Swarms)
        {
            swarm.Particles.ReportCandidates(report);
        }
    }

    private Batch Scatter(Subswarm swarm)
    {
        swarm.Particles.ScatterAll(SwarmMoves.FreshSpeed, Random);
        return swarm.Particles.Positions(Trials);
    }

    private Batch Move(Subswarm swarm, int i)
    {
        if (i < _neutrals.Count)
        {
            swarm.Particles.Follow(i, swarm.Leader, SwarmMoves.Constricted);
        }
        else
        {
            _options.MoveInCloud(swarm.Particles, i, swarm.Best, _cloud, Random);
        }

        return Trials.Only(swarm.Particles.Position(i));
    }

    private void NoteSettledSwarms()
    {
        Settled.Renew();
        foreach (Subswarm swarm in Swarms)
        {
            if (!swarm.IsMarked)
            {
                Settled.Offer(swarm.Particles, swarm.Leader, _all.Span);
            }
        }
    }
}
