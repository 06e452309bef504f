namespace PeakTrack.Algorithms.Adaptive;

/// <summary>All searchers: the keepers of the optima that are followed, and the scouts that hope to join them.</summary>
internal sealed class Archive(Setup setup, int capacity, Dynamics dynamics, Action reportChanged)
{
    private const int MostLost = 8;
    private readonly Stack<Searcher> _spare = [];
    private long _lastKey;

    public List<Searcher> Optima { get; } = [];

    public List<Searcher> Scouts { get; } = [];

    /// <summary>Where the latest optima to vanish were last settled. One may only have been missed, or covered by another.</summary>
    public List<double[]> Lost { get; } = [];

    public bool IsFull => Optima.Count >= capacity;

    /// <summary>The optimum with the best value in this environment.</summary>
    public Searcher? Best()
    {
        (Searcher? best, double value) = (null, Score.Failed);
        foreach (Searcher optimum in Optima)
        {
            if (optimum.Value > value && dynamics.IsCurrent(optimum))
            {
                (best, value) = (optimum, optimum.Value);
            }
        }

        return best;
    }

    public Searcher Worst()
    {
        Searcher worst = Optima[0];
        foreach (Searcher optimum in Optima)
        {
            worst = optimum.Value < worst.Value ? optimum : worst;
        }

        return worst;
    }

    /// <summary>The nearest other optimum; if <paramref name="beyond"/> is given, the next after that one.</summary>
    public Searcher? Nearest(Searcher searcher, out double distance, Searcher? beyond = null)
    {
        ReadOnlySpan<double> point = searcher.Point;
        (Searcher? nearest, double least) = (null, double.PositiveInfinity);
        double limit = beyond is null ? -1 : Geometry.SquaredDistance(point, beyond.Point);
        foreach (Searcher optimum in Optima)
        {
            double squares = Geometry.SquaredDistance(point, optimum.Point);
            if (squares < least && squares > limit && optimum != searcher)
            {
                (nearest, least) = (optimum, squares);
            }
        }

        distance = Math.Sqrt(least);
        return nearest;
    }

    public void Launch(Lead lead, ReadOnlySpan<double> point, double value, double radius)
    {
        Searcher scout = _spare.Count > 0 ? _spare.Pop() : new Searcher(new Climber(setup));
        scout.Climber.Start(point, value, radius);
        Nearest(scout, out double room);
        scout.Begin(dynamics.Environment, room);
        (scout.Lead, scout.IsRetired, scout.IsBusy) = (lead, false, false);
        Scouts.Add(scout);
    }

    /// <summary>Makes a scout the keeper of a new optimum. In a full archive the worst gives way.</summary>
    public void Admit(Searcher scout)
    {
        Promote(scout, new Track(++_lastKey, setup.Dimension));
        if (Optima.Count > capacity)
        {
            Retire(Worst());
        }
    }

    /// <summary>Ends a keeper's optimum, and takes whatever it now climbs for a new one.</summary>
    public void Rename(Searcher keeper)
    {
        End(keeper.Track!);
        keeper.Track = new Track(++_lastKey, setup.Dimension);
    }

    public void Confirm(Track track)
    {
        track.IsConfirmed = true;
        reportChanged();
    }

    /// <summary>Of two searchers on one hill the better stays, under the name of the optimum that belongs there.</summary>
    public void Merge(Searcher winner, Searcher loser)
    {
        if (winner.Track is null)
        {
            Promote(winner, loser.Track!);
            winner.Rebase();
            winner.Climber.Roughness.Inherit(loser.Climber.Roughness);
            Optima.Remove(loser);
            loser.IsRetired = true;
            return;
        }

        if (loser.Track is not null && Claim(loser.Track, winner.Point) < Claim(winner.Track, winner.Point))
        {
            (winner.Track, loser.Track) = (loser.Track, winner.Track);
            winner.Rebase();
        }

        Retire(loser);
    }

    public void Retire(Searcher searcher)
    {
        searcher.IsRetired = true;
        if (searcher.Track is null)
        {
            Scouts.Remove(searcher);
            _spare.Push(searcher);
            return;
        }

        Optima.Remove(searcher);
        End(searcher.Track);
    }

    /// <summary>How far a track comes from; the lowest has the best claim to a place.</summary>
    private static double Claim(Track track, double[] point) =>
        track.AnchorEnvironment is not null ? Geometry.SquaredDistance(track.Anchor, point) : track.IsConfirmed ? 1e9 : 2e9;

    private void End(Track track)
    {
        reportChanged();
        if (track.AnchorEnvironment is not null)
        {
            Lost.Add(track.Anchor);
            Lost.RemoveRange(0, Math.Max(0, Lost.Count - MostLost));
        }
    }

    private void Promote(Searcher scout, Track track)
    {
        Scouts.Remove(scout);
        Optima.Add(scout);
        scout.Track = track;
    }
}
