using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// Turns an optimizer's reports into the user's optima. Ids are handed out only in surveys, which the run itself schedules,
/// so how often a user looks changes nothing.
/// </summary>
internal sealed class OptimaView
{
    /// <summary>Less than this, in percent of the range, is polishing rather than movement.</summary>
    private const double SmallestMove = 0.05;

    private readonly BoxMap _map;
    private readonly double _sign;
    private readonly Queue<RunEvent> _events;
    private readonly DistinctOptima _optima;
    private readonly Identities _identities;
    private readonly List<Identity?> _matches = [];

    public OptimaView(BoxMap map, double sign, Origin origin, Queue<RunEvent> events)
    {
        (_map, _sign, _events, _optima, _identities, Standing) = (map, sign, events, new(map), new(map), new(map));
        _identities.Inherit(origin);
        foreach (Optimum recorded in origin.Standing)
        {
            if (_identities.Known.Find(known => known.Id == recorded.Id) is { } identity)
            {
                Standing.Add(identity, recorded, Score.Of(sign * recorded.Value));
            }
        }
    }

    public StandingOptima Standing { get; }

    /// <summary>The number of optima at the latest look.</summary>
    public int Count => _optima.Count;

    /// <summary>The optima that have appeared and not vanished, as at the latest survey.</summary>
    public IEnumerable<Optimum> Published => _identities.Known.Where(identity => identity.IsLive).Select(ToOptimum);

    public void Survey(IReporter reporter, long evaluations, long changes)
    {
        Look(reporter);
        if (Standing.Count > 0)
        {
            Standing.Release(_identities, evaluations);
        }

        foreach (Identity identity in _identities.Known)
        {
            if (identity.IsLive && !_identities.WasMatched(identity) && !Standing.Holds(identity))
            {
                identity.IsLive = false;
                _events.Enqueue(new OptimumEvent(evaluations, OptimumNews.Vanished, ToOptimum(identity)));
            }
        }

        for (int i = 0; i < _optima.Count; i++)
        {
            Update(_matches[i] ?? _identities.Add(), i, evaluations, changes);
        }

        _identities.ForgetLost(changes);
    }

    /// <summary>The optima that have an id, as they are now, and the best point.</summary>
    public (List<Optimum> Optima, Optimum? Best) Read(IReporter reporter, BestPoint seen)
    {
        Look(reporter);
        List<Optimum> optima = [];
        List<double[]> places = [];
        foreach (int i in Enumerable.Range(0, _optima.Count).Where(i => _matches[i] is not null))
        {
            optima.Add(ToOptimum(_matches[i]!.Id, _optima.Point(i), _optima.Score(i), _optima.Deviation(i)));
            places.Add([.. _optima.Point(i)]);
        }

        foreach ((Identity identity, Optimum optimum) in Standing.All.Where(standing => !_identities.WasMatched(standing.Identity)))
        {
            optima.Add(optimum);
            places.Add(identity.Point);
        }

        Batch estimate = _optima.Report.Estimate;
        Optimum? best = null;
        if (estimate.Count > 0 && Score.IsFeasible(estimate.Value(0)))
        {
            best = ToOptimum(null, estimate.Point(0), estimate.Value(0), _optima.Report.EstimateDeviation);
        }
        else if (Score.IsFeasible(seen.Score))
        {
            best = seen.ToOptimum();
        }

        if (best is not null && HomeOf(best, places) is var home and >= 0)
        {
            optima[home] = best = best with { Id = optima[home].Id };
        }

        optima = [.. optima.OrderByDescending(optimum => _sign * optimum.Value)];
        return (optima, best ?? optima.FirstOrDefault());
    }

    /// <summary>The optima and every searcher's best point, in the user's units.</summary>
    public List<double[]> ReadCandidates(IReporter reporter)
    {
        OptimaReport report = _optima.Report;
        reporter.Report(report);
        return [.. new[] { report.Optima, report.Candidates }.SelectMany(b =>
            Enumerable.Range(0, b.Count).Select(i => _map.ToUser(b.Point(i))))];
    }

    public void Save(BinaryWriter writer)
    {
        _identities.Save(writer);
        Standing.Save(writer);
    }

    public void Load(BinaryReader reader)
    {
        _identities.Load(reader);
        Standing.Load(reader, _identities);
    }

    private Optimum ToOptimum(Identity identity) => ToOptimum(identity.Id, identity.Point, identity.Score, identity.Deviation);

    private Optimum ToOptimum(int? id, ReadOnlySpan<double> point, double score, double? deviation) =>
        new(id, _map.ToUser(point), _sign * Score.ToValue(score)) { Uncertainty = deviation };

    private void Look(IReporter reporter)
    {
        _optima.Refill(reporter);
        _identities.Match(_optima, _matches);
    }

    private void Update(Identity identity, int index, long evaluations, long changes)
    {
        _optima.Point(index).CopyTo(identity.Point);
        (identity.Score, identity.Deviation, identity.LastSeen) = (_optima.Score(index), _optima.Deviation(index), changes);
        _identities.SetKey(identity, _optima.Key(index));
        bool revalued = changes != identity.Published.Changes && identity.Score != identity.Published.Score;
        if (!identity.IsLive || revalued || !_map.Metric.AreCloser(identity.Point, identity.PublishedPoint, SmallestMove))
        {
            OptimumNews news = identity.IsLive ? OptimumNews.Moved : OptimumNews.Appeared;
            _events.Enqueue(new OptimumEvent(evaluations, news, ToOptimum(identity)));
            identity.Point.CopyTo(identity.PublishedPoint, 0);
            (identity.IsLive, identity.Published) = (true, (identity.Score, changes));
        }
    }

    /// <summary>Which of the shown optima the best point lies on, or -1.</summary>
    private int HomeOf(Optimum best, List<double[]> places)
    {
        double[] point = new double[_map.Dimension];
        _map.ToBox([.. best.Point], point);
        (int home, double nearest) = (-1, _map.FreeVariables == 0 ? double.MaxValue : Math.Sqrt(_map.Dimension));
        for (int i = 0; i < places.Count; i++)
        {
            if (_map.Metric.Distance(point, places[i]) is var distance && distance < nearest)
            {
                (home, nearest) = (i, distance);
            }
        }

        return home;
    }
}
