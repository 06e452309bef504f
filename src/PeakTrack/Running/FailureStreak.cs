namespace PeakTrack.Running;

/// <summary>
/// Counts failures in a row in the order in which the trials were handed out. In the order of their ends, timeouts would
/// bunch up, and whether a run stops would depend on the number of workers.
/// </summary>
internal sealed class FailureStreak(int limit)
{
    private readonly Dictionary<long, FailureEventArgs?> _early = [];
    private long _next;

    public int Length { get; private set; }

    public FailureEventArgs? Latest { get; private set; }

    public bool IsTooLong => Length >= limit;

    /// <param name="turn">The trial's place in that order, from 0.</param>
    /// <param name="failure">Null if the objective answered.</param>
    public void Add(long turn, FailureEventArgs? failure)
    {
        if (turn != _next)
        {
            _early.Add(turn, failure);
            return;
        }

        while (!IsTooLong)
        {
            (Length, Latest) = failure is null ? (0, null) : (Length + 1, failure);
            if (!_early.Remove(++_next, out failure))
            {
                return;
            }
        }
    }
}
