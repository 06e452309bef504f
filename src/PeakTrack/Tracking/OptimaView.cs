using PeakTrack.Algorithms;

namespace PeakTrack.Tracking;

internal enum OptimumNews
{
    Appeared,
    Moved,
    Vanished,
}

/// <summary>
/// Turns an optimizer's reports into the user's optima. Ids are handed out only in surveys, which the run itself schedules,
/// so how often a user looks changes nothing.
/// </summary>
internal sealed class OptimaView(Driver driver, BoxMap map, double sign, Action<OptimumNews, Identity> publish)
{
    /// <summary>Less than this, in percent of the range, is polishing rather than movement.</summary>
    private const double SmallestMove = 0.05;

    private readonly DistinctOptima _optima = new(map);
    private readonly List<Identity?> _matches = [];

    public Identities Identities { get; } = new(map);

    /// <summary>The number of optima at the latest look.</summary>
    public int Count => _optima.Count;

    public void Survey(long changes)
    {
        Look();
        foreach (Identity identity in Identities.Known)
        {
            if (identity.IsLive && !Identities.WasMatched(identity))
            {
                identity.IsLive = false;
                publish(OptimumNews.Vanished, identity);
            }
        }

        for (int i = 0; i < _optima.Count; i++)
        {
            Update(_matches[i] ?? Identities.Add(), i, changes);
        }

        Identities.ForgetLost(changes);
    }

    /// <summary>The optima that have an id, as they are now, and the best point.</summary>
    public (List<Optimum> Optima, Optimum? Best) Read(BestPoint seen)
    {
        Look();
        List<int> shown = [.. Enumerable.Range(0, _optima.Count).Where(i => _matches[i] is not null)];
        List<Optimum> optima = [.. shown.Select(i => ToOptimum(_matches[i]!.Id, _optima.Point(i), _optima.Score(i)))];
        Batch estimate = _optima.Report.Estimate;
        bool estimated = estimate.Count > 0 && Score.IsFeasible(estimate.Value(0));
        if (!estimated && !Score.IsFeasible(seen.Score))
        {
            return (optima, optima.FirstOrDefault());
        }

        Optimum best = estimated ? ToOptimum(null, estimate.Point(0), estimate.Value(0)) : new(null, [.. seen.Point], seen.Value);
        int home = HomeOf(best, shown);
        if (home >= 0)
        {
            optima[home] = best = best with { Id = optima[home].Id };
        }

        return ([.. optima.OrderByDescending(optimum => sign * optimum.Value)], best);
    }

    /// <summary>The optima and every searcher's best point, in the user's units.</summary>
    public List<double[]> ReadCandidates()
    {
        OptimaReport report = _optima.Report;
        driver.Report(report);
        return [.. new[] { report.Optima, report.Candidates }.SelectMany(b =>
            Enumerable.Range(0, b.Count).Select(i => map.ToUser(b.Point(i))))];
    }

    public Optimum ToOptimum(Identity identity) => ToOptimum(identity.Id, identity.Point, identity.Score);

    private Optimum ToOptimum(int? id, ReadOnlySpan<double> point, double score) =>
        new(id, map.ToUser(point), sign * Score.ToValue(score));

    private void Look()
    {
        _optima.Refill(driver);
        Identities.Match(_optima, _matches);
    }

    private void Update(Identity identity, int index, long changes)
    {
        _optima.Point(index).CopyTo(identity.Point);
        (identity.Score, identity.LastSeen) = (_optima.Score(index), changes);
        Identities.SetKey(identity, _optima.Key(index));
        bool revalued = changes != identity.Published.Changes && identity.Score != identity.Published.Score;
        if (!identity.IsLive || revalued || !Geometry.AreCloser(identity.Point, identity.PublishedPoint, SmallestMove))
        {
            publish(identity.IsLive ? OptimumNews.Moved : OptimumNews.Appeared, identity);
            identity.Point.CopyTo(identity.PublishedPoint, 0);
            (identity.IsLive, identity.Published) = (true, (identity.Score, changes));
        }
    }

    /// <summary>Which of the shown optima the best point lies on, or -1.</summary>
    private int HomeOf(Optimum best, List<int> shown)
    {
        double[] point = new double[map.Dimension];
        map.ToBox([.. best.Point], point);
        (int home, double nearest) = (-1, map.FreeVariables == 0 ? double.MaxValue : Math.Sqrt(map.Dimension));
        for (int i = 0; i < shown.Count; i++)
        {
            if (Geometry.Distance(point, _optima.Point(shown[i])) is var distance && distance < nearest)
            {
                (home, nearest) = (i, distance);
            }
        }

        return home;
    }
}
