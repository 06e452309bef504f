namespace PeakTrack.Numerics;

/// <summary>
/// A symmetric positive definite matrix as L Lᵀ. Matrices are stored by rows, and only their lower triangles are read.
/// </summary>
internal static class Cholesky
{
    /// <summary>Writes L, and returns false if the matrix is not positive definite as far as rounding lets one tell.</summary>
    public static bool TryFactor(ReadOnlySpan<double> matrix, Span<double> lower, int size)
    {
        const double Rounding = 1e-15;
        for (int i = 0; i < size; i++)
        {
            Span<double> row = lower.Slice(i * size, size);
            matrix.Slice(i * size, i).CopyTo(row);
            Solve(lower, size, row[..i]);
            double diagonal = matrix[(i * size) + i], rest = diagonal - Geometry.Dot(row[..i], row);
            if (!(rest > Rounding * diagonal && rest < double.PositiveInfinity))
            {
                return false;
            }

            row[i] = Math.Sqrt(rest);
        }

        return true;
    }

    /// <summary>Replaces v by L⁻¹ v. A shorter vector uses the leading rows.</summary>
    public static void Solve(ReadOnlySpan<double> lower, int stride, Span<double> vector)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            vector[i] = (vector[i] - Geometry.Dot(vector[..i], lower[(i * stride)..])) / lower[(i * stride) + i];
        }
    }

    /// <summary>Replaces v by L⁻ᵀ v.</summary>
    public static void SolveTransposed(ReadOnlySpan<double> lower, int stride, Span<double> vector)
    {
        for (int i = vector.Length - 1; i >= 0; i--)
        {
            vector[i] /= lower[(i * stride) + i];
            Geometry.AddScaled(vector[..i], -vector[i], lower[(i * stride)..]);
        }
    }
}
