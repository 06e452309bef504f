using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PeakTrack.Numerics;

/// <summary>
/// A matrix whose rows are whole vectors. Arithmetic runs across the columns and never across a sum, so its bits do not depend on
/// the processor.
/// </summary>
internal sealed class Matrix
{
    private const int Width = 8;

    private readonly double[] _cells;
    private readonly int _first, _stride;

    public Matrix(int rows, int columns)
    {
        // Pinned, so that rows can start on cache lines, which is twice as quick.
        _stride = VectorsFor(columns) * Width;
        _cells = GC.AllocateArray<double>((rows * _stride) + Width, pinned: true);
        _first = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_cells, 0) / sizeof(double) & (Width - 1));
    }

    /// <summary>Where the entries that are not 0 lie.</summary>
    public enum Shape
    {
        Full,
        Lower,
        Upper,
    }

    public ref double this[int row, int column] => ref _cells[_first + (row * _stride) + column];

    public static int VectorsFor(int columns) => (columns + Width - 1) / Width;

    /// <summary>The sum of the lanes, in an order that is the same on every processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Total(Lanes lanes)
    {
        Vector256<double> half = lanes.GetLower() + lanes.GetUpper();
        Vector128<double> quarter = half.GetLower() + half.GetUpper();
        return quarter[0] + quarter[1];
    }

    /// <summary>The product of a row and the start of another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<Lanes> row, ReadOnlySpan<Lanes> other)
    {
        Lanes sum = Lanes.Zero;
        for (int v = 0; v < row.Length; v++)
        {
            sum += row[v] * other[v];
        }

        return Total(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) => _cells.AsSpan(_first + (row * _stride), _stride);

    /// <summary>The vectors that hold a row's first columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Lanes> Vectors(int row, int columns) => MemoryMarshal.Cast<double, Lanes>(Row(row))[..VectorsFor(columns)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Lanes Vector(int row, int index) => ref Unsafe.As<double, Lanes>(ref this[row, index * Width]);

    public void CopyColumn(int column, Span<double> target)
    {
        for (int row = 0; row < target.Length; row++)
        {
            target[row] = this[row, column];
        }
    }

    public void SetColumn(int column, ReadOnlySpan<double> values)
    {
        for (int row = 0; row < values.Length; row++)
        {
            this[row, column] = values[row];
        }
    }

    /// <summary>Writes the weighted sum of the rows from <paramref name="firstRow"/> on.</summary>
    public void Combine(ReadOnlySpan<double> weights, Span<Lanes> target, Shape shape = Shape.Full, int firstRow = 0)
    {
        // Up to four sums at once, so that none waits for its previous addition. A shorter block repeats its last vector.
        for (int v = 0; v < target.Length; v += 4)
        {
            int last = Math.Min(3, target.Length - 1 - v), second = Math.Min(1, last), third = Math.Min(2, last);
            int from = shape == Shape.Lower ? Math.Max(0, (v * Width) - firstRow) : 0;
            int to = shape == Shape.Upper ? Math.Min(weights.Length, ((v + 4) * Width) - firstRow) : weights.Length;
            (target[v], target[v + second], target[v + third], target[v + last]) = from < to
                ? Sum(weights[from..to], firstRow + from, v, second, third, last)
                : default;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Lanes, Lanes, Lanes, Lanes) Sum(ReadOnlySpan<double> weights, int row, int v, nint second, nint third, nint last)
    {
        // The slice checks the bounds once, for the whole loop.
        Span<Lanes> rows = MemoryMarshal.Cast<double, Lanes>(_cells.AsSpan(_first + (row * _stride), weights.Length * _stride));
        nint step = _stride / Width, at = 0;
        ref Lanes first = ref rows[..(int)step].Slice(v, (int)last + 1)[0];
        Lanes a = Lanes.Zero, b = a, c = a, d = a;
        foreach (double weight in weights)
        {
            ref Lanes here = ref Unsafe.Add(ref first, at);
            a += here * weight;
            b += Unsafe.Add(ref here, second) * weight;
            c += Unsafe.Add(ref here, third) * weight;
            d += Unsafe.Add(ref here, last) * weight;
            at += step;
        }

        return (a, b, c, d);
    }
}
