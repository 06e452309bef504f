namespace PeakTrack.Lab.Peers;

/// <summary>
/// Swarms that come and go, oldest first, and the estimate of the shift that they make together. Where an algorithm has a free
/// swarm among them, it is the last.
/// </summary>
/// <param name="create">Makes a swarm, when no deleted one is left to use again.</param>
/// <param name="most">The most swarms at once; the worst gives way.</param>
/// <param name="shift">The estimate until a shift has been measured.</param>
internal sealed class TrackingSwarms<T>(Func<T> create, int most, double shift) : List<T>
    where T : TrackingSwarm
{
    private readonly Stack<T> _spare = [];

    /// <summary>How far a peak is taken to move at a change.</summary>
    public double Shift { get; private set; } = shift;

    /// <summary>Adds a swarm that is not yet evaluated.</summary>
    public T AddFresh()
    {
        if (Count >= most)
        {
            Subswarm.WorstOf(this).IsMarked = true;
            DeleteMarked();
        }

        Add(_spare.Count > 0 ? _spare.Pop() : create());
        this[^1].Restart();
        return this[^1];
    }

    /// <summary>
    /// Applies exclusion between one swarm and all younger ones. It marks the trackers that lose, and returns whether the free
    /// swarm has lost.
    /// </summary>
    public bool FreeLosesTo(int older, double radius)
    {
        for (int younger = older + 1; younger < Count; younger++)
        {
            T? loser = Exclusion.Loser(this[older], this[younger], radius);
            if (loser == this[^1])
            {
                return true;
            }

            loser?.IsMarked = true;
        }

        return false;
    }

    public void DeleteMarked()
    {
        for (int s = Count - 1; s >= 0; s--)
        {
            if (this[s].IsMarked)
            {
                _spare.Push(this[s]);
                RemoveAt(s);
            }
        }
    }

    /// <summary>Updates <see cref="Shift"/> at a change. A free swarm remembers its best, but gives no record.</summary>
    public void MeasureShift(T? free)
    {
        foreach (T swarm in this)
        {
            if (swarm != free)
            {
                swarm.MeasureShift();
            }

            swarm.RememberBest();
        }

        Shift = TrackingSwarm.MeanShift(this) ?? Shift;
    }
}
