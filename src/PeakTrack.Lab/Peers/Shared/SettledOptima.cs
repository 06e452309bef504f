using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>
/// The leaders that count as optima: those on which their group has gathered, and the best one near each optimum of the iteration
/// before. It goes by place, because species have no lasting identity. It decides what users are shown, never the search.
/// </summary>
internal sealed class SettledOptima(int dimension)
{
    private const int None = -1;

    /// <summary>For each previous optimum, the best of the current ones near it.</summary>
    private readonly List<(int Index, bool Gathered)> _heirs = [];
    private Batch _current = new(dimension), _previous = new(dimension);
    private bool _changeSeen, _mayHaveSunk;

    /// <summary>Only a change lowers an optimum. Without one, a worse leader nearby is a stranger and not its heir.</summary>
    public void NoteChange() => _changeSeen = true;

    /// <summary>Starts a new list, to which every leader must be offered before the next batch is yielded.</summary>
    public void Renew()
    {
        (_current, _previous) = (_previous, _current);
        (_mayHaveSunk, _changeSeen) = (_changeSeen, false);
        _current.Clear();
        _heirs.Clear();
        for (int i = 0; i < _previous.Count; i++)
        {
            _heirs.Add((None, false));
        }
    }

    public void Offer(Swarm swarm, int leader, ReadOnlySpan<int> group) =>
        Offer(swarm.Best(leader), swarm.BestValues[leader], Settling.HasGathered(swarm, group, leader));

    public void Offer(ReadOnlySpan<double> point, double value, bool gathered)
    {
        if (Inherit(point, value, gathered) || gathered)
        {
            _current.Add(point, value);
        }
    }

    public void Report(OptimaReport report)
    {
        for (int i = 0; i < _current.Count; i++)
        {
            report.AddOptimum(_current.Point(i), _current.Value(i));
        }
    }

    /// <summary>
    /// Makes the point, which is added next, the heir of a previous optimum if it is near one and the best so far.
    /// </summary>
    private bool Inherit(ReadOnlySpan<double> point, double value, bool gathered)
    {
        int origin = PreviousNear(point);
        if (origin == None || (value < _previous.Value(origin) && !_mayHaveSunk))
        {
            return false;
        }

        if (_heirs[origin] is { Index: not None } rival)
        {
            if (value <= _current.Value(rival.Index))
            {
                return false;
            }

            if (!rival.Gathered)
            {
                _current.Values[rival.Index] = Score.Failed;
            }
        }

        _heirs[origin] = (_current.Count, gathered);
        return true;
    }

    private int PreviousNear(ReadOnlySpan<double> point)
    {
        for (int i = 0; i < _previous.Count; i++)
        {
            if (Geometry.AreCloser(point, _previous.Point(i), Settling.ScatteredBeyond) && _previous.Value(i) != Score.Failed)
            {
                return i;
            }
        }

        return None;
    }
}
