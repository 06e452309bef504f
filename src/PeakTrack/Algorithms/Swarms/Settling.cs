namespace PeakTrack.Algorithms.Swarms;

/// <summary>When a group of particles counts as sitting on an optimum. It decides what users are shown, never the search.</summary>
internal static class Settling
{
    public const double SettledWithin = 0.05;

    /// <summary>Wider than the first limit, so that a group stays settled while it follows its optimum.</summary>
    public const double ScatteredBeyond = 3;

    /// <summary>The leader and two followers.</summary>
    private const int Quorum = 3;

    public static bool IsSettled(bool wasSettled, double radius) => radius < (wasSettled ? ScatteredBeyond : SettledWithin);

    /// <summary>
    /// Whether enough of a group's personal bests lie on its best point; the others may be held for ever by another optimum.
    /// On a flat top, such as a whole number makes, they never meet, so there it is enough that they share the best value.
    /// </summary>
    public static bool HasGathered(Swarm swarm, ReadOnlySpan<int> group, ReadOnlySpan<double> best, double bestValue)
    {
        (int near, int level, bool worseAround) = (0, 0, false);
        foreach (int i in group)
        {
            near += Geometry.AreCloser(swarm.Best(i), best, SettledWithin) ? 1 : 0;
            level += swarm.BestValues[i] == bestValue ? 1 : 0;
            worseAround |= swarm.Values[i] < bestValue;
        }

        return Math.Max(near, worseAround ? level : 0) >= Math.Clamp(group.Length, 2, Quorum);
    }

    public static bool HasGathered(Swarm swarm, ReadOnlySpan<int> group, int leader) =>
        HasGathered(swarm, group, swarm.Best(leader), swarm.BestValues[leader]);
}
