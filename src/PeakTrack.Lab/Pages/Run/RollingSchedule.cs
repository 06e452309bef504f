using System.Diagnostics;
using PeakTrack.Engine;
using PeakTrack.Journal;
using PeakTrack.Lab.Reports;

namespace PeakTrack.Lab.Pages;

/// <summary>A schedule that is renewed a few rows at a time, as a large one takes far longer than the rest of a page.</summary>
internal sealed class RollingSchedule(TrackerOptions settings)
{
    private readonly Schedule _schedule = new(settings);
    private readonly List<Schedule.Row> _rows = [];
    private IEnumerator<Schedule.Row>? _pass;
    private long _begunAt;
    private bool _hasNews;

    /// <summary>The latest whole table, for Web/picture.js; null before the first.</summary>
    public object? Data { get; private set; }

    public bool IsBehind => _hasNews || _pass is not null;

    public void See(JournalRecord record)
    {
        _schedule.See(record);
        _hasNews = true;
    }

    /// <summary>Works on the next table until it is whole or the time is up.</summary>
    public void Advance(RunEngine engine, TimeSpan time, CancellationToken cancellationToken)
    {
        long start = Stopwatch.GetTimestamp();
        if (_pass is null && _hasNews)
        {
            (_pass, _begunAt, _hasNews) = (_schedule.Rows(engine, cancellationToken).GetEnumerator(), engine.Evaluations, false);
            _rows.Clear();
        }

        while (_pass is not null && Stopwatch.GetElapsedTime(start) < time)
        {
            if (_pass.MoveNext())
            {
                _rows.Add(_pass.Current);
                continue;
            }

            _pass = null;
            Data = new { evaluations = _begunAt, conditions = engine.Conditions.All.Select(Page.DataOf), rows = _rows.ToArray() };
        }
    }
}
