namespace PeakTrack.Lab.Measures;

/// <summary>Solves small linear programmes whose origin is feasible, by the simplex method with Bland's rule.</summary>
internal static class Simplex
{
    /// <summary>Smaller entries are rounding, and make no pivot.</summary>
    private const double Tiny = 1e-11;

    /// <summary>Rounding can defeat Bland's rule. Every vertex on the way is feasible, so stopping early is safe.</summary>
    private const int MostPivots = 1000;

    /// <summary>The x ≥ 0 with the highest gain · x, given a · x ≤ b for each row (a, b). Every b is at least 0.</summary>
    public static double[] Maximize(double[] gain, IReadOnlyList<double[]> rows)
    {
        int size = gain.Length;
        double[] costs = [.. gain.Select(value => -value), 0];
        double[][] table = [.. rows.Select(row => row.ToArray()), costs];

        // Variables are numbered with the slacks last.
        int[] ofColumn = [.. Enumerable.Range(0, size)], ofRow = [.. Enumerable.Range(size, rows.Count)];
        for (int pivots = 0; pivots < MostPivots; pivots++)
        {
            int column = Enumerable.Range(0, size).Where(j => costs[j] < -Tiny).OrderBy(j => ofColumn[j]).FirstOrDefault(-1);
            int row = Enumerable.Range(0, rows.Count).Where(i => column >= 0 && table[i][column] > Tiny)
                .OrderBy(i => (Math.Max(0, table[i][size]) / table[i][column], ofRow[i])).FirstOrDefault(-1);
            if (row < 0)
            {
                break;
            }

            Pivot(table, table[row], column);
            (ofColumn[column], ofRow[row]) = (ofRow[row], ofColumn[column]);
        }

        return [.. Enumerable.Range(0, size).Select(j => Array.IndexOf(ofRow, j)).Select(i => i < 0 ? 0 : table[i][size])];
    }

    private static void Pivot(double[][] table, double[] row, int column)
    {
        double pivot = row[column];
        row[column] = 1;
        foreach (ref double entry in row.AsSpan())
        {
            entry /= pivot;
        }

        foreach (double[] other in table.Where(other => other != row))
        {
            double factor = other[column];
            other[column] = 0;
            Geometry.AddScaled(other, -factor, row);
        }
    }
}
