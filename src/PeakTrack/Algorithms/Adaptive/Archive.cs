namespace PeakTrack.Algorithms.Adaptive;

/// <summary>All searchers: the keepers of the optima that are followed, and the scouts that hope to join them.</summary>
internal sealed class Archive
{
    private readonly Setup _setup;
    private readonly int _capacity;
    private readonly Dynamics _dynamics;
    private readonly Stack<Searcher> _spare = [];

    public Archive(Setup setup, int capacity, Dynamics dynamics, Action reportChanged)
    {
        (_setup, _capacity, _dynamics) = (setup, capacity, dynamics);
        Tracks = new TrackManager(setup, Optima, dynamics, reportChanged);
    }

    public List<Searcher> Optima { get; } = [];

    public List<Searcher> Scouts { get; } = [];

    public TrackManager Tracks { get; }

    public bool IsFull => Optima.Count >= _capacity;

    /// <summary>The optimum with the best value in this environment.</summary>
    public Searcher? Best()
    {
        (Searcher? best, double value) = (null, Score.Failed);
        foreach (Searcher optimum in Optima)
        {
            if (optimum.Value > value && _dynamics.IsCurrent(optimum))
            {
                (best, value) = (optimum, optimum.Value);
            }
        }

        return best;
    }

    /// <summary>The searcher to trust most: the best of this environment, or else the best as last seen.</summary>
    public Searcher? Leader()
    {
        Searcher? keeper = Best() ?? Optima.MaxBy(optimum => optimum.Value);
        return keeper is not null && Score.IsFeasible(keeper.Value) ? keeper : Scouts.MaxBy(scout => scout.Value);
    }

    public Searcher Worst() => Optima.MinBy(optimum => optimum.Value)!;

    /// <summary>The nearest other optimum of the same names; with <paramref name="beyond"/>, the next after that one.</summary>
    public Searcher? Nearest(Searcher searcher, out double distance, Searcher? beyond = null)
    {
        ReadOnlySpan<double> point = searcher.Point;
        (Searcher? nearest, double least) = (null, double.PositiveInfinity);
        double limit = beyond is null ? -1 : _setup.Metric.SquaredDistance(point, beyond.Point);
        foreach (Searcher optimum in Optima)
        {
            double squares = _setup.Metric.SquaredDistance(point, optimum.Point);
            if (squares < least && squares > limit && optimum != searcher && _setup.Metric.HaveSameNames(point, optimum.Point))
            {
                (nearest, least) = (optimum, squares);
            }
        }

        distance = Math.Sqrt(least);
        return nearest;
    }

    public void Launch(StartRule rule, ReadOnlySpan<double> point, double radius, int breadth = 1)
    {
        Searcher scout = _spare.Count > 0 ? _spare.Pop() : new Searcher(new Climber(_setup), _setup.Metric);
        scout.Climber.Start(point, radius, breadth);
        Nearest(scout, out double room);
        scout.Launch(rule, _dynamics.Environment, room);
        Scouts.Add(scout);
    }

    /// <summary>Makes a scout the keeper of a new optimum. In a full archive the worst gives way.</summary>
    public void Admit(Searcher scout)
    {
        Promote(scout, Tracks.NewTrack());
        if (Optima.Count > _capacity)
        {
            Retire(Worst());
        }
    }

    /// <summary>Gives a sure reading to whoever stands on its point. One whose value it overturns climbs again.</summary>
    public void Reread(ReadOnlySpan<double> point, ReadOnlySpan<double> reading)
    {
        for (int i = 0; i < Optima.Count + Scouts.Count; i++)
        {
            Searcher searcher = i < Optima.Count ? Optima[i] : Scouts[i - Optima.Count];
            if (searcher.Phase != Phase.Outdated && searcher.Climber.Best.Reread(point, reading))
            {
                searcher.Climber.Reconsider();
                searcher.Unsettle();
                searcher.Release(0);
            }
        }
    }

    /// <summary>Of two searchers on one hill the better stays, under the key of the optimum that belongs there.</summary>
    public void Merge(Searcher winner, Searcher loser)
    {
        if (winner.Track is null)
        {
            winner.Climber.Roughness.Inherit(loser.Climber.Roughness);

            // An id must not leap, so a scout takes over only a lone optimum, a ripple, or one within reach.
            bool succeeds = Tracks.CountAlike(loser) == 1 || loser.HasRipples
                || _setup.Metric.AreCloser(winner.Point, loser.Point, _dynamics.Reach(1));
            Promote(winner, succeeds ? loser.Track! : Tracks.NewTrack());
            if (succeeds)
            {
                winner.Succeed(loser);
                Optima.Remove(loser);
                loser.Retire();
                return;
            }
        }
        else if (loser.Track is not null)
        {
            Tracks.MergeTracks(winner, loser);
        }

        Retire(loser);
    }

    public void Retire(Searcher searcher)
    {
        searcher.Retire();
        if (searcher.Track is null)
        {
            Scouts.Remove(searcher);
            _spare.Push(searcher);
            return;
        }

        Optima.Remove(searcher);
        Tracks.End(searcher.Track);
    }

    private void Promote(Searcher scout, Track track)
    {
        Scouts.Remove(scout);
        Optima.Add(scout);
        scout.Keep(track);
    }
}
