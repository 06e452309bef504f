using PeakTrack.Algorithms;
using PeakTrack.Journal;

namespace PeakTrack.Lab.Pages;

/// <summary>When things happened: the run's steady time, on the caller's first clock, and what it had to say.</summary>
internal sealed class Chronicle
{
    private const int MostTimes = 10_000, MostEvents = 200;

    /// <summary>A trial whose ask has no record is taken to have been out for up to so many evaluations.</summary>
    private const int LongestRound = 100;

    private readonly RunClock _clock = new();
    private readonly RecordedTimes _recorded;
    private readonly int _round;
    private readonly Growing<Event> _events;
    private (double Before, double Latest) _roundStarts = (double.NegativeInfinity, double.NegativeInfinity);

    public Chronicle(int batchWidth, Revision revision)
    {
        (_recorded, _round, _events) = (new(_clock), LongestRound + batchWidth, new(revision));
        Times = new ThinnedSeries(MostTimes, (first, _) => first, revision);
    }

    /// <summary>Null if the run was told no time.</summary>
    public double? Now => _clock.HasSeconds ? _clock.Now + _clock.Origin : null;

    public ThinnedSeries Times { get; }

    public long DroppedEvents { get; private set; }

    /// <summary>Takes the next record, and gives its time; NaN if there is none.</summary>
    public double Add(JournalRecord record)
    {
        _clock.Evaluations = record.Evaluations;
        double time = _recorded.Date(record, Wait.Unknown with { Since = _roundStarts.Before });
        if (record is EvaluationRecord && Now is { } now)
        {
            Times.Add(record.Evaluations, now);
            _roundStarts = record.Evaluations % _round == 0 ? (_roundStarts.Latest, _clock.Now) : _roundStarts;
        }

        return _clock.HasSeconds ? time + _clock.Origin : double.NaN;
    }

    public void Note(string kind, string text)
    {
        _events.Add(new Event(_clock.Evaluations, Now, kind, text));
        if (_events.Count > MostEvents)
        {
            Array.ForEach(_events.TakeAll()[(MostEvents / 2)..], _events.Add);
            DroppedEvents += MostEvents / 2;
        }
    }

    public object EventsSince(long seen) => _events.Since(seen, news => news);

    private sealed record Event(long At, double? Time, string Kind, string Text);
}
