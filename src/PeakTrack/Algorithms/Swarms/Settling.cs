namespace PeakTrack.Algorithms;

/// <summary>When a group of particles counts as sitting on an optimum. It decides what users are shown, never the search.</summary>
internal static class Settling
{
    public const double SettledWithin = 0.05;

    /// <summary>Wider than the first limit, so that a group stays settled while it follows its optimum.</summary>
    public const double ScatteredBeyond = 3;

    public static bool IsSettled(bool wasSettled, double radius) => radius < (wasSettled ? ScatteredBeyond : SettledWithin);
}
