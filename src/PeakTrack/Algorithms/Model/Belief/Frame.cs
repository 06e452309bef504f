namespace PeakTrack.Algorithms.Model;

/// <summary>The moment from which the processes measure ages, until their next fit.</summary>
internal sealed class Frame(IReadOnlyList<Coordinate> conditions)
{
    /// <summary>
    /// The places among the circumstances of the usual intervals and the jumps since a sample, and of the first condition.
    /// </summary>
    public const int DriftInput = 0, JumpsInput = 1, FirstCondition = 2;

    /// <summary>The inputs that are read.</summary>
    public Axes Axes { get; } = new([default, default, .. conditions]);

    /// <summary>The conditions that predictions are for.</summary>
    public double[] Conditions { get; set; } = new double[conditions.Count];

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

    /// <summary>Writes the circumstances of a moment.</summary>
    public void Describe(double time, long epoch, double[] measured, Span<double> circumstances)
    {
        measured.CopyTo(circumstances[FirstCondition..]);
        double drift = IsExact ? Math.Min(0, StillUntil - time) : Time - time;
        (circumstances[DriftInput], circumstances[JumpsInput]) = (Math.Clamp(drift / Interval, -1e9, 1e9), Epoch - epoch);
    }

    public void Transfer(Checkpoint checkpoint)
    {
        (Time, Epoch, StillUntil) = (checkpoint.Keep(Time), checkpoint.Keep(Epoch), checkpoint.Keep(StillUntil));
        (Interval, IsExact) = (checkpoint.Keep(Interval), checkpoint.Keep(IsExact));
        Conditions = checkpoint.Keep(Conditions);
    }
}
