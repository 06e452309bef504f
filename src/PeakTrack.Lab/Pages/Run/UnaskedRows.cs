using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Pages;

/// <summary>
/// Imported or observed rows, in bounded memory, for Web/unasked.js. When it is full it keeps every second one, and the best.
/// </summary>
internal sealed class UnaskedRows(Revision revision)
{
    private const int MostRows = 4000;

    private readonly Growing<Row> _rows = new(revision);
    private (Row? Row, double Score) _best = (null, double.NegativeInfinity);
    private long _valid, _stride = 1;

    public long Count { get; private set; }

    public object Since(long seen) =>
        new { Count, failures = Count - _valid, isThinned = _stride > 1, rows = _rows.Since(seen, row => row), best = _best.Row };

    /// <summary>Adds a row that came after so many evaluations. A usable one is feasible and in bounds.</summary>
    public void Add(long at, double value, double? time, double score, bool isUsable)
    {
        Row row = new(++Count, at, value, time, isUsable);
        if (score == Score.Failed)
        {
            return;
        }

        if (isUsable && score > _best.Score)
        {
            _best = (row, score);
        }

        if (_valid++ % _stride == 0)
        {
            _rows.Add(row);
        }

        if (_rows.Count > MostRows)
        {
            _stride *= 2;
            Array.ForEach([.. _rows.TakeAll().Where((_, i) => i % 2 == 0)], _rows.Add);
        }
    }

    private sealed record Row(long Number, long At, double Value, double? Time, bool IsUsable);
}
