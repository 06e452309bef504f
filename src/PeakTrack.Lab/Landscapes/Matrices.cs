namespace PeakTrack.Lab.Landscapes;

/// <summary>Small matrices, as arrays of rows.</summary>
internal static class Matrices
{
    public static double[][] Create(int rows, int columns, Func<int, int, double> entry)
    {
        double[][] matrix = new double[rows][];
        for (int i = 0; i < rows; i++)
        {
            matrix[i] = new double[columns];
            for (int j = 0; j < columns; j++)
            {
                matrix[i][j] = entry(i, j);
            }
        }

        return matrix;
    }

    public static double[][] Identity(int size) => Create(size, size, (i, j) => i == j ? 1 : 0);

    public static double[][] Copy(double[][] matrix) => Array.ConvertAll(matrix, row => row.AsSpan().ToArray());

    public static double[][] Transpose(double[][] matrix) => Create(matrix[0].Length, matrix.Length, (i, j) => matrix[j][i]);

    /// <summary>
    /// The Q factor of a matrix of random entries, by Gram-Schmidt. A second pass removes the first one's rounding.
    /// </summary>
    public static double[][] Orthogonal(int size, Func<double> draw)
    {
        double[][] columns = Create(size, size, (_, _) => draw());
        for (int i = 0; i < size; i++)
        {
            for (int step = 0; step < 2 * i; step++)
            {
                double[] earlier = columns[step % i];
                double overlap = Geometry.Dot(columns[i], earlier);
                for (int j = 0; j < size; j++)
                {
                    columns[i][j] -= overlap * earlier[j];
                }
            }

            Geometry.ScaleTo(columns[i], 1);
        }

        return Transpose(columns);
    }

    /// <summary>Multiplies from the right by a rotation in each plane, in order, with sin θ at (p, q) and −sin θ at (q, p).</summary>
    public static void Rotate(double[][] matrix, ReadOnlySpan<(int P, int Q)> planes, double angle)
    {
        (double sin, double cos) = Math.SinCos(angle);
        foreach ((int p, int q) in planes)
        {
            foreach (double[] row in matrix)
            {
                (row[p], row[q]) = ((cos * row[p]) - (sin * row[q]), (sin * row[p]) + (cos * row[q]));
            }
        }
    }
}
