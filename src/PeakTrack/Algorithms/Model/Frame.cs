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

    /// <summary>
    /// How long an exact function is trusted to stand. Stillness that was seen for a while says little about a longer pause.
    /// </summary>
    public double StillUntil { get; set; }

    /// <summary>The top of the hill that each path belongs to; null for a path that is not in use.</summary>
    public double[]?[] PathTops { get; } = new double[Parameters.Paths][];

    /// <summary>The intervals in which the function has drifted since a time.</summary>
    public double DriftSince(double time) =>
        Math.Clamp((IsExact ? Math.Min(0, StillUntil - time) : Time - time) / Interval, -1e9, 1e9);

    public void Transfer(Checkpoint checkpoint)
    {
        (Time, Epoch, StillUntil) = (checkpoint.Keep(Time), checkpoint.Keep(Epoch), checkpoint.Keep(StillUntil));
        (Interval, IsExact) = (checkpoint.Keep(Interval), checkpoint.Keep(IsExact));
        for (int path = 0; path < PathTops.Length; path++)
        {
            PathTops[path] = checkpoint.KeepOptional(PathTops[path]);
        }
    }
}
