using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// Turns an optimizer's reports into the user's optima. Ids are handed out only in surveys, which the run itself schedules,
/// so how often a user looks changes nothing.
/// </summary>
internal sealed class OptimaList(BoxMap map, double sign, Queue<RunEvent> events)
{
    /// <summary>Less than this, in percent of the range, is polishing rather than movement.</summary>
    private const double SmallestMove = 0.05;

    private readonly DistinctOptima _optima = new(map);
    private readonly Identities _identities = new(map);
    private readonly List<Identity?> _matches = [];

    public InheritedOptima Inherited { get; } = new(map);

    /// <inheritdoc cref="Identities.LastId"/>
    public int LastId => _identities.LastId;

    /// <summary>The number of optima at the latest look.</summary>
    public int Count => _optima.Count;

    /// <summary>The optima that have appeared and not vanished, as at the latest survey.</summary>
    public IEnumerable<Optimum> Published => _identities.Known.Where(identity => identity.IsListed).Select(ToOptimum);

    public void Inherit(Inheritance inheritance, int lastId, long changes)
    {
        _identities.Inherit(inheritance.Starts, lastId, changes);
        foreach (Optimum optimum in inheritance.Optima)
        {
            if (_identities.Known.Find(known => known.Id == optimum.Id) is { } identity)
            {
                Inherited.Add(identity, optimum, Score.Of(sign * optimum.Value));
            }
        }
    }

    public void Survey(OptimaReport report, long evaluations, long changes)
    {
        Look(report);
        if (Inherited.Count > 0)
        {
            Inherited.Release(_identities, evaluations);
        }

        foreach (Identity identity in _identities.Known)
        {
            if (identity.IsListed && !_identities.WasMatched(identity) && !Inherited.Holds(identity))
            {
                identity.IsListed = false;
                events.Enqueue(new OptimumEvent(evaluations, OptimumEventKind.Vanished, ToOptimum(identity)));
            }
        }

        for (int i = 0; i < _optima.Count; i++)
        {
            Update(_matches[i] ?? _identities.Add(), i, evaluations, changes);
        }

        foreach (long key in report.Absent)
        {
            _identities.Reserve(key);
        }

        _identities.ForgetLost(changes);
    }

    /// <summary>The optima that have an id, as they are now, and the best point.</summary>
    /// <param name="report">The optimizer's report.</param>
    /// <param name="best">The best point, unless the report has an estimate.</param>
    /// <param name="usesEstimate">Whether that estimate counts.</param>
    public (List<Optimum> Optima, Optimum? Best) Read(OptimaReport report, Optimum? best, bool usesEstimate)
    {
        Look(report);
        List<Optimum> optima = [];
        List<double[]> places = [];
        foreach (int i in Enumerable.Range(0, _optima.Count).Where(i => _matches[i] is not null))
        {
            optima.Add(ToOptimum(_matches[i]!.Id, _optima.Point(i), _optima.Score(i), _optima.Deviation(i)));
            places.Add([.. _optima.Point(i)]);
        }

        foreach ((Identity identity, Optimum optimum) in Inherited.All.Where(old => !_identities.WasMatched(old.Identity)))
        {
            optima.Add(optimum);
            places.Add(identity.Point);
        }

        Batch estimate = report.Estimate;
        if (usesEstimate && estimate.Count > 0 && Score.IsFeasible(estimate.Value(0)))
        {
            best = ToOptimum(null, estimate.Point(0), estimate.Value(0), report.EstimateDeviation);
        }

        if (best is not null && HomeOf(best, places) is var home and >= 0)
        {
            optima[home] = best = best with { Id = optima[home].Id };
        }

        return ([.. optima.OrderByDescending(optimum => sign * optimum.Value)], best);
    }

    public void Transfer(Checkpoint checkpoint)
    {
        _identities.Transfer(checkpoint);
        Inherited.Transfer(checkpoint, _identities);
    }

    private Optimum ToOptimum(Identity identity) => ToOptimum(identity.Id, identity.Point, identity.Score, identity.Deviation);

    private Optimum ToOptimum(int? id, ReadOnlySpan<double> point, double score, double? deviation) =>
        new(id, map.ToUser(point), sign * Score.ToValue(score)) { Uncertainty = deviation };

    private void Look(OptimaReport report)
    {
        _optima.Refill(report);
        _identities.Match(_optima, report.Absent, _matches);
    }

    private void Update(Identity identity, int index, long evaluations, long changes)
    {
        _optima.Point(index).CopyTo(identity.Point);
        (identity.Score, identity.Deviation, identity.LastSeen) = (_optima.Score(index), _optima.Deviation(index), changes);
        _identities.SetKey(identity, _optima.Key(index));
        bool revalued = changes != identity.Published.Changes && identity.Score != identity.Published.Score;
        if (!identity.IsListed || revalued || !map.Metric.AreCloser(identity.Point, identity.PublishedPoint, SmallestMove))
        {
            OptimumEventKind kind = identity.IsListed ? OptimumEventKind.Moved : OptimumEventKind.Appeared;
            events.Enqueue(new OptimumEvent(evaluations, kind, ToOptimum(identity)));
            identity.Point.CopyTo(identity.PublishedPoint, 0);
            (identity.IsListed, identity.Published) = (true, (identity.Score, changes));
        }
    }

    /// <summary>Which of the shown optima the best point lies on, or -1.</summary>
    private int HomeOf(Optimum best, List<double[]> places)
    {
        double[] point = new double[map.Dimension];
        map.ToBox([.. best.Point], point);
        (int home, double nearest) = (-1, map.FreeVariables == 0 ? double.MaxValue : Math.Sqrt(map.Dimension));
        for (int i = 0; i < places.Count; i++)
        {
            if (map.Metric.Distance(point, places[i]) is var distance && distance < nearest)
            {
                (home, nearest) = (i, distance);
            }
        }

        return home;
    }
}
