namespace PeakTrack.Lab.Pages;

/// <summary>
/// Values along a run, in bounded memory. It is exact until it is full; from then on, entries that fall into the same
/// stretch of evaluations are merged, and the stretches double whenever it fills again.
/// </summary>
/// <param name="capacity">The most entries.</param>
/// <param name="merge">Makes one entry of an earlier and a later one.</param>
internal sealed class ThinnedSeries(int capacity, Func<ThinnedSeries.Entry, ThinnedSeries.Entry, ThinnedSeries.Entry> merge)
{
    private List<Entry> _entries = [];
    private long _stretch = 1;

    public bool IsThinned => _stretch > 1;

    public IEnumerable<double[]> Rows => _entries.Select(entry => new[] { entry.At, entry.Value });

    /// <summary>A series of events, whose merged entries count them.</summary>
    public static ThinnedSeries OfCounts(int capacity) =>
        new(capacity, (first, next) => first with { Value = first.Value + next.Value });

    public void Add(long at, double value)
    {
        Append(new Entry(at, value));
        while (_entries.Count > capacity)
        {
            List<Entry> finer = _entries;
            (_entries, _stretch) = ([], 2 * _stretch);
            finer.ForEach(Append);
        }
    }

    private void Append(Entry entry)
    {
        if (_entries is [.., var last] && last.At / _stretch == entry.At / _stretch)
        {
            _entries[^1] = merge(last, entry);
        }
        else
        {
            _entries.Add(entry);
        }
    }

    internal readonly record struct Entry(long At, double Value);
}
