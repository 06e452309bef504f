using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>The objective of Free Peaks: a k-d tree of cells with equal volumes, and the peak in each.</summary>
internal sealed class FreePeaksFunction
{
    public const int Shapes = 8;

    /// <summary>The distance at which shapes 7 and 8 change from waves to a straight slope.</summary>
    private const double Rim = 50;

    /// <summary>At index i, the cut between the cells below i and those from i on, in the node that parts them.</summary>
    private readonly double[] _cuts;
    private readonly double _rootOfDimension;

    public FreePeaksFunction(int dimension, int peaks)
    {
        (Cells, _cuts, _rootOfDimension) = (new Interval[peaks][], new double[peaks], Math.Sqrt(dimension));
        Divide([.. Enumerable.Repeat(EdolabLandscape.Box, dimension)], 0, peaks, 0);
    }

    /// <summary>The sides of each peak's cell.</summary>
    public Interval[][] Cells { get; }

    /// <summary>The distance that every wall is taken to have from its cell's centre.</summary>
    private double WallDistance => 200 * _rootOfDimension;

    /// <summary>The value at a point, where peak i has the shape <c>shapes[i]</c>, from 1 to 8.</summary>
    public double Evaluate(ReadOnlySpan<double> point, Summit[] summits, int[] shapes)
    {
        int peak = CellOf(point);
        (Interval[] cell, (double[] centre, double height)) = (Cells[peak], summits[peak]);
        double nearness = 1;
        for (int j = 0; j < point.Length; j++)
        {
            double x = Math.Clamp(point[j], cell[j].Low, cell[j].High), wall = x > centre[j] ? cell[j].High : cell[j].Low;
            nearness *= x == centre[j] ? 1 : (wall - x) / (wall - centre[j]);
        }

        return ValueAt((1 - nearness) * WallDistance, shapes[peak], height);
    }

    public double ValueAt(double distance, int shape, double height) =>
        height * (1 - (Drop(distance, shape, height) / Drop(WallDistance, shape, height)));

    private double Drop(double d, int shape, double height) => shape switch
    {
        1 => d,
        2 or 3 => Math.Sqrt(d),
        4 or 5 => d * d,
        6 => Math.Exp(2 * Math.Sqrt(d / _rootOfDimension)) - 1,
        7 when d <= Rim => height * (1 - Math.Cos(Math.PI * d / Rim)),
        7 => (2 * height) + d - Rim,
        _ when d <= Rim => height * (1 - ((Math.Cos(0.48 * Math.PI * d) - (0.33 * d)) / Math.Sqrt(d + 1))),
        _ => (16.5 * Math.Sqrt(Rim + 1)) + d - Rim,
    };

    private int CellOf(ReadOnlySpan<double> point)
    {
        int first = 0;
        for (int count = Cells.Length, depth = 0; count > 1; depth++)
        {
            int lower = count / 2;
            (first, count) = point[depth % point.Length] < _cuts[first + lower] ? (first, lower) : (first + lower, count - lower);
        }

        return first;
    }

    private void Divide(Interval[] box, int first, int count, int depth)
    {
        if (count == 1)
        {
            Cells[first] = box;
            return;
        }

        (int axis, int lower) = (depth % box.Length, count / 2);
        double cut = _cuts[first + lower] = box[axis].Low + (box[axis].Length * lower / count);
        Interval[] below = [.. box], above = [.. box];
        (below[axis], above[axis]) = (box[axis] with { High = cut }, box[axis] with { Low = cut });
        Divide(below, first, lower, depth + 1);
        Divide(above, first + lower, count - lower, depth + 1);
    }
}
