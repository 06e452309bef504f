using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// The optima of an earlier optimizer. Each stays listed until the new one claims it, or new evaluations overrule it. A change,
/// another value at its point or a better point close by puts it in doubt, and it then lapses unless it is claimed in time.
/// </summary>
internal sealed class StandingOptima(BoxMap map)
{
    /// <summary>The evaluations, for each variable and each optimum, in which the new optimizer can confirm one.</summary>
    private const int Grace = 150;

    /// <summary>Distances in the box: up to the first, points differ only by rounding; up to the second, by polishing.</summary>
    private const double SamePoint = 1e-9, SameTop = 0.05;

    private readonly double _reach = Identities.ReachIn(map.Dimension);
    private readonly List<Standing> _standing = [];

    public int Count => _standing.Count;

    /// <summary>Each one's identity, and the optimum as it is to be shown.</summary>
    public IEnumerable<(Identity Identity, Optimum Optimum)> All => _standing.Select(standing => (standing.Identity, standing.Shown));

    public void Add(Identity identity, Optimum recorded, double score)
    {
        (identity.IsLive, identity.Score, identity.Published) = (true, score, (score, identity.LastSeen));
        identity.Deviation = recorded.Uncertainty;
        identity.Point.CopyTo(identity.PublishedPoint, 0);
        _standing.Add(new Standing(identity) { Shown = recorded });
    }

    public bool Holds(Identity identity) => Count > 0 && All.Select(standing => standing.Identity).Contains(identity);

    /// <summary>Lets go of those that the optimizer has claimed, and of those whose time is up.</summary>
    public void Release(Identities identities, long evaluations) =>
        _standing.RemoveAll(standing => identities.WasMatched(standing.Identity) || evaluations >= standing.LapsesAt);

    public void DoubtAll(long evaluations)
    {
        foreach (Standing standing in _standing)
        {
            Doubt(standing, evaluations);
        }
    }

    public void Weigh(Round round, long evaluations)
    {
        for (int i = round.FirstCurrent; Count > 0 && i < round.Count; i++)
        {
            Weigh(round.Batch.Point(i), round.Value(i), round.Scores[i], evaluations);
        }
    }

    public void Weigh(Measurement measured, long evaluations)
    {
        if (Count > 0)
        {
            double[] point = new double[map.Dimension];
            map.ToBox(measured.Point, point);
            Weigh(point, measured.Value, measured.Score, evaluations);
        }
    }

    public void Save(BinaryWriter writer) => writer.WriteAll(_standing, standing =>
    {
        writer.Write(standing.Identity.Id);
        writer.WritePoint(standing.Shown.Point);
        writer.Write(standing.Shown.Value);
        writer.Write(standing.LapsesAt);
    });

    public void Load(BinaryReader reader, Identities identities)
    {
        _standing.Clear();
        _standing.AddRange(reader.ReadAll(() =>
        {
            int id = reader.ReadInt32();
            Identity identity = identities.Known.First(known => known.Id == id);
            Optimum shown = new(id, reader.ReadPoint(), reader.ReadDouble()) { Uncertainty = identity.Deviation };
            return new Standing(identity) { Shown = shown, LapsesAt = reader.ReadInt64() };
        }));
    }

    private void Weigh(ReadOnlySpan<double> point, double value, double score, long evaluations)
    {
        for (int k = 0; k < _standing.Count && score > Score.Failed; k++)
        {
            Weigh(_standing[k], point, value, score, evaluations);
        }
    }

    private void Weigh(Standing standing, ReadOnlySpan<double> point, double value, double score, long evaluations)
    {
        Identity identity = standing.Identity;
        double distance = map.Metric.Distance(point, identity.Point);
        if (distance > SamePoint)
        {
            if (distance > SameTop && distance < _reach && score > identity.Score && !IsAnothers(point, distance))
            {
                Doubt(standing, evaluations);
            }
        }
        else if (!Score.IsFeasible(score))
        {
            standing.LapsesAt = evaluations;
        }
        else if (!Score.AreSame(score, identity.Score))
        {
            Doubt(standing, evaluations);
            (identity.Score, identity.Deviation) = (score, null);
            standing.Shown = standing.Shown with { Value = value, Uncertainty = null };
        }
    }

    /// <summary>Whether a point is nearer than that to another of the optima, on whose hill it may be.</summary>
    private bool IsAnothers(ReadOnlySpan<double> point, double distance)
    {
        foreach (Standing other in _standing)
        {
            if (map.Metric.Distance(point, other.Identity.Point) < distance)
            {
                return true;
            }
        }

        return false;
    }

    private void Doubt(Standing standing, long evaluations) =>
        standing.LapsesAt = Math.Min(standing.LapsesAt, evaluations + ((long)Grace * map.Dimension * Count));

    private sealed class Standing(Identity identity)
    {
        public Identity Identity { get; } = identity;

        public required Optimum Shown { get; set; }

        public long LapsesAt { get; set; } = long.MaxValue;
    }
}
