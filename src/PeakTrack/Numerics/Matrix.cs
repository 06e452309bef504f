using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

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

    public ref double this[int row, int column] => ref _cells[_first + (row * _stride) + column];

    public static int VectorsFor(int columns) => (columns + Width - 1) / Width;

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
    public void Combine(ReadOnlySpan<double> weights, Span<Lanes> target, int firstRow = 0)
    {
        int step = _stride / Width, v = 0;
        ReadOnlySpan<Lanes> rows = MemoryMarshal.Cast<double, Lanes>(_cells.AsSpan(_first + (firstRow * _stride), weights.Length * _stride));

        // Four sums at once, so that none waits for its previous addition.
        for (; v + 4 <= target.Length; v += 4)
        {
            Lanes a = Lanes.Zero, b = a, c = a, d = a;
            for (int k = 0, at = v; k < weights.Length; k++, at += step)
            {
                ReadOnlySpan<Lanes> four = rows.Slice(at, 4);
                Lanes weight = System.Runtime.Intrinsics.Vector512.Create(weights[k]);
                a += four[0] * weight;
                b += four[1] * weight;
                c += four[2] * weight;
                d += four[3] * weight;
            }

            (target[v], target[v + 1], target[v + 2], target[v + 3]) = (a, b, c, d);
        }

        for (; v < target.Length; v++)
        {
            Lanes sum = Lanes.Zero;
            for (int k = 0, at = v; k < weights.Length; k++, at += step)
            {
                sum += rows[at] * weights[k];
            }

            target[v] = sum;
        }
    }
}
