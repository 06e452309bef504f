namespace PeakTrack.Algorithms;

/// <summary>A trial went out at the time <c>Since</c>, as one of <c>Among</c> whose answers can come in any order.</summary>
internal readonly record struct Wait(double Since, int Among)
{
    public static Wait Unknown { get; } = new(double.NegativeInfinity, 1);
}

/// <summary>
/// Makes a steady time of the caller's stamps. Those of a sound clock pass as they are. A stamp that cannot be right is taken for
/// the first of another clock, which is set to the run's time. A leap ahead counts as a pause once a second stamp confirms it.
/// While the stamps stand still, time goes on at the usual pace.
/// </summary>
internal sealed class SteadyTime
{
    /// <summary>Ten years. A longer gap lies between two clocks, such as a rig's uptime and the seconds since 1970.</summary>
    public const double LongestPause = 3650 * Day;

    /// <summary>
    /// A pause up to this long is believed at once from a caller who says what time it is, since a trial depends on it.
    /// </summary>
    private const double Month = 30 * Day, Day = 86_400, Minute = 60;

    /// <summary>In usual intervals: how far two devices may disagree, and the gap from which on a stamp leaps.</summary>
    private const double Skew = 3, Leap = 100;

    /// <summary>
    /// In answers: those that show the pace, or a standstill; those that the pace is averaged over; those after which an unused
    /// clock is forgotten, lest it swallow a real pause; and the sound ones after which a fault is news again.
    /// </summary>
    private const int Few = 10, PaceMemory = 256, ClockMemory = 100, SoundSpell = 200;

    private const int MostClocks = 4;

    /// <summary>The one used last comes last.</summary>
    private readonly List<Clock> _clocks = [];
    private Clock? _doubted;
    private (double Stamp, double Time, bool IsAnswer) _last = (double.NaN, 0, false);

    /// <summary>The latest time that a stamp gave, and the pace: the time, the answers and the advances of late.</summary>
    private double _stamped, _span, _spanAnswers, _advances;
    private long _answers, _standstill, _quietUntil;
    private int _widest = 1;
    private string? _warning;

    /// <summary>Negative infinity before the first stamp.</summary>
    public double Now { get; private set; } = double.NegativeInfinity;

    /// <summary>The usual time for an answer. It is a mean, so that bursts do not shorten it.</summary>
    private double Interval => _spanAnswers > 0 ? _span / _spanAnswers : 1;

    public void Begin(double stamp, double time)
    {
        _clocks.Add(stamp == time ? new(0, 0, 0) : new(stamp, time, 0));
        Now = _stamped = time;
    }

    /// <inheritdoc cref="RunClock.Tell"/>
    public bool Tell(double stamp)
    {
        if (stamp == _last.Stamp)
        {
            return false;
        }

        Take(stamp, notBefore: Now, believedPause: Month, isAnswer: false);
        return true;
    }

    public double DateAnswer(double? stamp, Wait wait)
    {
        _widest = Math.Max(_widest, wait.Among);
        double time = Now;
        if (stamp is { } told)
        {
            // An ask and its answer may share a stamp, and are then one witness of a leap.
            bool isNews = told != _last.Stamp || (_doubted is not null && _last.IsAnswer);
            time = isNews ? Take(told, wait.Since, _spanAnswers < Few ? Month : Minute, isAnswer: true) : _last.Time;
            _last.IsAnswer = true;
        }

        // A batch may share one stamp, and so may the answers within one step of a coarse clock.
        _answers++;
        double usualStandstill = _spanAnswers / Math.Max(1, _advances);
        bool hasStopped = ++_standstill > Math.Max(Few, 2 * Math.Max(_widest, usualStandstill));
        if (hasStopped)
        {
            Warn($"No later time than {Text.Of(_last.Stamp)} has been told for {_standstill} evaluations.");
        }

        // Where each answer has had a time of its own, one without any need not wait for that.
        if (hasStopped || (stamp is null && _widest == 1 && _spanAnswers >= Few && usualStandstill <= 1))
        {
            time = Now = Math.Max(Now, _stamped + ((_standstill - 1) * Interval));
        }

        return time;
    }

    public double DateObservation(double stamp) =>
        stamp == _last.Stamp ? _last.Time : Take(stamp, double.NegativeInfinity, believedPause: Month, isAnswer: false);

    public double DateRow(double stamp)
    {
        double time = Nearest(stamp).Read(stamp);
        if (time - Now > LongestPause)
        {
            return Now;
        }

        (Now, _stamped) = (Math.Max(Now, time), Math.Max(_stamped, time));
        return time;
    }

    /// <summary>Notes a fault. One that goes on is told once.</summary>
    public void Warn(string fault)
    {
        if (_answers >= _quietUntil)
        {
            _warning = $"{fault} The run keeps a steady time of its own; check the clock.";
        }

        _quietUntil = _answers + SoundSpell;
    }

