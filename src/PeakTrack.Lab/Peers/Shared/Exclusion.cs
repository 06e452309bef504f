using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Peers;

/// <summary>Blackwell and Branke's rule that two swarms must not sit on one peak.</summary>
internal static class Exclusion
{
    /// <summary>The side of each peak's share of the box, if the peaks were spread evenly.</summary>
    public static double Spacing(int peaks, int dimension) => Optimizer.BoxSize / Elementary.Pow(peaks, 1.0 / dimension);

    public static double Radius(int peaks, int dimension) => 0.5 * Spacing(peaks, dimension);

    /// <summary>
    /// The worse of two swarms whose bests are too close (of equals, the second); null if they are far enough apart.
    /// </summary>
    public static T? Loser<T>(T first, T second, double radius)
        where T : Subswarm =>
        !Geometry.AreCloser(first.Best, second.Best, radius) ? null : second.BestValue > first.BestValue ? first : second;
}
