using System.Collections;

namespace PeakTrack.Lab.Pages;

/// <summary>Counts the changes to a page's data. A reader who has seen one revision needs only what is newer.</summary>
internal sealed class Revision
{
    public long Number { get; set; }
}

/// <summary>A list that mostly changes at its end, and can tell Web/news.js what is new since a revision.</summary>
internal sealed class Growing<T>(Revision revision) : IReadOnlyList<T>
{
    private readonly List<T> _items = [];
    private readonly List<long> _revisions = [];

    public int Count => _items.Count;

    public T this[int index] => _items[index];

    public void Add(T item)
    {
        _items.Add(item);
        _revisions.Add(revision.Number);
    }

    public void ReplaceLast(T item) => (_items[^1], _revisions[^1]) = (item, revision.Number);

    /// <summary>Empties the list, and gives what it held.</summary>
    public T[] TakeAll()
    {
        T[] items = [.. _items];
        _items.Clear();
        _revisions.Clear();
        return items;
    }

    public void TrimExcess()
    {
        _items.TrimExcess();
        _revisions.TrimExcess();
    }

    /// <summary>The whole list, or how many items to keep and which to add behind them.</summary>
    public object Since(long seen, Func<T, object> show)
    {
        int keep = _revisions.FindLastIndex(number => number <= seen) + 1;
        object[] add = [.. _items.Skip(keep).Select(show)];
        return keep == 0 ? add : new { keep, add };
    }

    public IEnumerator<T> GetEnumerator() => _items.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
