namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// The matrix that turns round samples into a climber's steps, so that it can follow a narrow, rotated valley. It is adapted
/// directly (Beyer and Sendhoff's matrix adaptation), which needs no decomposition, and is kept at Frobenius norm 1.
/// </summary>
internal sealed class Shape(int dimension, bool learns)
{
    /// <summary>Beyond this many variables a full matrix costs more than it can learn, and the shape stays round.</summary>
    private const int MostVariables = 128;

    private readonly double[] _matrix = new double[learns && dimension <= MostVariables ? dimension * dimension : 0];
    private readonly double _round = 1 / Math.Sqrt(dimension);

    /// <summary>Moves the shape towards a sphere; 1 makes it one.</summary>
    public void Relax(double share)
    {
        for (int k = 0; k < _matrix.Length; k++)
        {
            _matrix[k] = ((1 - share) * _matrix[k]) + (k % (dimension + 1) == 0 ? share * _round : 0);
        }

        Geometry.ScaleTo(_matrix, 1);
    }

    public void Apply(ReadOnlySpan<double> normal, Span<double> step)
    {
        for (int j = 0; j < step.Length; j++)
        {
            step[j] = _matrix.Length > 0 ? Geometry.Dot(normal, _matrix.AsSpan(j * dimension, dimension)) : _round * normal[j];
        }
    }

    /// <summary>Stretches along the path and the good pairs, squeezes along the bad ones, and returns the growth in size.</summary>
    public double Learn(ReadOnlySpan<double> path, Generation generation, Rates rates, double trust)
    {
        if (_matrix.Length == 0)
        {
            return 1;
        }

        // A long path means that the step size is too small, which says little about the shape.
        double pathRate = trust * rates.ShapeFromPath / Math.Max(1, Geometry.Dot(path, path) / ((2 * dimension) + 2));
        double keep = 1 - (trust * rates.ShapeFromPath);
        for (int j = 0; j < dimension; j++)
        {
            Span<double> row = _matrix.AsSpan(j * dimension, dimension);
            Geometry.AddScaled(row, pathRate * Geometry.Dot(row, path) / keep, path);
            for (int pair = 0; pair < rates.Pairs; pair++)
            {
                double stretch = trust * rates.ShapeFromPairs * generation.Merit(pair) * generation.Step(pair)[j] / keep;
                Geometry.AddScaled(row, stretch, generation.Normal(pair));
            }
        }

        return keep * Geometry.ScaleTo(_matrix, 1);
    }
}
