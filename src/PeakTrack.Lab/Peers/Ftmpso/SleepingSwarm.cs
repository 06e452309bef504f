using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Peers;

/// <summary>One of FTMPSO's trackers.</summary>
internal sealed class SleepingSwarm(int size, int dimension, RandomSource random) : TrackingSwarm(size, dimension, random)
{
    public bool IsAsleep { get; set; }

    public override void Restart()
    {
        base.Restart();
        IsAsleep = false;
    }

    public bool IsSlowerThan(double limit)
    {
        for (int i = 0; i < Particles.Count; i++)
        {
            foreach (double speed in Particles.Velocity(i))
            {
                if (Math.Abs(speed) >= limit)
                {
                    return false;
                }
            }
        }

        return true;
    }
}
