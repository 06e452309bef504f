using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Algorithms.Mpso;

/// <summary>M of section 3.3: the optima that converged species have left behind.</summary>
internal sealed class OptimaMemory(int capacity)
{
    private readonly List<(double[] Point, double Value)> _entries = [];

    public int Count => _entries.Count;

    public void Add(ReadOnlySpan<double> point, double value)
    {
        _entries.Add((point.ToArray(), value));
        if (_entries.Count > capacity)
        {
            _entries.Remove(_entries.MinBy(entry => entry.Value));
        }
    }

    public bool HasEntryNear(ReadOnlySpan<double> point, double radius)
    {
        foreach ((double[] entry, _) in _entries)
        {
            if (Geometry.AreCloser(point, entry, radius))
            {
                return true;
            }
        }

        return false;
    }

    public Batch Points(Batch batch)
    {
        batch.Clear();
        foreach ((double[] point, _) in _entries)
        {
            batch.Add(point);
        }

        return batch;
    }

    /// <summary>Puts the re-evaluated entries, best first, over the worst seeds where better, and empties the memory.</summary>
    public void Retrieve(Batch revalued, Swarm swarm, List<int> seeds)
    {
        if (Count == 0)
        {
            return;
        }

        IEnumerable<int> bestEntries = Enumerable.Range(0, Count).OrderByDescending(revalued.Value);
        foreach ((int entry, int seed) in bestEntries.Zip(seeds.OrderBy(seed => swarm.BestValues[seed])))
        {
            if (revalued.Value(entry) > swarm.BestValues[seed])
            {
                swarm.Place(seed, revalued.Point(entry), revalued.Value(entry));
            }
        }

        _entries.Clear();
    }

    public void Report(OptimaReport report)
    {
        foreach ((double[] point, double value) in _entries)
        {
            report.AddOptimum(point, value);
        }
    }
}