    /// <summary>What is wrong with the caller's clock, if that is news.</summary>
    public string? TakeWarning()
    {
        (string? warning, _warning) = (_warning, null);
        return warning;
    }

    public void Transfer(Checkpoint checkpoint)
    {
        Clock Keep(Clock? clock) =>
            new(checkpoint.Keep(clock?.Stamp ?? 0), checkpoint.Keep(clock?.Time ?? 0), checkpoint.Keep(clock?.UsedAt ?? 0));

        checkpoint.Keep(_clocks, Keep);
        _doubted = checkpoint.Keep(_doubted is not null) ? Keep(_doubted) : null;
        _last = (checkpoint.Keep(_last.Stamp), checkpoint.Keep(_last.Time), checkpoint.Keep(_last.IsAnswer));
        (Now, _stamped, _widest) = (checkpoint.Keep(Now), checkpoint.Keep(_stamped), checkpoint.Keep(_widest));
        (_span, _spanAnswers, _advances) = (checkpoint.Keep(_span), checkpoint.Keep(_spanAnswers), checkpoint.Keep(_advances));
        (_answers, _standstill, _quietUntil) =
            (checkpoint.Keep(_answers), checkpoint.Keep(_standstill), checkpoint.Keep(_quietUntil));
    }

    private double Take(double stamp, double notBefore, double believedPause, bool isAnswer)
    {
        double time = Judge(stamp, notBefore, believedPause);
        _last = (stamp, time, isAnswer);
        if (time > _stamped)
        {
            // A pause says little about the pace.
            double longest = _spanAnswers < Few ? Month : Leap * Interval * Math.Max(_widest, _standstill);
            double kept = _spanAnswers > PaceMemory ? 0.5 : 1;
            _span = (kept * _span) + Math.Min(time - _stamped, longest);
            (_spanAnswers, _advances) = ((kept * _spanAnswers) + _standstill, (kept * _advances) + 1);
            (Now, _stamped, _standstill) = (Math.Max(Now, time), time, 0);
        }

        return time;
    }

    /// <summary>The time that a stamp stands for.</summary>
    private double Judge(double stamp, double notBefore, double believedPause)
    {
        Clock clock = Nearest(stamp);
        double time = clock.Read(stamp), ahead = time - Now, leap = Leap * Interval * _widest;
        bool isConfirmed = _doubted is not null && Math.Abs(_doubted.Read(stamp) - Now) < Math.Abs(ahead);

        // An answer that was on its way before the leap says nothing against it.
        if (_doubted is not null && (isConfirmed || notBefore >= _doubted.Time))
        {
            if (!isConfirmed)
            {
                Warn($"The time {Text.Of(_doubted.Stamp)} lay far ahead of those around it.");
            }

            _doubted = null;
        }

        if (time < notBefore - (Skew * Interval))
        {
            return SetClock(stamp, $"The time has gone back, from {Text.Of(_last.Stamp)} to {Text.Of(stamp)}.");
        }

        bool isFar = ahead > Math.Max(leap, believedPause);
        if (isFar && _answers >= Few && Math.Abs(clock.Read(stamp / 1000) - Now) < Few * Interval * _widest)
        {
            Warn($"The time {Text.Of(stamp)} is in milliseconds, unlike those before it.");
            return clock.Read(stamp / 1000);
        }

        if (ahead > Math.Max(leap, LongestPause))
        {
            return SetClock(stamp, $"The time has leapt by years, from {Text.Of(_last.Stamp)} to {Text.Of(stamp)}.");
        }

        if (isFar && !isConfirmed)
        {
            _doubted = new(stamp, Now + Interval, _answers);
            return _doubted.Time;
        }

        _clocks.Remove(clock);
        Use(clock);
        return time;
    }

    private Clock Nearest(double stamp)
    {
        Clock nearest = _clocks[^1];
        foreach (Clock clock in _clocks)
        {
            nearest = Math.Abs(clock.Read(stamp) - Now) < Math.Abs(nearest.Read(stamp) - Now) ? clock : nearest;
        }

        return nearest;
    }

    private double SetClock(double stamp, string fault)
    {
        Warn(fault);
        Use(new(stamp, Now + Interval, _answers));
        return Now + Interval;
    }

    private void Use(Clock clock)
    {
        while (_clocks.Count >= MostClocks || (_clocks.Count > 0 && _answers - _clocks[0].UsedAt > ClockMemory))
        {
            _clocks.RemoveAt(0);
        }

        _clocks.Add(clock with { UsedAt = _answers });
    }

    /// <summary>One of the caller's clocks, which showed <c>Stamp</c> at the run's <c>Time</c>.</summary>
    private sealed record Clock(double Stamp, double Time, long UsedAt)
    {
        public double Read(double stamp) => stamp - Stamp + Time;
    }
}
