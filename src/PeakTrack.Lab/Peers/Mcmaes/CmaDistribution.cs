using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Peers;

/// <summary>
/// The step size σ, the covariance C and the two paths of a CMA-ES. C's Cholesky factor stands in for its square root, as in the
/// Cholesky-CMA-ES. Matrices are lower triangles, stored by rows.
/// </summary>
internal sealed class CmaDistribution(CmaRates rates, int dimension)
{
    /// <summary>Keeps steps above the rounding of a coordinate.</summary>
    private const double LeastSigma = 1e-12 * Optimizer.BoxSize;

    /// <summary>The share of C's largest variance that is added to each before factoring, which bounds its condition.</summary>
    private const double Ridge = 1e-14;

    private readonly double[] _covariance = new double[dimension * dimension], _factor = new double[dimension * dimension];
    private readonly double[] _stepPath = new double[dimension], _shapePath = new double[dimension];
    private readonly double[] _step = new double[dimension], _work = new double[dimension];

    /// <summary>(1 − c_σ)^(2t): the share of its final variance that the young step path still lacks.</summary>
    private double _youth;
    private int _sinceFactoring;

    public double Sigma { get; private set; }

    public void Reset(double sigma)
    {
        (Sigma, _youth, _sinceFactoring) = (Math.Clamp(sigma, LeastSigma, Optimizer.BoxSize), 1, 0);
        Array.Clear(_stepPath);
        Array.Clear(_shapePath);
        Array.Clear(_covariance);
        for (int j = 0; j < dimension; j++)
        {
            _covariance[(j * dimension) + j] = 1;
        }

        _covariance.CopyTo(_factor, 0);
    }

    /// <summary>Draws a point. A coordinate is mirrored at the wall it crossed, and clipped if it is still outside.</summary>
    public void Draw(Span<double> point, ReadOnlySpan<double> mean, RandomSource random)
    {
        for (int j = 0; j < dimension; j++)
        {
            _work[j] = random.Normal();
            double x = mean[j] + (Sigma * Geometry.Dot(_work.AsSpan(0, j + 1), _factor.AsSpan(j * dimension)));
            point[j] = Geometry.Clamp((2 * Geometry.Clamp(x)) - x);
        }
    }

    /// <summary>Learns from a generation's parents, the best first, and moves the mean.</summary>
    public void Update(Span<double> mean, Batch parents)
    {
        Array.Clear(_step);
        for (int k = 0; k < parents.Count; k++)
        {
            Geometry.AddScaled(_step, rates.Weights[k], StepTo(parents.Point(k), mean));
        }

        _step.CopyTo(_work, 0);
        Cholesky.Solve(_factor, dimension, _work);
        Extend(_stepPath, rates.StepPath, _work, 1);
        _youth *= (1 - rates.StepPath) * (1 - rates.StepPath);
        double length = Geometry.Length(_stepPath);
        bool isShort = length * length / (dimension * (1 - _youth)) < 2 + (4.0 / (dimension + 1));
        Extend(_shapePath, rates.ShapePath, _step, isShort ? 1 : 0);

        double withheld = isShort ? 0 : rates.ShapePath * (2 - rates.ShapePath);
        Scale(_covariance, 1 - rates.RankOne - rates.RankMu + (rates.RankOne * withheld));
        AddSquare(rates.RankOne, _shapePath);
        for (int k = 0; k < parents.Count; k++)
        {
            AddSquare(rates.RankMu * rates.Weights[k], StepTo(parents.Point(k), mean));
        }

        for (int j = 0; j < dimension; j++)
        {
            mean[j] = Geometry.Clamp(mean[j] + (Sigma * _step[j]));
        }

        double growth = Elementary.Exp(rates.StepPath / rates.Damping * ((length / rates.NormalLength) - 1));
        Sigma = Math.Clamp(Sigma * growth, LeastSigma, Optimizer.BoxSize);
        if (++_sinceFactoring > rates.GenerationsPerFactoring)
        {
            Factor();
        }
    }

    private static void Scale(Span<double> numbers, double factor)
    {
        foreach (ref double number in numbers)
        {
            number *= factor;
        }
    }

    private double[] StepTo(ReadOnlySpan<double> point, ReadOnlySpan<double> mean)
    {
        for (int j = 0; j < dimension; j++)
        {
            _work[j] = (point[j] - mean[j]) / Sigma;
        }

        return _work;
    }

    private void Extend(double[] path, double rate, double[] step, double share)
    {
        Scale(path, 1 - rate);
        Geometry.AddScaled(path, share * Math.Sqrt(rate * (2 - rate) * rates.EffectiveParents), step);
    }

    private void AddSquare(double weight, double[] vector)
    {
        for (int i = 0; i < dimension; i++)
        {
            Geometry.AddScaled(_covariance.AsSpan(i * dimension, i + 1), weight * vector[i], vector);
        }
    }

    private void Factor()
    {
        double largest = 0;
        for (int j = 0; j < dimension; j++)
        {
            largest = Math.Max(largest, _covariance[(j * dimension) + j]);
        }

        for (int j = 0; j < dimension; j++)
        {
            _covariance[(j * dimension) + j] += Ridge * largest;
        }

        // On a function that stands still, C decays until nothing is left of it.
        _sinceFactoring = 0;
        if (!Cholesky.TryFactor(_covariance, _factor, dimension))
        {
            Reset(Sigma * Math.Sqrt(largest));
        }
    }
}
