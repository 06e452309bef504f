using PeakTrack.Engine;
using PeakTrack.Journal;

namespace PeakTrack.Lab.Pages;

/// <summary>All that came with a run's readings: value, setting, constraints, conditions and the named readings.</summary>
internal sealed class Traces
{
    /// <summary>The points of all traces together, and the least and the most of one.</summary>
    private const int MostPoints = 60_000, ShortestTrace = 40, LongestTrace = 4000;
    private const int MostNamed = 24;

    private readonly Func<Trace> _create;
    private readonly Trace _values;
    private readonly Trace[] _settings, _constraints, _conditions;
    private readonly OrderedDictionary<string, Trace> _named = [];
    private bool _hasMoreNamed;

    public Traces(JournalHeader header, Revision revision)
    {
        (int variables, int constraints, int conditions) =
            (header.Space.Dimension, header.Settings.Constraints, header.Settings.Context.Count);
        int capacity = Math.Clamp(MostPoints / (1 + variables + constraints + conditions), ShortestTrace, LongestTrace);
        _create = () => new Trace(capacity, revision);
        Trace[] Create(int count) => [.. Enumerable.Range(0, count).Select(_ => _create())];
        (_values, _settings, _constraints, _conditions) = (_create(), Create(variables), Create(constraints), Create(conditions));
    }

    /// <inheritdoc cref="Trace.Add"/>
    public void Add(ReadingRecord record, Marks marks, double time)
    {
        (Reading reading, long at) = (record.Reading, record.Evaluations);
        void AddEach(Trace[] traces, ReadOnlySpan<double> values)
        {
            for (int i = 0; i < Math.Min(traces.Length, values.Length); i++)
            {
                traces[i].Add(at, values[i], marks, time);
            }
        }

        _values.Add(at, reading.Value, marks, time);
        AddEach(_settings, reading.Point);
        AddEach(_constraints, reading.Constraints.Span);
        AddEach(_conditions, reading.Context);
        foreach ((string name, double value) in record.Named)
        {
            if (_named.Count < MostNamed && !_named.ContainsKey(name))
            {
                _named.Add(name, _create());
            }

            _hasMoreNamed |= !_named.TryGetValue(name, out Trace? trace);
            trace?.Add(at, value, marks, time);
        }
    }

    public object Since(long seen) => new
    {
        values = _values.Since(seen),
        settings = Array.ConvertAll(_settings, trace => trace.Since(seen)),
        constraints = Array.ConvertAll(_constraints, trace => trace.Since(seen)),
        conditions = Array.ConvertAll(_conditions, trace => trace.Since(seen)),
        named = _named.Select(pair => new { name = pair.Key, points = pair.Value.Since(seen) }),
        hasMoreNamed = _hasMoreNamed,
        _settings[0].IsThinned,
    };
}
