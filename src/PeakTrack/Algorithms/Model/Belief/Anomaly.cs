namespace PeakTrack.Algorithms.Model;

/// <summary>What sets one sample of one process apart from the rest. Variances are in the process's unit.</summary>
/// <param name="Doubt">Extra noise, which marks it as an outlier.</param>
/// <param name="Step">The variance of a step in the level, between the sample before it and itself.</param>
/// <param name="IsConfirmed">Whether a repeat has borne it out, so that it is never an outlier.</param>
internal readonly record struct Anomaly(double Doubt = 0, double Step = 0, bool IsConfirmed = false)
{
    public bool IsOdd => Doubt + Step > 0;

    public Anomaly Transfer(Checkpoint checkpoint) =>
        new(checkpoint.Keep(Doubt), checkpoint.Keep(Step), checkpoint.Keep(IsConfirmed));
}
