using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Pages;

/// <summary>
/// Imported or observed rows, in bounded memory. When it is full it keeps every second one, and the best.
/// Its properties are the data of Web/unasked.js.
/// </summary>
internal sealed class UnaskedRows
{
    private const int MostRows = 4000;

    private List<Row> _rows = [];
    private (Row? Row, double Score) _best = (null, double.NegativeInfinity);
    private long _valid, _stride = 1;

    public long Count { get; private set; }

    public long Failures => Count - _valid;

    public bool IsThinned => _stride > 1;

    public IEnumerable<Row> Rows => _best.Row is { } best ? _rows.Union([best]) : _rows;

    /// <summary>Adds a row that came after so many evaluations. A usable one is feasible and in bounds.</summary>
    public void Add(long at, Observation observation, double score, bool isUsable)
    {
        Row row = new(++Count, at, observation.Value, observation.Time, isUsable);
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
            (_rows, _stride) = ([.. _rows.Where((_, i) => i % 2 == 0)], 2 * _stride);
        }
    }

    internal sealed record Row(long Number, long At, double Value, double? Time, bool IsUsable);
}
