using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// The optima of an earlier optimizer. Each stays listed until the new one claims it, or new evaluations overrule it. A change,
/// another value at its point or a better point close by puts it in doubt, and it then lapses unless it is claimed in time.
/// </summary>
internal sealed class InheritedOptima(BoxMap map)
{
    /// <summary>The evaluations, for each variable and each optimum, in which the new optimizer can confirm one.</summary>
    private const int Grace = 150;

    /// <summary>Distances in the box: up to the first, points differ only by rounding; up to the second, by polishing.</summary>
    private const double SamePoint = 1e-9, SameTop = 0.05;

    private readonly double _reach = Identities.ReachIn(map.Dimension);
    private readonly List<Entry> _optima = [];

    public int Count => _optima.Count;

    /// <summary>Each one's identity, and the optimum as it is to be shown.</summary>
    public IEnumerable<(Identity Identity, Optimum Optimum)> All => _optima.Select(entry => (entry.Identity, entry.Shown));

    public void Add(Identity identity, Optimum recorded, double score)
    {
        (identity.IsListed, identity.Score, identity.Published) = (true, score, (score, identity.LastSeen));
        identity.Deviation = recorded.Uncertainty;
        identity.Point.CopyTo(identity.PublishedPoint, 0);
        _optima.Add(new Entry(identity) { Shown = recorded });
    }

    public bool Holds(Identity identity) => Count > 0 && All.Select(entry => entry.Identity).Contains(identity);

    /// <summary>Lets go of those that the optimizer has claimed, and of those whose time is up.</summary>
    public void Release(Identities identities, long evaluations) =>
        _optima.RemoveAll(entry => identities.WasMatched(entry.Identity) || evaluations >= entry.LapsesAt);

    public void DoubtAll(long evaluations) => _optima.ForEach(entry => Doubt(entry, evaluations));

    public void Weigh(Round round, long evaluations)
    {
        for (int i = round.FirstCurrent; Count > 0 && i < round.Count; i++)
        {
            Weigh(round.Batch.Point(i), round.Value(i), round.Scores[i], evaluations);
        }
    }

    public void Weigh(in Reading reading, Goal goal, long evaluations)
    {
        if (Count > 0)
        {
            double[] point = new double[map.Dimension];
            map.ToBox(reading.Point, point);
            Weigh(point, reading.Value, reading.ScoreFor(goal), evaluations);
        }
    }

    public void Transfer(Checkpoint checkpoint, Identities identities) => checkpoint.Keep(_optima, saved =>
    {
        int id = checkpoint.Keep(saved?.Identity.Id ?? 0);
        Identity identity = identities.Known.First(known => known.Id == id);
        Optimum shown = new(id, checkpoint.Keep(saved?.Shown.Point.ToArray() ?? []), checkpoint.Keep(saved?.Shown.Value ?? 0))
        {
            Uncertainty = identity.Deviation,
        };
        return new Entry(identity) { Shown = shown, LapsesAt = checkpoint.Keep(saved?.LapsesAt ?? 0) };
    });

    private void Weigh(ReadOnlySpan<double> point, double value, double score, long evaluations)
    {
        for (int k = 0; k < _optima.Count && score > Score.Failed; k++)
        {
            Weigh(_optima[k], point, value, score, evaluations);
        }
    }

    private void Weigh(Entry entry, ReadOnlySpan<double> point, double value, double score, long evaluations)
    {
        Identity identity = entry.Identity;
        double distance = map.Metric.Distance(point, identity.Point);
        if (distance > SamePoint)
        {
            if (distance > SameTop && distance < _reach && score > identity.Score && !IsAnothers(point, distance))
            {
                Doubt(entry, evaluations);
            }
        }
        else if (!Score.IsFeasible(score))
        {
            entry.LapsesAt = evaluations;
        }
        else if (!Score.AreSame(score, identity.Score))
        {
            Doubt(entry, evaluations);
            (identity.Score, identity.Deviation) = (score, null);
            entry.Shown = entry.Shown with { Value = value, Uncertainty = null };
        }
    }

    /// <summary>Whether a point is nearer than that to another of the optima, on whose hill it may be.</summary>
    private bool IsAnothers(ReadOnlySpan<double> point, double distance)
    {
        foreach (Entry other in _optima)
        {
            if (map.Metric.Distance(point, other.Identity.Point) < distance)
            {
                return true;
            }
        }

        return false;
    }

    private void Doubt(Entry entry, long evaluations) =>
        entry.LapsesAt = Math.Min(entry.LapsesAt, evaluations + ((long)Grace * map.Dimension * Count));

    private sealed class Entry(Identity identity)
    {
        public Identity Identity { get; } = identity;

        public required Optimum Shown { get; set; }

        public long LapsesAt { get; set; } = long.MaxValue;
    }
}
