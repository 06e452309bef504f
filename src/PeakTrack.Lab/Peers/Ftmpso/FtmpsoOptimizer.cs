using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>The main loop of FTMPSO.</summary>
internal sealed class FtmpsoOptimizer : PeerOptimizer
{
    /// <summary>In shifts: the first reach of the local search, and the spread and speed of a tracker after a change.</summary>
    private const double FirstCloud = 0.2, Spread = 0.5;

    /// <summary>Each iteration shrinks the cloud by a factor between this and 1.</summary>
    private const double LeastShrink = 0.8;

    private readonly Ftmpso _options;
    private readonly Finder _finder;
    private readonly TrackingSwarms<SleepingSwarm> _trackers;
    private readonly Group _members;
    private double _cloud;

    public FtmpsoOptimizer(Ftmpso options, OptimizerContext context)
        : base(context)
    {
        (_options, _finder) = (options, new Finder(options.Population, Dimension, Random));
        _members = Group.OfFirst(Math.Min(options.TrackerSize, options.Population));
        _trackers = new(() => new SleepingSwarm(_members.Count, Dimension, Random), options.MaxTrackers, options.Shift);
        _cloud = FirstCloud * options.Shift;
    }

    private double ExclusionRadius => Exclusion.Radius(_trackers.Count, Dimension);

    public override IEnumerable<Batch> Start(Batch guesses)
    {
        for (int g = 0; g < Math.Min(guesses.Count, _options.MaxTrackers); g++)
        {
            SleepingSwarm tracker = _trackers.AddFresh();
            yield return tracker.Particles.Positions(Trials);
            tracker.Accept(Trials);
            tracker.Adopt(0, guesses.Point(g), guesses.Value(g));
        }

        yield return _finder.Particles.Positions(Trials);
        _finder.Accept(Trials);
    }

    public override IEnumerable<Batch> Search()
    {
        while (true)
        {
            NoteSettledTrackers();
            Subswarm watched = _trackers.Count > 0 ? Subswarm.BestOf(_trackers) : _finder;
            while (Probe(watched.Particles, watched.Leader) is { } probe)
            {
                yield return probe;
            }

            yield return _finder.Fly(Trials);
            _finder.Accept(Trials);
            bool trespasses = FinderIsNearATracker();
            if (trespasses || _finder.HasConverged(_options.ConvergenceRadius))
            {
                if (!trespasses)
                {
                    _finder.HandOver(_trackers.AddFresh());
                }

                _finder.Restart();
                yield return _finder.Particles.Positions(Trials);
                _finder.Accept(Trials);
            }

            if (_trackers.Count == 0)
            {
                continue;
            }

            foreach (SleepingSwarm tracker in _trackers)
            {
                if (!tracker.IsAsleep)
                {
                    yield return tracker.Fly(Trials);
                    tracker.Accept(Trials);
                    tracker.IsAsleep = tracker.IsSlowerThan(_options.SleepSpeed);
                }
            }

            ExcludeOneTracker();
            SleepingSwarm best = Subswarm.BestOf(_trackers);
            best.IsAsleep = false;
            for (int trial = 0; trial < _options.LocalTrials; trial++)
            {
                Trials.Clear();
                SwarmMoves.FillFromCube(Trials.Add(), best.Best, _cloud, Random);
                yield return Trials;
                best.Improve(Trials.Point(0), Trials.Value(0));
            }

            _cloud *= Random.Uniform(LeastShrink, 1);
        }
    }

    protected override IEnumerable<Batch> Refresh()
    {
        _trackers.MeasureShift(free: null);
        _cloud = FirstCloud * _trackers.Shift;
        double spread = Spread * _trackers.Shift;
        foreach (SleepingSwarm tracker in _trackers)
        {
            tracker.IsAsleep = false;
            tracker.SpreadAroundBest(spread);
            foreach (int i in _members)
            {
                Random.FillUniform(tracker.Particles.Velocity(i), -spread, spread);
            }

            yield return tracker.Particles.Positions(Trials);
            tracker.AcceptAsBests(Trials);
        }

        yield return _finder.Particles.Bests(Trials);
        _finder.RevalueBests(Trials);
        _finder.ClearHistory();
    }

    protected override void ReportCandidates(OptimaReport report)
    {
        _finder.Particles.ReportCandidates(report);
        Subswarm.ReportCandidates(_trackers, report);
    }

    private bool FinderIsNearATracker()
    {
        double radius = _trackers.Count > 0 ? ExclusionRadius : 0;
        foreach (SleepingSwarm tracker in _trackers)
        {
            if (Geometry.AreCloser(_finder.Best, tracker.Best, radius))
            {
                return true;
            }
        }

        return false;
    }

    private void ExcludeOneTracker()
    {
        double radius = ExclusionRadius;
        for (int a = 0; a < _trackers.Count; a++)
        {
            for (int b = a + 1; b < _trackers.Count; b++)
            {
                if (Exclusion.Loser(_trackers[a], _trackers[b], radius) is { } loser)
                {
                    loser.IsMarked = true;
                    _trackers.DeleteMarked();
                    return;
                }
            }
        }
    }

    private void NoteSettledTrackers()
    {
        Settled.Renew();
        foreach (SleepingSwarm tracker in _trackers)
        {
            bool gathered = tracker.IsAsleep || Settling.HasGathered(tracker.Particles, _members.Span, tracker.Leader);
            Settled.Offer(tracker.Best, tracker.BestValue, gathered);
        }
    }
}
