namespace PeakTrack.Journal;

/// <summary>
/// The rows of a table that a journal does not hold yet. The same command can thus resume a run, also one that was killed
/// while it imported, or whose table has grown since.
/// </summary>
internal sealed class UnseenRows(IReadOnlyList<Observation> rows)
{
    /// <summary>How often the journal holds each row. A repeated row is a repeated measurement.</summary>
    private Dictionary<Observation, int>? _seen;

    public void See(JournalRecord record)
    {
        if (rows.Count == 0 || record is not ReadingRecord held)
        {
            return;
        }

        _seen ??= rows.Select(KeyOf).Distinct().ToDictionary(row => row, _ => 0);
        Observation key = KeyOf(held.Reading.ToObservation());
        if (_seen.TryGetValue(key, out int count))
        {
            _seen[key] = count + 1;
        }
    }

    public IEnumerable<Observation> Rest() => _seen is { } seen ? rows.Where(row => --seen[KeyOf(row)] < 0) : rows;

    /// <summary>A table has one way to write a failure or missing conditions, and a journal several.</summary>
    private static Observation KeyOf(Observation row)
    {
        // A row that has been given a sigma since is still the same measurement.
        row = row.Sigma == 0 ? row : row with { Sigma = 0 };
        if (!double.IsFinite(row.Value) || row.Constraints.Span.Contains(double.NaN))
        {
            return new(row.Point, double.NaN) { Time = row.Time };
        }

        // The named readings are no part of the measurement.
        row = row.Readings.Count == 0 ? row : row with { Readings = NamedReadings.None };
        return row.Context.IsEmpty || row.Context.Span.ContainsAnyExcept(double.NaN) ? row : row with { Context = default };
    }
}
