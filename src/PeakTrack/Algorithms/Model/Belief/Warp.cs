namespace PeakTrack.Algorithms.Model;

/// <summary>
/// Leaves values near a centre as they are and takes the logarithm of far ones, so that steep walls do not hide the top.
/// </summary>
/// <param name="Centre">The value that becomes 0.</param>
/// <param name="Knee">The distance from it at which the warp bends.</param>
internal readonly record struct Warp(double Centre, double Knee)
{
    /// <summary>Values further out than this many knees, such as a penalty of 1e300, count as lying there.</summary>
    private const double Farthest = 1e6;

    public double Apply(double value) => Math.CopySign(Elementary.Log(1 + Excess(value)), value - Centre);

    public double Undo(double warped) =>
        Centre + Math.CopySign(Knee * (Elementary.Exp(Math.Min(Math.Abs(warped), 20)) - 1), warped);

    /// <summary>The change of the value for each unit of the warped one.</summary>
    public double Slope(double warped) => Knee * Elementary.Exp(Math.Min(Math.Abs(warped), 20));

    /// <summary>What one warped value loses against another, without the compression.</summary>
    public double Gap(double height, double other) => (Undo(height) - Undo(other)) / Slope(height);

    /// <summary>The distance from the centre, in knees.</summary>
    public double Excess(double value) => Math.Min(Math.Abs(value - Centre) / Knee, Farthest);
}
