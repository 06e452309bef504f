using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace PeakTrack.Algorithms.Model;

/// <summary>All that depends on the kind of a coordinate: how far apart two values are, and which values exist.</summary>
internal sealed class Axes(IReadOnlyList<Coordinate> coordinates)
{
    private readonly double[] _steps = [.. coordinates.Select(coordinate => coordinate.Step)];

    public int Count => _steps.Length;

    /// <summary>The signed way from one value of a coordinate to others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Gap(double from, Lanes to) => to - Vector512.Create(from);

    /// <summary>The same for one value.</summary>
    public static double Gap(double from, double to) => to - from;

    /// <summary>The distance between points, with each coordinate in its own unit.</summary>
    public static double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b, ReadOnlySpan<double> units)
    {
        double sum = 0;
        for (int j = 0; j < a.Length; j++)
        {
            double gap = Gap(a[j], b[j]) / units[j];
            sum += gap * gap;
        }

        return Math.Sqrt(sum);
    }

    /// <summary>The smallest move that changes the coordinate; 0 for a real one.</summary>
    public double Step(int j) => _steps[j];

    /// <summary>The nearest value that exists: inside the box, and in the middle of its cell.</summary>
    public double Snap(int j, double value)
    {
        double step = _steps[j];
        return step == 0 ? Geometry.Clamp(value) : (
            Math.Floor(Math.Clamp(value, step / 2, Geometry.BoxSize - (step / 2)) / step) + 0.5) * step;
    }

    public double[] Snap(ReadOnlySpan<double> point)
    {
        double[] snapped = new double[point.Length];
        for (int j = 0; j < snapped.Length; j++)
        {
            snapped[j] = Snap(j, point[j]);
        }

        return snapped;
    }
}
