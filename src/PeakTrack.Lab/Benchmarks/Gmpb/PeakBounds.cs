using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>
/// An upper bound on the value of every GMPB peak: its formula in single precision with rough elementary functions, one peak to
/// a lane, plus the most that this can err. It is within a few percent of the peak's fall, so it seldom leaves more than one
/// peak to evaluate. Its bits may differ between processors; they decide only what can be skipped.
/// </summary>
internal sealed class PeakBounds
{
    /// <summary>The largest errors of the rough functions, with rounding: absolute, absolute, and as a factor.</summary>
    private const double LogError = 2e-4, SineError = 1.2e-3, ExpExcess = 1.062;
    private const double Rounding = 1.0 / (1 << 24);
    private const int MantissaBits = 23, BitsOfOne = 127 << MantissaBits;

    /// <summary>The rows of a block of peaks. The centres follow, and then the weights.</summary>
    private const int Top = 0, Shrink = 1, SlackPerNorm = 2, Depth = 3, Frequencies = 4, Centres = 8;

    private readonly int _dimension;
    private readonly Glide<float> _numbers;
    private readonly Vector<float>[] _rotations, _offsets, _bounds;

    /// <param name="peaks">The peaks as they are now.</param>
    /// <param name="targets">The same peaks at the end of their drift, or the same list.</param>
    public PeakBounds(GmpbPeak[] peaks, GmpbPeak[] targets)
    {
        _dimension = peaks[0].Centre.Length;
        _numbers = new(
            Arrange(peaks.Length, i => Describe(peaks[i], targets[i])),
            Arrange(peaks.Length, i => Describe(targets[i], peaks[i])));
        _rotations = Arrange(peaks.Length, i => [.. peaks[i].Rotation.SelectMany(row => row)]);
        _offsets = new Vector<float>[_dimension];
        _bounds = Arrange(peaks.Length, _ => [0]);
    }

    public void Drift(double progress) => _numbers.MoveTo((float)progress);

    /// <summary>The bounds, in the order of the peaks and followed by spare lanes. They last until the next call.</summary>
    public ReadOnlySpan<float> At(ReadOnlySpan<double> point)
    {
        int rows = Centres + (2 * _dimension), entries = _dimension * _dimension;
        float norm = MathF.Sqrt((float)Geometry.Dot(point, point));
        for (int block = 0; block < _bounds.Length; block++)
        {
            ReadOnlySpan<Vector<float>> numbers = _numbers.Now.AsSpan(block * rows, rows);
            for (int j = 0; j < point.Length; j++)
            {
                _offsets[j] = new Vector<float>((float)point[j]) - numbers[Centres + j];
            }

            Vector<float> fall = Vector.SquareRoot(SumOfSquares(numbers, _rotations.AsSpan(block * entries, entries)));
            _bounds[block] = numbers[Top] + (numbers[SlackPerNorm] * norm) - (numbers[Shrink] * fall);
        }

        return MemoryMarshal.Cast<Vector<float>, float>(_bounds);
    }

    /// <summary>Σ w T(y)² for a block of peaks.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private Vector<float> SumOfSquares(ReadOnlySpan<Vector<float>> numbers, ReadOnlySpan<Vector<float>> rotation)
    {
        ReadOnlySpan<Vector<float>> offsets = _offsets, frequencies = numbers.Slice(Frequencies, 4);
        ReadOnlySpan<Vector<float>> weights = numbers.Slice(Centres + offsets.Length, offsets.Length);
        Vector<float> sum = Vector<float>.Zero, depth = numbers[Depth];
        for (int i = 0; i < weights.Length; i++)
        {
            ReadOnlySpan<Vector<float>> row = rotation.Slice(i * offsets.Length, offsets.Length);
            Vector<float> y = Vector<float>.Zero;
            for (int j = 0; j < offsets.Length; j++)
            {
                y += row[j] * offsets[j];
            }

            Vector<int> positive = Vector.GreaterThan(y, Vector<float>.Zero);
            Vector<float> log = RoughLog2(Vector.Abs(y));
            Vector<float> ripple = RoughSine(log * Vector.ConditionalSelect(positive, frequencies[0], frequencies[2]))
                + RoughSine(log * Vector.ConditionalSelect(positive, frequencies[1], frequencies[3]));
            sum = Vector.MultiplyAddEstimate(weights[i] * y * y, RoughExp2(depth * ripple), sum);
        }

        return sum;
    }

