using PeakTrack.Algorithms;

namespace PeakTrack.Lab;

/// <summary>
/// The leaders that count as optima: those on which their group has gathered, and those that follow an optimum of the iteration
/// before. It goes by place, because species have no lasting identity. It decides what users are shown, never the search.
/// </summary>
internal sealed class SettledOptima(int dimension)
{
    private const int FollowersNeeded = 2;

    private Batch _current = new(dimension), _previous = new(dimension);

    /// <summary>Whether two more of a group's personal bests (one, in a pair) lie on the leader's point.</summary>
    public static bool HasGathered(Swarm swarm, ReadOnlySpan<int> group, ReadOnlySpan<double> point)
    {
        int near = 0;
        foreach (int i in group)
        {
            near += Geometry.AreCloser(swarm.Best(i), point, Settling.SettledWithin) ? 1 : 0;
        }

        return near >= Math.Clamp(group.Length, 2, 1 + FollowersNeeded);
    }

    /// <summary>Starts a new list, to which every leader must be offered before the next batch is yielded.</summary>
    public void Renew()
    {
        (_current, _previous) = (_previous, _current);
        _current.Clear();
    }

    public void Offer(Swarm swarm, int leader, ReadOnlySpan<int> group) =>
        Offer(swarm.Best(leader), swarm.BestValues[leader], HasGathered(swarm, group, swarm.Best(leader)));

    public void Offer(ReadOnlySpan<double> point, double value, bool gathered)
    {
        if (gathered || FollowsAnOptimum(point))
        {
            _current.Add(point);
            _current.Values[^1] = value;
        }
    }

    public void Report(OptimaReport report)
    {
        for (int i = 0; i < _current.Count; i++)
        {
            // The largest doubles, which objectives return as penalties, overflow on their way back from a score.
            if (double.IsFinite(Score.ToValue(_current.Value(i))))
            {
                report.AddOptimum(_current.Point(i), _current.Value(i));
            }
        }
    }

    private bool FollowsAnOptimum(ReadOnlySpan<double> point)
    {
        for (int i = 0; i < _previous.Count; i++)
        {
            if (Geometry.AreCloser(point, _previous.Point(i), Settling.ScatteredBeyond))
            {
                return true;
            }
        }

        return false;
    }
}
