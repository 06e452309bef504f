namespace PeakTrack.Lab.Peers;

/// <summary>CPSO's inertia, which falls as the next change draws near.</summary>
/// <param name="knownPeriod">The evaluations between changes; 0 takes the latest period seen.</param>
internal sealed class InertiaSchedule(int knownPeriod)
{
    private const double Highest = 0.6, Lowest = 0.3;

    private long _period = knownPeriod, _sinceChange;

    public void Count(int evaluations) => _sinceChange += evaluations;

    public void NoteChange() => (_period, _sinceChange) = (knownPeriod > 0 ? knownPeriod : _sinceChange, 0);

    /// <summary>Falls with a cluster's age, measured against the iterations that are left for this many particles.</summary>
    public double Inertia(int age, int particles)
    {
        double left = (double)(_period - _sinceChange) / particles;
        return _period == 0 ? Highest : Highest - ((Highest - Lowest) * (age < left ? age / left : 1));
    }
}
