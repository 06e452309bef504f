using System.Runtime.CompilerServices;

namespace PeakTrack.Numerics;

/// <summary>
/// The inverse W of the Cholesky factor of a matrix K that grows by a row at a time, so that K⁻¹ = WᵀW. Unlike the factor
/// itself, it is applied by products, which vectorize.
/// </summary>
internal sealed class InverseFactor(int capacity)
{
    private readonly Matrix _lower = new(capacity, capacity), _upper = new(capacity, capacity);
    private readonly Matrix _work = new(1, capacity), _column = new(1, capacity * Lanes.Count);

    public int Count { get; private set; }

    /// <summary>The last entry on the diagonal of K⁻¹.</summary>
    public double LastPrecision => _lower[Count - 1, Count - 1] * _lower[Count - 1, Count - 1];

    /// <summary>The logarithm of K's determinant.</summary>
    public double LogDeterminant()
    {
        double sum = 0;
        for (int i = 0; i < Count; i++)
        {
            sum -= 2 * Elementary.Log(_lower[i, i]);
        }

        return sum;
    }

    /// <summary>Keeps only the first rows and columns of K.</summary>
    public void Truncate(int count) => Count = count;

    /// <summary>Adds a row and column to K.</summary>
    /// <param name="row">Its entries in the earlier columns.</param>
    /// <param name="diagonal">Its entry on the diagonal.</param>
    /// <param name="leastPivot">
    /// What must be left of the diagonal beside the earlier rows; above 0. A row that repeats others gets a larger diagonal.
    /// </param>
    public void Append(ReadOnlySpan<double> row, double diagonal, double leastPivot)
    {
        int n = Count;
        _upper.Combine(row[..n], _work.Vectors(0, n), Matrix.Shape.Upper);
        Span<double> white = _work.Row(0)[..n];
        double rest = diagonal - Geometry.Dot(white, white);

        // Where rounding has eaten the pivot, the error is at least as large as the deficit.
        double inverse = 1 / Math.Sqrt(Math.Max(Math.Abs(rest), leastPivot));
        Span<Lanes> fresh = _lower.Vectors(n, n);
        _lower.Combine(white, fresh, Matrix.Shape.Lower);
        foreach (ref Lanes lanes in fresh)
        {
            lanes *= -inverse;
        }

        _lower[n, n] = inverse;
        _lower.Row(n)[(n + 1)..].Clear();
        _upper.SetColumn(n, _lower.Row(n)[..(n + 1)]);
        Count++;
    }

    /// <summary>Writes K⁻¹ v, and returns vᵀ K⁻¹ v.</summary>
    public double Solve(ReadOnlySpan<double> vector, Span<Lanes> solution)
    {
        _upper.Combine(vector[..Count], _work.Vectors(0, Count), Matrix.Shape.Upper);
        Span<double> white = _work.Row(0)[..Count];
        _lower.Combine(white, solution, Matrix.Shape.Lower);
        return Geometry.Dot(white, white);
    }

    /// <summary>Writes W times the first columns of a matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Whiten(Matrix source, Matrix target, int columns)
    {
        for (int v = 0; v < Matrix.VectorsFor(columns); v++)
        {
            Span<Lanes> column = _column.Vectors(0, Count * Lanes.Count);
            for (int k = 0; k < column.Length; k++)
            {
                column[k] = source.Vector(k, v);
            }

            // Four rows at once, so that no sum waits for its previous addition. W is 0 beyond its diagonal.
            for (int i = 0; i < Count; i += 4)
            {
                int last = Math.Min(i + 3, Count - 1), second = Math.Min(i + 1, last), third = Math.Min(i + 2, last);
                (target.Vector(i, v), target.Vector(second, v), target.Vector(third, v), target.Vector(last, v)) =
                    Multiply(column[..(last + 1)], _lower.Row(i), _lower.Row(second), _lower.Row(third), _lower.Row(last));
            }
        }
    }

    /// <summary>Writes K⁻¹.</summary>
    public void Invert(Matrix inverse)
    {
        for (int i = 0; i < Count; i++)
        {
            _lower.Combine(_upper.Row(i)[i..Count], inverse.Vectors(i, Count), Matrix.Shape.Lower, firstRow: i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Lanes, Lanes, Lanes, Lanes) Multiply(
        ReadOnlySpan<Lanes> column, ReadOnlySpan<double> a, ReadOnlySpan<double> b, ReadOnlySpan<double> c,
            ReadOnlySpan<double> d)
    {
        a = a[..column.Length];
        b = b[..column.Length];
        c = c[..column.Length];
        d = d[..column.Length];
        Lanes sumA = Lanes.Zero, sumB = sumA, sumC = sumA, sumD = sumA;
        for (int k = 0; k < column.Length; k++)
        {
            Lanes lanes = column[k];
            sumA += lanes * a[k];
            sumB += lanes * b[k];
            sumC += lanes * c[k];
            sumD += lanes * d[k];
        }

        return (sumA, sumB, sumC, sumD);
    }
}
