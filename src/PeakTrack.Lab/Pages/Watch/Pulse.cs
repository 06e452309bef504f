namespace PeakTrack.Lab.Pages;

/// <summary>The names are those of Web/run.js.</summary>
internal enum RunStatus
{
    Running,
    Stalled,
    Stopped,
    Killed,
}

/// <summary>Judges from looks at a journal and its lock whether the run is alive.</summary>
internal sealed class Pulse
{
    /// <summary>A run has stalled when it is silent for so many times the longest of its latest waits.</summary>
    private const int LongestWaits = 3, WaitsKept = 10;

    /// <summary>In seconds: the shortest silence that is a stall, and the one that is while the run's pace is unknown.</summary>
    private const double LeastPatience = 5, FirstPatience = 60;

    private readonly Queue<double> _waits = [];
    private DateTimeOffset? _heardAt;
    private bool _wasLocked, _writesUnlocked;

    public RunStatus Status { get; private set; }

    /// <summary>The seconds since the latest reading.</summary>
    public double Silence { get; private set; }

    public bool HasEnded => Status is RunStatus.Stopped or RunStatus.Killed;

    /// <summary>Takes what the journal says of the time before the first look.</summary>
    /// <param name="written">When it was last written.</param>
    /// <param name="pace">The seconds that its times give for an evaluation, if it has any.</param>
    public void Begin(DateTimeOffset written, double? pace)
    {
        (_heardAt, _wasLocked) = (written, true);
        if (pace is > 0 and { } seconds)
        {
            _waits.Enqueue(seconds);
        }
    }

    /// <param name="now">The time of the look.</param>
    /// <param name="isLocked">Whether a writer held the lock just before the journal was read.</param>
    /// <param name="hasGrown">Whether it had new readings.</param>
    /// <param name="isClosed">Whether it ends with a result.</param>
    public void See(DateTimeOffset now, bool isLocked, bool hasGrown, bool isClosed)
    {
        // A copy has no lock, and nor do some file systems. Then only silence can tell.
        _writesUnlocked = !isLocked && (_writesUnlocked || (hasGrown && !_wasLocked));
        _wasLocked = isLocked;
        if (hasGrown && !HasEnded && _heardAt is { } before)
        {
            _waits.Enqueue((now - before).TotalSeconds);
            if (_waits.Count > WaitsKept)
            {
                _waits.Dequeue();
            }
        }

        // A resumed run gets its time for the first reading.
        _heardAt = hasGrown || (isLocked && HasEnded) ? now : _heardAt ?? now;
        Silence = Math.Max(0, (now - _heardAt.Value).TotalSeconds);
        if (!isLocked && isClosed)
        {
            Status = RunStatus.Stopped;
        }
        else if (!isLocked && !hasGrown && !_writesUnlocked)
        {
            Status = RunStatus.Killed;
        }
        else
        {
            double patience = _waits.Count == 0 ? FirstPatience : Math.Max(LeastPatience, LongestWaits * _waits.Max());
            Status = Silence > patience ? RunStatus.Stalled : RunStatus.Running;
        }
    }
}
