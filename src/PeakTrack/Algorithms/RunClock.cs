namespace PeakTrack.Algorithms;

/// <summary>A run's time, which is told and never read: the caller's seconds, or else one tick for each evaluation.</summary>
public sealed class RunClock
{
    private double _latest = double.NegativeInfinity, _firstTick;

    internal RunClock()
    {
    }

    /// <summary>The present time. From the first time that the caller tells, it never goes back.</summary>
    public double Now => HasSeconds ? _latest : TickOf(Evaluations);

    /// <summary>Whether the caller has told a time, so that the run no longer counts ticks.</summary>
    public bool HasSeconds => _latest > double.NegativeInfinity;

    internal long Evaluations { get; set; }

    internal void Transfer(Checkpoint checkpoint)
    {
        (_latest, _firstTick) = (checkpoint.Keep(_latest), checkpoint.Keep(_firstTick));
        Evaluations = checkpoint.Keep(Evaluations);
    }

    /// <summary>Takes a time from the caller, and returns whether it is news.</summary>
    internal bool Tell(double seconds)
    {
        bool later = seconds > _latest;
        _latest = later ? seconds : _latest;
        return later;
    }

    /// <summary>Imported rows lie in the past, so ticks go on from the latest of their times.</summary>
    internal void ComeAfter(double time) => _firstTick = Math.Max(_firstTick, time - Evaluations);

    internal double TickOf(long trial) => _firstTick + trial;

    /// <summary>Takes a trial's time, if it has one, and returns the time that holds for it.</summary>
    internal double Stamp(long trial, double? seconds)
    {
        if (seconds is { } told)
        {
            Tell(told);
            return told;
        }

        return HasSeconds ? _latest : TickOf(trial);
    }
}
