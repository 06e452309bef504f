using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Algorithms.Mpso;

/// <summary>Where a species converged.</summary>
internal sealed record MemoryEntry(double[] Point, double Value)
{
    /// <summary>Whether a better point has turned up beside it. That only hides it from users.</summary>
    public bool IsOnASlope { get; set; }
}

/// <summary>M of section 3.3: the optima that converged species have left behind.</summary>
internal sealed class OptimaMemory(int capacity)
{
    private int _reviewed;

    public int Count => Entries.Count;

    public List<MemoryEntry> Entries { get; } = [];

    public void Add(ReadOnlySpan<double> point, double value)
    {
        Entries.Add(new MemoryEntry(point.ToArray(), value));
        if (Entries.Count > capacity)
        {
            Entries.Remove(Entries.MinBy(entry => entry.Value)!);
        }
    }

    public bool HasEntryNear(ReadOnlySpan<double> point, double radius)
    {
        foreach (MemoryEntry entry in Entries)
        {
            if (Geometry.AreCloser(point, entry.Point, radius))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Holds the next entry against the swarm. Species also converge where there is no top: in a corner that they have all hit,
    /// or where their peak was before a change.
    /// </summary>
    public void ReviewNext(Swarm swarm)
    {
        MemoryEntry entry = Entries[_reviewed = (_reviewed + 1) % Count];
        for (int i = 0; i < swarm.Count && !entry.IsOnASlope; i++)
        {
            entry.IsOnASlope = swarm.BestValues[i] > entry.Value
                && Geometry.Distance(swarm.Best(i), entry.Point) is > Settling.SettledWithin and < Settling.ScatteredBeyond;
        }
    }

    public Batch Points(Batch batch)
    {
        batch.Clear();
        Entries.ForEach(entry => batch.Add(entry.Point));
        return batch;
    }

    /// <summary>Puts the re-evaluated entries, best first, over the worst seeds where better, and empties the memory.</summary>
    public void Retrieve(Batch revalued, Swarm swarm, List<int> seeds)
    {
        IEnumerable<int> bestEntries = Enumerable.Range(0, Count).OrderByDescending(revalued.Value);
        foreach ((int entry, int seed) in bestEntries.Zip(seeds.OrderBy(seed => swarm.BestValues[seed])))
        {
            if (revalued.Value(entry) > swarm.BestValues[seed])
            {
                swarm.Place(seed, revalued.Point(entry), revalued.Value(entry));
            }
        }

        Entries.Clear();
    }
}
