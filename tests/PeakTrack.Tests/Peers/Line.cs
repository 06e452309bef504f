using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Tests;

/// <summary>Swarms placed by hand on one coordinate.</summary>
internal static class Line
{
    public static Swarm SwarmOf(params (double X, double Value)[] particles)
    {
        Swarm swarm = new(particles.Length, 1, new RandomSource(1));
        for (int i = 0; i < particles.Length; i++)
        {
            swarm.Place(i, [particles[i].X], particles[i].Value);
        }

        return swarm;
    }
}
