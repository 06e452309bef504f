using PeakTrack.Algorithms;

namespace PeakTrack.Journal;

/// <summary>Takes a run's clock through a journal's records without a replay, so that its times are steady.</summary>
internal sealed class RecordedTimes(RunClock clock)
{
    private readonly Dictionary<long, double> _askedAt = [];

    /// <summary>Gives the run's time of a reading, and the present time for any other record.</summary>
    /// <param name="record">The next record.</param>
    /// <param name="unrecorded">What is known of a trial whose ask the journal does not hold.</param>
    public double Date(JournalRecord record, Wait unrecorded)
    {
        switch (record)
        {
            case ObservationRecord { Outdated: false, Reading: var row } observed:
                return observed.Imported ? clock.DateRow(row.Time) : clock.DateObservation(observed.Evaluations, row.Time);
            case EvaluationRecord { Reading: var reading }:
                Wait wait = _askedAt.Remove(reading.Trial, out double since) ? new(since, _askedAt.Count + 1) : unrecorded;
                return clock.DateAnswer(reading.Trial, reading.Time, wait);
            case AskRecord ask:
                _askedAt.TryAdd(ask.Trial, clock.Seconds);
                break;
            case TimeRecord time:
                clock.Tell(time.Time);
                break;
        }

        return clock.Now;
    }
}