    /// <summary>Read as a whole number, a float's bits are its logarithm with straight lines between the powers of 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> RoughLog2(Vector<float> x)
    {
        Vector<float> line =
            Vector.ConvertToSingle(Vector.AsVectorInt32(x) - new Vector<int>(BitsOfOne)) * (1f / (1 << MantissaBits));
        Vector<float> f = line - Vector.Floor(line);
        Vector<float> bend =
            Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(f, new(0.08031f), new(-0.23669f)), f, new(0.43807f));
        return Vector.MultiplyAddEstimate(f - (f * f), bend, line);
    }

    /// <summary>The same lines in reverse, which lie above the curve.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> RoughExp2(Vector<float> x) =>
        Vector.AsVectorSingle(Vector.ConvertToInt32Native(x * (1 << MantissaBits)) + new Vector<int>(BitsOfOne));

    /// <summary>The sine of a number of turns, from a parabola and its square.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> RoughSine(Vector<float> turns)
    {
        Vector<float> r = turns - Vector.Round(turns), parabola = r * Vector.MultiplyAddEstimate(Vector.Abs(r), new(-16f), new(8f));
        return parabola * Vector.MultiplyAddEstimate(Vector.Abs(parabola), new(0.225f), new(0.775f));
    }

    /// <summary>A peak's column, with allowances that hold all the way to its <paramref name="other"/> state.</summary>
    private static double[] Describe(GmpbPeak peak, GmpbPeak other)
    {
        static double Largest(double[] a, double[] b) => Math.Max(a.Max(Math.Abs), b.Max(Math.Abs));
        double tau = Math.Max(Math.Abs(peak.Tau), Math.Abs(other.Tau)), eta = Largest(peak.Eta, other.Eta);
        double root = Math.Sqrt(peak.Centre.Length);
        double shrink = Math.Exp(-2 * tau * ((eta * LogError) + SineError)) / Math.Sqrt(ExpExcess);

        // Rounding moves y by a multiple of |x| + |c|, and the peak has a steepest slope.
        double steepest = Math.Sqrt(Largest(peak.Weights, other.Weights)) * Math.Exp(2 * tau) * (1 + (2 * tau * eta));
        double slackPerNorm = steepest * root * (peak.Centre.Length + 10) * Rounding;
        double top = peak.Height + 1e-3 + (slackPerNorm * root * Largest(peak.Centre, other.Centre));
        return
        [
            top, shrink, slackPerNorm, 2 * peak.Tau / Math.Log(2),
            .. Array.ConvertAll(peak.Eta, frequency => frequency * Math.Log(2) / (2 * Math.PI)), .. peak.Centre, .. peak.Weights,
        ];
    }

    private static Vector<float>[] Arrange(int peaks, Func<int, double[]> columnOf)
    {
        double[][] columns = [.. Enumerable.Range(0, peaks).Select(columnOf)];
        int lanes = Vector<float>.Count, rows = columns[0].Length;
        var blocks = new Vector<float>[(peaks + lanes - 1) / lanes * rows];
        Span<float> cells = MemoryMarshal.Cast<Vector<float>, float>(blocks.AsSpan());
        for (int i = 0; i < peaks; i++)
        {
            for (int row = 0; row < rows; row++)
            {
                cells[(((i / lanes * rows) + row) * lanes) + (i % lanes)] = (float)columns[i][row];
            }
        }

        return blocks;
    }
}
