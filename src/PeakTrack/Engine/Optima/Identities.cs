using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>Recognizes the optima of a report as those seen before: by the optimizer's keys, or else by position.</summary>
internal sealed class Identities(BoxMap map)
{
    /// <summary>
    /// A lost optimum is recognized by its position for this many changes, and by its key for as long as there is room.
    /// </summary>
    private const int ChangesRemembered = 5;
    private const int MostLostRemembered = 256;

    private readonly double _reach = ReachIn(map.Dimension);
    private readonly List<(double Distance, int Optimum, int Known)> _pairs = [];
    private readonly Dictionary<long, Identity> _byKey = [];
    private readonly HashSet<Identity> _taken = [];
    private long _changes;

    public List<Identity> Known { get; } = [];

    /// <summary>The highest id that an optimum has had.</summary>
    public int LastId { get; private set; }

    /// <summary>How far an optimum may move unseen: about 4% of the range in each variable, and one whole step.</summary>
    public static double ReachIn(int dimension) => 4 * Math.Sqrt(dimension);

    /// <summary>Finds the identity of each optimum, or null for a new one. It alters nothing.</summary>
    /// <remarks>One that is only <paramref name="absent"/> under these conditions does not lend its id to a neighbour.</remarks>
    public void Match(DistinctOptima optima, List<long> absent, List<Identity?> matches)
    {
        matches.Clear();
        _taken.Clear();
        _pairs.Clear();
        for (int i = 0; i < optima.Count; i++)
        {
            matches.Add(optima.Key(i) is { } key && _byKey.TryGetValue(key, out Identity? known) && _taken.Add(known) ? known : null);
        }

        for (int i = 0; i < optima.Count; i++)
        {
            for (int k = 0; matches[i] is null && k < Known.Count; k++)
            {
                if (IsRecent(Known[k]) && !(Known[k].Key is { } key && absent.Contains(key))
                    && map.Metric.SquaredDistance(optima.Point(i), Known[k].Point) is var distance
                    && (distance < _reach * _reach || map.AreOneStepApart(optima.Point(i), Known[k].Point, _reach)))
                {
                    _pairs.Add((distance, i, k));
                }
            }
        }

        _pairs.Sort();
        foreach ((_, int optimum, int known) in _pairs)
        {
            if (matches[optimum] is null && _taken.Add(Known[known]))
            {
                matches[optimum] = Known[known];
            }
        }
    }

    /// <summary>Whether the latest <see cref="Match"/> found this identity in the report.</summary>
    public bool WasMatched(Identity identity) => _taken.Contains(identity);

    /// <summary>Makes a new identity. An id carried over from an earlier run is kept.</summary>
    public Identity Add(int? id = null)
    {
        LastId = Math.Max(LastId, id ?? LastId + 1);
        Known.Add(new Identity(map.Dimension) { Id = id ?? LastId });
        return Known[^1];
    }

    /// <summary>Gives an id to an optimum that has not been seen anywhere, since a question about other conditions may show it.</summary>
    public void Reserve(long key)
    {
        if (!_byKey.ContainsKey(key))
        {
            Identity identity = Add();
            Array.Fill(identity.Point, double.NaN);
            SetKey(identity, key);
        }
    }

    /// <summary>
    /// Remembers an earlier run's optima as lost ones, so that they get their ids back when they are found again.
    /// </summary>
    public void Inherit(IReadOnlyList<Optimum> starts, int lastId, long changes)
    {
        LastId = lastId;
        foreach (Optimum start in starts.Where(start => start.Id is not null).DistinctBy(start => start.Id))
        {
            Identity identity = Add(start.Id);
            map.ToBox([.. start.Point], identity.Point);
            identity.LastSeen = changes;
        }
    }

    public void SetKey(Identity identity, long? key)
    {
        if (identity.Key == key)
        {
            return;
        }

        if (identity.Key is { } old)
        {
            _byKey.Remove(old);
        }

        if ((identity.Key = key) is { } fresh)
        {
            _byKey[fresh] = identity;
        }
    }

    public void ForgetLost(long changes)
    {
        _changes = changes;
        for (int k = Known.Count - 1; k >= 0; k--)
        {
            if (Known[k].Key is null && !IsRecent(Known[k]))
            {
                Known.RemoveAt(k);
            }
        }

        if (Known.Count(known => !known.IsListed) > 2 * MostLostRemembered)
        {
            Identity[] oldestFirst = [.. Known.Where(known => !known.IsListed).OrderBy(known => known.LastSeen)];
            foreach (Identity oldest in oldestFirst[..^MostLostRemembered])
            {
                SetKey(oldest, null);
                Known.Remove(oldest);
            }
        }
    }

    public void Transfer(Checkpoint checkpoint)
    {
        (LastId, _changes) = (checkpoint.Keep(LastId), checkpoint.Keep(_changes));
        checkpoint.Keep(Known, identity => (identity ?? new(map.Dimension)).Transfer(checkpoint));
        foreach (Identity identity in checkpoint.IsLoading ? Known : [])
        {
            if (identity.Key is { } key)
            {
                _byKey[key] = identity;
            }
        }
    }

    private bool IsRecent(Identity identity) => identity.IsListed || _changes - identity.LastSeen <= ChangesRemembered;
}
