using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Mpso;

namespace PeakTrack.Lab.Peers;

/// <summary>What the SOMPSO reconstruction adds to each iteration of the ring swarm: local search, then immigrants.</summary>
internal sealed class SompsoOptimizer : RingPsoOptimizer
{
    private readonly Sompso _options;
    private readonly Immigration _immigration;
    private readonly LocalWalk[] _walks;
    private int _walking;

    public SompsoOptimizer(Sompso options, OptimizerContext context)
        : base(options.Population, context)
    {
        _options = options;
        _immigration = new Immigration(options, Swarm, Ring, Random);

        // Its "fuzzy cognition" search is taken to be MPSO's NCLS, which is by the same authors.
        Mpso ncls = new()
        {
            Operator = LocalSearchOperator.Ncls,
            NclsSigma = options.NclsSigma,
            NclsSpeed = options.NclsSigma,
            Inertia = Flight.Inertia,
            Cognitive = Flight.Cognitive,
        };
        _walks = [.. Enumerable.Range(0, Swarm.Count).Select(_ => new LocalWalk(ncls, Swarm, Random))];
    }

    /// <summary>The walks are independent, so their k-th moves form one batch. The immigrants form the last.</summary>
    protected override Batch? AfterFlight(int step)
    {
        if (step > _options.Steps)
        {
            Swarm.Accept(_immigration.Newcomers.Span, Trials);
            return null;
        }

        if (step == 0)
        {
            BeginWalks();
        }
        else
        {
            AcceptMoves();
        }

        if (step < _options.Steps)
        {
            return ProposeMoves();
        }

        _immigration.ReplaceWorst();
        return Swarm.Positions(_immigration.Newcomers.Span, Trials);
    }

    private void BeginWalks()
    {
        int leader = Swarm.Leader;
        _walking = 0;
        for (int i = 0; i < Swarm.Count; i++)
        {
            bool chosen = _options.Searchers switch
            {
                SompsoSearchers.LocalBests => Ring.IsLocalBest(i),
                SompsoSearchers.Best => i == leader,
                _ => true,
            };
            if (chosen && Swarm.BestValues[i] != Score.Failed)
            {
                _walks[_walking++].Begin(i);
            }
        }
    }

    private Batch ProposeMoves()
    {
        Trials.Clear();
        for (int w = 0; w < _walking; w++)
        {
            _walks[w].Propose(Trials.Add());
        }

        return Trials;
    }

    private void AcceptMoves()
    {
        for (int w = 0; w < _walking; w++)
        {
            _walks[w].Accept(Trials.Point(w), Trials.Value(w));
        }
    }
}
