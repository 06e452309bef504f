using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>The main loop of AMP-PSO.</summary>
internal sealed class AmpPsoOptimizer : PeerOptimizer
{
    /// <summary>The trials around a swarm's best in each iteration.</summary>
    private const int BrownianTrials = 2;

    /// <summary>The scale of the Cauchy leap that frees a stagnant swarm.</summary>
    private const double LeapScale = BoxSize / 10;

    /// <summary>The share of the box's diagonal below which the swarms' mean radius counts as converged.</summary>
    private const double ConvergedShare = 0.005;

    /// <summary>EDOLAB's bracket puts the inertia on the accelerations too.</summary>
    private static readonly Motion Flight = new(0.7298, 0.7298 * 1.496, 0.7298 * 1.496, double.MaxValue);

    private readonly AmpPso _options;
    private readonly Swarm _swarm;
    private readonly Colonies _colonies;
    private readonly PopulationTarget _target;
    private readonly double _converged;

    public AmpPsoOptimizer(AmpPso options, OptimizerContext context)
        : base(context)
    {
        (_options, _swarm) = (options, new Swarm(Math.Max(options.Population, options.MaxPopulation), Dimension, Random));
        (_colonies, _target) = (new Colonies(_swarm), new PopulationTarget(options, Random));
        _converged = ConvergedShare * BoxSize * Math.Sqrt(Dimension);
    }

    public override IEnumerable<Batch> Start(Batch guesses)
    {
        Group first = _colonies.Waiting;
        _colonies.GrowTo(_options.Population);
        yield return _swarm.Positions(first.Span, Trials);
        _swarm.Accept(first.Span, Trials);
        for (int g = 0; g < Math.Min(guesses.Count, first.Count); g++)
        {
            _swarm.Place(first[g], guesses.Point(g), guesses.Value(g));
        }

        _colonies.ClusterWaiting();
    }

    public override IEnumerable<Batch> Search()
    {
        while (true)
        {
            NoteSettledColonies();
            while (Probe(_swarm, _colonies.Best!.Leader) is { } probe)
            {
                yield return probe;
            }

            foreach (Colony colony in _colonies)
            {
                if (!colony.IsHibernating)
                {
                    yield return Fly(colony);
                    colony.Accept(Trials);
                    colony.MeasureRadius();
                }

                if (colony.IsStagnant)
                {
                    yield return Leap(colony.Leader);
                    colony.AcceptLeap(Trials.Value(0));
                }

                for (int trial = 0; trial < BrownianTrials && !colony.IsStagnant; trial++)
                {
                    _swarm.JumpNormally(colony.Leader, _swarm.Best(colony.Leader), colony.Radius, Random);
                    yield return Trials.Only(_swarm.Position(colony.Leader));
                    _swarm.Accept(colony.Leader, Trials.Value(0));
                }

                colony.HibernateIfConverged();
            }

            JudgeStagnation();
            _colonies.Exclude();
            if (_colonies.MeanRadius(withStagnant: false) < _converged)
            {
                int old = _colonies.Count;
                WakeAndGrow();
                for (int c = old; c < _colonies.Count; c++)
                {
                    yield return _swarm.Positions(_colonies[c].Members.Span, Trials);
                    AcceptAsBests(_colonies[c]);
                }
            }
        }
    }

    protected override IEnumerable<Batch> Refresh()
    {
        foreach (Colony colony in _colonies)
        {
            yield return _swarm.Positions(colony.Members.Span, Trials);
            AcceptAsBests(colony);
            foreach (int i in colony.Members)
            {
                Random.FillUniform(_swarm.Velocity(i), -1, 1);
            }
        }
    }

    protected override void ReportCandidates(OptimaReport report)
    {
        foreach (Colony colony in _colonies)
        {
            _swarm.ReportCandidates(colony.Members.Span, report);
        }
    }

    private Batch Fly(Colony colony)
    {
        foreach (int i in colony.Members)
        {
            _swarm.Follow(i, colony.Leader, Flight);
        }

        return _swarm.Positions(colony.Members.Span, Trials);
    }

    private Batch Leap(int particle)
    {
        Span<double> x = _swarm.Position(particle), p = _swarm.Best(particle);
        for (int j = 0; j < x.Length; j++)
        {
            // The ratio of two normal numbers is a Cauchy number.
            x[j] = Geometry.Clamp(p[j] + (LeapScale * Random.Normal() / Random.Normal()));
        }

        return Trials.Only(x);
    }

    private void AcceptAsBests(Colony colony)
    {
        foreach (int i in colony.Members)
        {
            _swarm.BestValues[i] = Score.Failed;
        }

        colony.Accept(Trials);
    }

    private void JudgeStagnation()
    {
        double wide = Math.Max(_converged, _colonies.MeanRadius(withStagnant: true));
        foreach (Colony colony in _colonies)
        {
            colony.JudgeStagnation(wide);
        }
    }

    private void WakeAndGrow()
    {
        _colonies.ForEach(colony => colony.IsHibernating = false);
        if (_colonies.GrowTo(_target.Adjust(_colonies.Count, _colonies.Living)))
        {
            _colonies.ClusterWaiting();
        }
    }

    private void NoteSettledColonies()
    {
        Settled.Renew();
        foreach (Colony colony in _colonies)
        {
            Settled.Offer(_swarm, colony.Leader, colony.Members.Span);
        }
    }
}
