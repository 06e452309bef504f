namespace PeakTrack.Lab.Pages;

/// <summary>
/// Values along a run, in bounded memory. It is exact until it is full; from then on, entries that fall into the same
/// stretch of evaluations are merged, and the stretches double whenever it fills again.
/// </summary>
/// <param name="capacity">The most entries.</param>
/// <param name="merge">Makes one entry of an earlier and a later one.</param>
/// <param name="revision">That of the page.</param>
internal sealed class ThinnedSeries(
    int capacity, Func<ThinnedSeries.Entry, ThinnedSeries.Entry, ThinnedSeries.Entry> merge, Revision revision)
{
    private readonly Growing<Entry> _entries = new(revision);
    private long _stretch = 1;

    public bool IsThinned => _stretch > 1;

    public IReadOnlyList<Entry> Entries => _entries;

    /// <summary>A series of events, whose merged entries count them.</summary>
    public static ThinnedSeries OfCounts(int capacity, Revision revision) =>
        new(capacity, (first, next) => first with { Value = first.Value + next.Value }, revision);

    public object Since(long seen) => _entries.Since(seen, entry => new[] { entry.At, entry.Value });

    public void Add(long at, double value)
    {
        Append(new Entry(at, value));
        while (_entries.Count > capacity)
        {
            _stretch *= 2;
            Array.ForEach(_entries.TakeAll(), Append);
        }
    }

    private void Append(Entry entry)
    {
        if (_entries is [.., var last] && last.At / _stretch == entry.At / _stretch)
        {
            _entries.ReplaceLast(merge(last, entry));
        }
        else
        {
            _entries.Add(entry);
        }
    }

    internal readonly record struct Entry(long At, double Value);
}
