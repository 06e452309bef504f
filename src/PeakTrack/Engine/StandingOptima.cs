using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// The optima of an earlier optimizer. Each stays listed until the new one claims it, or new evaluations overrule it: its
/// point has become infeasible, better points lead away from it, or the function has changed and it is not found again.
/// </summary>
internal sealed class StandingOptima(BoxMap map)
{
    /// <summary>The evaluations, for each variable, in which the new optimizer can find an optimum again after a change.</summary>
    private const int Grace = 100;

    /// <summary>Coordinates closer than this differ only by rounding.</summary>
    private const double SamePoint = 1e-9;

    /// <summary>A better point within this distance is on the same hill: about 1% of the range in each variable.</summary>
    private readonly double _nearby = Math.Sqrt(map.Dimension);
    private readonly List<Standing> _standing = [];
    private long _lapsesAt = long.MaxValue;

    public int Count => _standing.Count;

    /// <summary>Each one's identity, and the optimum as it is to be shown.</summary>
    public IEnumerable<(Identity Identity, Optimum Optimum)> All => _standing.Select(standing => (standing.Identity, standing.Shown));

    public void Add(Identity identity, Optimum recorded, double score)
    {
        (identity.IsLive, identity.Score, identity.Published) = (true, score, (score, identity.LastSeen));
        identity.Point.CopyTo(identity.PublishedPoint, 0);
        _standing.Add(new Standing(identity, [.. identity.Point]) { Shown = recorded });
    }

    public bool Holds(Identity identity) => Count > 0 && All.Select(standing => standing.Identity).Contains(identity);

    /// <summary>Lets go of those that the optimizer has claimed, and of all if their time is up.</summary>
    public void Release(Identities identities, long evaluations) =>
        _standing.RemoveAll(standing => identities.WasMatched(standing.Identity) || evaluations >= _lapsesAt);

    public void NoteChange(long evaluations) => _lapsesAt = Math.Min(_lapsesAt, evaluations + (Grace * map.Dimension));

    public void Weigh(Round round)
    {
        for (int i = round.FirstCurrent; i < round.Count; i++)
        {
            for (int k = _standing.Count - 1; k >= 0 && round.Scores[i] > Score.Failed; k--)
            {
                if (!Survives(_standing[k], round, i))
                {
                    _standing.RemoveAt(k);
                }
            }
        }
    }

    private bool Survives(Standing standing, Round round, int index)
    {
        Identity identity = standing.Identity;
        ReadOnlySpan<double> point = round.Batch.Point(index);
        (double score, double distance) = (round.Scores[index], Geometry.Distance(point, identity.Point));
        if (distance > SamePoint && (distance > _nearby || score <= identity.Score))
        {
            return true;
        }

        if (!Score.IsFeasible(score) || !Geometry.AreCloser(point, standing.Recorded, _nearby))
        {
            return false;
        }

        point.CopyTo(identity.Point);
        (identity.Score, standing.Shown) = (score, new Optimum(identity.Id, [.. round.Point(index)], round.Value(index)));
        return true;
    }

    private sealed record Standing(Identity Identity, double[] Recorded)
    {
        public required Optimum Shown { get; set; }
    }
}
