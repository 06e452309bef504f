using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>
/// The maximum over peaks, with one peak in each vector lane. A lane does the scalar formula's operations in the scalar order,
/// and taking a maximum does not round, so every vector width gives the same bits.
/// </summary>
internal sealed class PeakField(PeakShape shape, int dimension)
{
    /// <summary>The blocks that share a pass over the point. Three hold the usual ten peaks, and fit in the registers.</summary>
    private const int Together = 3;

    /// <summary>For each block of peaks: its centres, coordinate by coordinate, then its heights, then its widths.</summary>
    private Vector<double>[] _blocks = [];
    private Glide<double>? _glide;
    private int[] _ids = [];

    /// <summary>For elliptic peaks, and each block of them: the axes, one after the other.</summary>
    private Vector<double>[] _axes = [];

    public int Dimension => dimension;

    public double Highest { get; private set; }

    /// <param name="peaks">The peaks as they are now.</param>
    /// <param name="targets">The same peaks at the end of their <see cref="Drift"/>, if they drift.</param>
    public void Load(IReadOnlyList<MovingPeak> peaks, IReadOnlyList<MovingPeak>? targets = null)
    {
        _ids = [.. peaks.Select(peak => peak.Id)];
        _glide = targets is null ? null : new Glide<double>(Arrange(peaks), Arrange(targets));
        _blocks = _glide?.Now ?? Arrange(peaks);
        _axes = shape == PeakShape.Elliptic ? ArrangeAxes(peaks) : [];
        FindHighest();
    }

    public void Drift(double progress)
    {
        _glide?.MoveTo(progress);
        FindHighest();
    }

    /// <remarks>Optimized at once: code with vectors is never compiled ahead of time, and is slow in its first form.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> point)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(point.Length, dimension);
        if (shape == PeakShape.Elliptic)
        {
            return EvaluateElliptic(point);
        }

        Vector<double> best = new(double.NegativeInfinity);
        ReadOnlySpan<Vector<double>> rest = _blocks;
        for (int rows = point.Length + 2; !rest.IsEmpty; rest = rest[(Together * rows)..])
        {
            ReadOnlySpan<Vector<double>> first = rest[..point.Length];
            ReadOnlySpan<Vector<double>> second = rest.Slice(rows, point.Length), third = rest.Slice(2 * rows, point.Length);
            Vector<double> a = Vector<double>.Zero, b = a, c = a;
            for (int j = 0; j < point.Length; j++)
            {
                Vector<double> x = new(point[j]), toFirst = x - first[j], toSecond = x - second[j], toThird = x - third[j];
                a += toFirst * toFirst;
                b += toSecond * toSecond;
                c += toThird * toThird;
            }

            best = Vector.MaxNative(
                Vector.MaxNative(best, ValuesAt(a, rest[rows - 2], rest[rows - 1])),
                Vector.MaxNative(
                    ValuesAt(b, rest[(2 * rows) - 2], rest[(2 * rows) - 1]),
                    ValuesAt(c, rest[(3 * rows) - 2], rest[(3 * rows) - 1])));
        }

        return HighestLane(best);
    }

    /// <summary>The peaks as they are now. One is visible if the landscape is no higher at its centre.</summary>
    public Peak[] GetPeaks(Landscape landscape)
    {
        var peaks = new Peak[_ids.Length];
        for (int i = 0; i < peaks.Length; i++)
        {
            double[] centre = new double[dimension];
            for (int j = 0; j < dimension; j++)
            {
                centre[j] = Cell(_blocks, i, j);
            }

            double height = Cell(_blocks, i, dimension);
            peaks[i] = new Peak(_ids[i], centre, height, landscape.Evaluate(centre) <= height);
        }

        return peaks;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double HighestLane(Vector<double> values)
    {
        if (Vector<double>.Count == Vector256<double>.Count)
        {
            Vector128<double> halves = Vector128.MaxNative(values.AsVector256().GetLower(), values.AsVector256().GetUpper());
            return double.MaxNative(halves[0], halves[1]);
        }

        double value = values[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++)
        {
            value = double.MaxNative(value, values[lane]);
        }

        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> ValuesAt(Vector<double> squares, Vector<double> height, Vector<double> width) =>
        shape == PeakShape.Cone
            ? height - (width * Vector.SquareRoot(squares))
            : height / (Vector<double>.One + (width * squares));

    private double EvaluateElliptic(ReadOnlySpan<double> point)
    {
        Vector<double> best = new(double.NegativeInfinity);
        int entry = 0;
        for (ReadOnlySpan<Vector<double>> rest = _blocks; entry < _axes.Length; rest = rest[(dimension + 2)..])
        {
            Vector<double> squares = Vector<double>.Zero;
            for (int axis = 0; axis < dimension; axis++)
            {
                Vector<double> along = Vector<double>.Zero;
                for (int j = 0; j < dimension; j++)
                {
                    along += _axes[entry++] * (new Vector<double>(point[j]) - rest[j]);
                }

                squares += along * along;
            }

            best = Vector.MaxNative(best, rest[dimension] - (rest[dimension + 1] * Vector.SquareRoot(squares)));
        }

        return HighestLane(best);
    }

    private Vector<double>[] ArrangeAxes(IReadOnlyList<MovingPeak> peaks) =>
    [
        .. from block in peaks.Chunk(Vector<double>.Count)
           from axis in Enumerable.Range(0, dimension)
           from j in Enumerable.Range(0, dimension)
           let lanes = Enumerable.Range(0, Vector<double>.Count).Select(lane => block[Math.Min(lane, block.Length - 1)])
           select new Vector<double>(lanes.Select(peak => peak.Axes[axis][j]).ToArray()),
    ];

    private ref double Cell(Vector<double>[] blocks, int peak, int row)
    {
        int lanes = Vector<double>.Count;
        return ref blocks.Lanes()[(((peak / lanes * (dimension + 2)) + row) * lanes) + (peak % lanes)];
    }

    private Vector<double>[] Arrange(IReadOnlyList<MovingPeak> peaks)
    {
        int lanes = Vector<double>.Count, count = Together * ((peaks.Count + (Together * lanes) - 1) / (Together * lanes));
        var blocks = new Vector<double>[count * (dimension + 2)];
        for (int i = 0; i < count * lanes; i++)
        {
            // Spare lanes repeat the last peak, which leaves the maximum as it is.
            MovingPeak peak = peaks[Math.Min(i, peaks.Count - 1)];
            for (int j = 0; j < dimension; j++)
            {
                Cell(blocks, i, j) = peak.Centre[j];
            }

            (Cell(blocks, i, dimension), Cell(blocks, i, dimension + 1)) = (peak.Height, peak.Width);
        }

        return blocks;
    }

    private void FindHighest()
    {
        Vector<double> highest = _blocks[dimension];
        for (int row = dimension; row < _blocks.Length; row += dimension + 2)
        {
            highest = Vector.MaxNative(highest, _blocks[row]);
        }

        Highest = HighestLane(highest);
    }
}
