namespace PeakTrack.Algorithms.Model;

/// <summary>The moment from which the processes measure ages, until their next fit.</summary>
internal sealed class Frame
{
    public double Time { get; set; }

    public long Epoch { get; set; }

    /// <summary>The usual interval between evaluations, on the run's clock.</summary>
    public double Interval { get; set; } = 1;

    /// <summary>Whether repeats have shown that the function has no noise, and changes only in jumps.</summary>
    public bool IsExact { get; set; }

    /// <summary>The top of the hill that each path belongs to; null for a path that is not in use.</summary>
    public double[]?[] PathTops { get; } = new double[Parameters.Paths][];

    /// <summary>The intervals in which the function has drifted since a time.</summary>
    public double DriftSince(double time) => IsExact ? 0 : Math.Clamp((Time - time) / Interval, -1e9, 1e9);

    public void Transfer(Checkpoint checkpoint)
    {
        (Time, Epoch) = (checkpoint.Keep(Time), checkpoint.Keep(Epoch));
        (Interval, IsExact) = (checkpoint.Keep(Interval), checkpoint.Keep(IsExact));
        for (int path = 0; path < PathTops.Length; path++)
        {
            PathTops[path] = checkpoint.KeepOptional(PathTops[path]);
        }
    }
}
