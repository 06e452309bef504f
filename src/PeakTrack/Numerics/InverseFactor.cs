using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace PeakTrack.Numerics;

/// <summary>
/// The inverse W of the Cholesky factor of a matrix K that grows by a row at a time, so that K⁻¹ = WᵀW. Unlike the factor itself, it
/// is applied by products, which vectorize.
/// </summary>
internal sealed class InverseFactor(int capacity)
{
    private readonly Matrix _lower = new(capacity, capacity), _upper = new(capacity, capacity), _work = new(1, capacity);

    public int Count { get; private set; }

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
        _upper.Combine(row[..n], _work.Vectors(0, n));
        Span<double> white = _work.Row(0)[..n];
        double rest = diagonal - Geometry.Dot(white, white);

        // Where rounding has eaten the pivot, the error is at least as large as the deficit.
        double inverse = 1 / Math.Sqrt(Math.Max(Math.Abs(rest), leastPivot));
        Span<Lanes> fresh = _lower.Vectors(n, n);
        _lower.Combine(white, fresh);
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
        _upper.Combine(vector[..Count], _work.Vectors(0, Count));
        Span<double> white = _work.Row(0)[..Count];
        _lower.Combine(white, solution);
        return Geometry.Dot(white, white);
    }

    /// <summary>Writes W times the first columns of a matrix.</summary>
    public void Whiten(Matrix source, Matrix target, int columns)
    {
        for (int i = 0; i < Count; i++)
        {
            source.Combine(_lower.Row(i)[..(i + 1)], target.Vectors(i, columns));
        }
    }

    /// <summary>Writes K⁻¹.</summary>
    public void Invert(Matrix inverse)
    {
        for (int i = 0; i < Count; i++)
        {
            _lower.Combine(_upper.Row(i)[i..Count], inverse.Vectors(i, Count), firstRow: i);
        }
    }
}
