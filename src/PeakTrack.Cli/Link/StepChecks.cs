namespace PeakTrack.Cli.Link;

/// <summary>
/// Says when to hold a program's next point back. After a stray number it is always one answer behind, which shows only when it
/// gets no point and answers all the same. Times are in milliseconds.
/// </summary>
internal sealed class StepChecks
{
    /// <summary>Enough for a quick program's real answer to follow the stray line.</summary>
    public const int ShortestPause = 5;

    /// <summary>A pause lasts this many mean evaluations, since their times vary.</summary>
    private const int EvaluationsInPause = 2;

    /// <summary>A pause is cheap if nobody would notice it, or it adds at most a tenth to the time so far.</summary>
    private const int UnnoticedPause = 1000, CheapShare = 10;

    /// <summary>A first answer includes the start, so one this much quicker than the next is worth any pause.</summary>
    private const int SuspectSpeed = 4;

    /// <summary>Checks are repeated ever more rarely, as one can miss a long evaluation.</summary>
    private const int Rarefaction = 16;

    private long _first, _later, _due = 2;

    /// <summary>The answers since the program's start.</summary>
    public long Answers { get; private set; }

    public void Answered(long after)
    {
        if (++Answers == 1)
        {
            // A program that is one answer behind works on through the first pause, so that time counts too.
            (_first, _later) = (after, ShortestPause);
        }
        else
        {
            _later += after;
        }
    }

    /// <summary>How long after the latest answer the next point may be sent; mostly 0.</summary>
    public long TakePause()
    {
        if (Answers < _due)
        {
            return 0;
        }

        long mean = _later / (Answers - 1), pause = EvaluationsInPause * mean;
        if (Answers == 2 && _later < 2 * ShortestPause)
        {
            // So quick a program loses no time to speak of before the next check, and this one would slow every small run.
            _due = Rarefaction * Answers;
            return 0;
        }

        bool isSuspect = Answers == 2 && SuspectSpeed * _first < mean;
        if (pause > Math.Max(UnnoticedPause, _later / CheapShare) && !isSuspect)
        {
            return 0;
        }

        _due = Rarefaction * Answers;
        return pause + ShortestPause;
    }
}
