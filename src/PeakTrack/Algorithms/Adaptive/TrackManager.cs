namespace PeakTrack.Algorithms.Adaptive;

/// <summary>The optima's keys: which keeper has which, which are listed, and which were lost.</summary>
internal sealed class TrackManager(Setup setup, List<Searcher> keepers, Dynamics dynamics, Action reportChanged)
{
    private const int MostLost = 8;

    /// <summary>A shorter move is no news; the engine would not publish it.</summary>
    private const double SmallestMove = 0.05;

    private long _lastKey;

    /// <summary>The latest optima to vanish. One may only have been missed, or covered by another.</summary>
    public List<Track> Lost { get; } = [];

    public Track NewTrack() => new(++_lastKey, setup.Dimension);

    public void End(Track track)
    {
        reportChanged();
        if (track.AnchorEnvironment is not null)
        {
            Lost.Add(track);
            Lost.RemoveRange(0, Math.Max(0, Lost.Count - MostLost));
        }
    }

    /// <summary>Ends a keeper's optimum, and takes whatever it now climbs for a new one.</summary>
    public void StartNewTrack(Searcher keeper)
    {
        Track fresh = NewTrack();
        if (SeemsAlone(keeper))
        {
            fresh.SwapKeys(keeper.Track!);
        }

        End(keeper.Track!);
        keeper.Keep(fresh);
    }

    /// <summary>
    /// Gives a keeper that has settled the key of the optimum that was nearest to its place before the change, be that a lost
    /// one or another keeper's. On close hills, a keeper may well have climbed its neighbour's.
    /// </summary>
    public void Associate(Searcher keeper)
    {
        Track own = keeper.Track!;
        (Track? best, Searcher? holder, double least) = (null, null, dynamics.AssociationCost(own, keeper.Point));
        for (int i = 0; i < keepers.Count + Lost.Count; i++)
        {
            Searcher? other = i < keepers.Count ? keepers[i] : null;
            Track track = other?.Track ?? Lost[i - keepers.Count];
            double cost = dynamics.AssociationCost(track, keeper.Point);
            if (cost < least && !(other is { IsSettledNow: true } && dynamics.AssociationCost(track, other.Point) <= cost))
            {
                (best, holder, least) = (track, other, cost);
            }
        }

        if (holder is not null)
        {
            Swap(keeper, holder);
            reportChanged();
            if (holder.IsSettledNow)
            {
                Associate(holder);
            }
        }
        else if (best is not null)
        {
            Lost.Remove(best);
            keeper.Keep(best);
            End(own);
        }
    }

    /// <summary>Of two keepers on one hill, gives the one that stays the key with the better right to its place.</summary>
    public void MergeTracks(Searcher winner, Searcher loser)
    {
        if (Priority(loser.Track!, winner.Point).CompareTo(Priority(winner.Track!, winner.Point)) < 0)
        {
            Swap(winner, loser);
        }

        if (SeemsAlone(loser))
        {
            winner.Track!.SwapKeys(loser.Track!);
        }
    }

    /// <summary>The number of keepers that agree with this one in every choice, itself included.</summary>
    public int CountAlike(Searcher keeper) => Alike(keeper).Count();

    /// <summary>Lists a keeper's optimum or takes it off the list, and has that, or a move, published at once.</summary>
    public void Show(Searcher keeper, bool isOptimum)
    {
        Track track = keeper.Track!;
        if (isOptimum && !track.IsListed)
        {
            track.List(keeper.Point, dynamics.Environment);
        }
        else if (!isOptimum && track.IsListed)
        {
            track.Refute(dynamics.Environment);
        }
        else if (!isOptimum || !keeper.IsSettled || setup.Metric.AreCloser(keeper.Point, track.ShownAt, SmallestMove))
        {
            return;
        }

        keeper.Point.CopyTo(track.ShownAt, 0);
        reportChanged();
    }

    private IEnumerable<Searcher> Alike(Searcher keeper) =>
        keepers.Where(other => setup.Metric.HaveSameNames(other.Point, keeper.Point));

    private static void Swap(Searcher a, Searcher b)
    {
        Track first = a.Track!;
        a.Keep(b.Track!);
        b.Keep(first);
    }

    /// <summary>
    /// Whether its only fellow has never been listed, and so may be a scout that found the same hill before the change was seen.
    /// Like a lone optimum, it then keeps its key wherever it goes.
    /// </summary>
    private bool SeemsAlone(Searcher keeper) =>
        keeper.Track!.IsKeyKnown && CountAlike(keeper) == 2 && Alike(keeper).Count(other => other.Track!.IsKeyKnown) == 1;

    /// <summary>The lowest is best: one from nearby, then a new one that is listed, any new one, and last one from afar.</summary>
    private (double AssociationCost, bool IsOld, bool IsUnlisted) Priority(Track track, double[] point) =>
        (dynamics.AssociationCost(track, point), track.AnchorEnvironment is not null, !track.IsListed);
}
