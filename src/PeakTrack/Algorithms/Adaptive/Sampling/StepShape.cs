namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// The matrix that turns round samples into a climber's steps, so that it can follow a narrow, rotated valley. It is adapted
/// directly (Beyer and Sendhoff's matrix adaptation), which needs no decomposition, and is kept at Frobenius norm 1.
/// </summary>
internal sealed class StepShape(int dimension, bool learns)
{
    private readonly double[] _matrix = new double[learns && dimension <= Setup.MostVariablesForMatrices ? dimension * dimension : 0];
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

    /// <summary>
    /// Takes the shape of a hill's contours, from the Cholesky factor L of its curvature: the matrix becomes L⁻ᵀ.
    /// </summary>
    public void Fit(ReadOnlySpan<double> factor)
    {
        Array.Clear(_matrix);
        for (int j = 0; j < dimension && _matrix.Length > 0; j++)
        {
            _matrix[j * (dimension + 1)] = 1;
            Cholesky.Solve(factor, dimension, _matrix.AsSpan(j * dimension, dimension));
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

    /// <summary>Shortens the steps along a direction of the round samples by a share.</summary>
    public void Squeeze(ReadOnlySpan<double> direction, double share)
    {
        double squares = Geometry.Dot(direction, direction);
        if (_matrix.Length == 0 || squares == 0)
        {
            return;
        }

        for (int j = 0; j < dimension; j++)
        {
            Span<double> row = _matrix.AsSpan(j * dimension, dimension);
            Geometry.AddScaled(row, -share * Geometry.Dot(row, direction) / squares, direction);
        }

        Geometry.ScaleTo(_matrix, 1);
    }

    /// <summary>Stretches along the path and the good pairs, squeezes along the bad ones, and returns the growth in size.</summary>
    public double Learn(ReadOnlySpan<double> path, Generation generation, StrategyRates rates, double pathTrust, double pairTrust)
    {
        if (_matrix.Length == 0)
        {
            return 1;
        }

        // A long path means that the step size is too small, which says little about the shape.
        double pathRate = pathTrust * rates.ShapeFromPath / Math.Max(1, Geometry.Dot(path, path) / ((2 * dimension) + 2));
        double keep = 1 - (pathTrust * rates.ShapeFromPath);
        for (int j = 0; j < dimension; j++)
        {
            Span<double> row = _matrix.AsSpan(j * dimension, dimension);
            Geometry.AddScaled(row, pathRate * Geometry.Dot(row, path) / keep, path);
            for (int pair = 0; pair < rates.Pairs; pair++)
            {
                double stretch = pairTrust * rates.ShapeFromPairs * generation.Advantage(pair) * generation.Step(pair)[j] / keep;
                Geometry.AddScaled(row, stretch, generation.Normal(pair));
            }
        }

        return keep * Geometry.ScaleTo(_matrix, 1);
    }
}
