namespace PeakTrack.Algorithms.Model;

/// <summary>
/// The latest points that were asked for. The way through the user's units and back rounds a point, but only the very same
/// coordinates are sure to give the very same setting again.
/// </summary>
internal sealed class Proposals
{
    private const int Kept = 64;
    private const double Rounding = 1e-7;

    private readonly List<double[]> _points = [];

    public static bool IsOut(double[]? point, Batch pending) =>
        point is not null && Enumerable.Range(0, pending.Count).Any(i => Geometry.AreCloser(pending.Point(i), point, Rounding));

    public void Add(double[] point)
    {
        _points.Add(point);
        _points.RemoveRange(0, Math.Max(0, _points.Count - Kept));
    }

    /// <summary>The point that was asked for, if a measured one is that one rounded; or else the measured one.</summary>
    public double[] Claim(double[] measured)
    {
        int index = _points.FindLastIndex(point => Geometry.AreCloser(point, measured, Rounding));
        if (index < 0)
        {
            return measured;
        }

        double[] asked = _points[index];
        _points.RemoveAt(index);
        return asked;
    }

    public void Transfer(Checkpoint checkpoint) => checkpoint.Keep(_points, point => checkpoint.Keep(point ?? []));
}
