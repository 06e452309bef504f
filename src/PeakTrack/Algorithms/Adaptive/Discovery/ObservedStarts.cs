namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Sends scouts to the good distinct points among observations that were not asked for. Their values may be outdated, so they
/// only say where to look.
/// </summary>
internal sealed class ObservedStarts(Setup setup, Archive archive)
{
    /// <summary>Points are compared in pairs, so only the best of this many cells are kept.</summary>
    private const int MostKept = 2000;

    /// <summary>More scouts than this at once would hold up all other discovery.</summary>
    private const int MostScouts = 20;

    /// <summary>A point stands on a hill of its own if the nearest better one is this many times as far as is usual.</summary>
    private const double Isolation = 2.5;

    /// <summary>
    /// The side of a cell. A converged run has thousands of points in one, which would crowd out the other hills.
    /// </summary>
    private const double Cell = 1;

    /// <summary>The first steps of a scout: a share of the way to the next observation, within these limits.</summary>
    private const double StepShare = 0.5, ShortestStep = 0.5, LongestStep = 10;

    private readonly Dictionary<long, ObservedPoint> _byCell = [];
    private double _lowestKept = Score.Failed;
    private long _count;

    public void Add(Batch observations)
    {
        for (int i = 0; i < observations.Count; i++)
        {
            double value = observations.Value(i);
            if (value > _lowestKept && CellOf(observations.Point(i)) is var cell
                && !(_byCell.TryGetValue(cell, out ObservedPoint? known) && known.Value >= value))
            {
                _byCell[cell] = new ObservedPoint([.. observations.Point(i)], value, _count++);
                DropWorstHalfIfFull();
            }
        }
    }

    public void SendScouts()
    {
        if (_byCell.Count == 0)
        {
            return;
        }

        // Nearest-better clustering (Preuss, 2010).
        ObservedPoint[] points = BestFirst()[..Math.Min(_byCell.Count, MostKept)];
        double[] toBetter = [.. points.Select((point, i) => DistanceToAny(point, points.Take(i)))];
        double usual = points.Length > 2 ? toBetter.Skip(1).Average() : 0;
        for (int i = 0, sent = 0; i < points.Length && sent < MostScouts; i++)
        {
            // A point that is no higher than the lowest lies on a floor.
            bool isHigh = Score.IsFeasible(points[i].Value) && (points[i].Value > points[^1].Value || usual == 0);
            if (toBetter[i] > Isolation * usual && (i == 0 || isHigh) && IsNews(points[i], usual))
            {
                archive.Launch(StartRule.Remote, points[i].Point, Math.Clamp(StepShare * usual, ShortestStep, LongestStep));
                sent++;
            }
        }

        _byCell.Clear();
        _lowestKept = Score.Failed;
    }

    private double DistanceToAny(ObservedPoint point, IEnumerable<ObservedPoint> others) =>
        others.Min(other => (double?)setup.Metric.Distance(point.Point, other.Point)) ?? double.PositiveInfinity;

    /// <summary>Whether no searcher is there already. A stream of single observations must not pile up scouts either.</summary>
    private bool IsNews(ObservedPoint observed, double usual)
    {
        double near = Math.Max(usual, Cell * Math.Sqrt(setup.Dimension));
        bool beatsAll = archive.Best() is not { } best || observed.Value > best.Value;
        return (usual > 0 || beatsAll || archive.Scouts.Count <= 1) && archive.Scouts.Count < 2 * MostScouts
            && !archive.Optima.Concat(archive.Scouts).Any(searcher =>
                setup.Metric.AreCloser(searcher.Point, observed.Point, near)
                && !(searcher.Track is not null && searcher.Value < observed.Value));
    }

    private static long CellOf(ReadOnlySpan<double> point)
    {
        long hash = 0;
        foreach (double coordinate in point)
        {
            hash = (hash * 1_000_003) + (long)(coordinate / Cell);
        }

        return hash;
    }

    private ObservedPoint[] BestFirst() => [.. _byCell.Values.OrderByDescending(p => p.Value).ThenBy(p => p.Number)];

    private void DropWorstHalfIfFull()
    {
        if (_byCell.Count >= 2 * MostKept)
        {
            ObservedPoint[] bestFirst = BestFirst();
            _lowestKept = bestFirst[MostKept].Value;
            Array.ForEach(bestFirst[MostKept..], dropped => _byCell.Remove(CellOf(dropped.Point)));
        }
    }

    private sealed record ObservedPoint(double[] Point, double Value, long Number);
}
