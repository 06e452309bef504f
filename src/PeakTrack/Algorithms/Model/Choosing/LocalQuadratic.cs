namespace PeakTrack.Algorithms.Model;

/// <summary>
/// Quadratics through a summit and its nearest samples, for the objective and each constraint. It is a Bayesian regression in
/// which what a quadratic leaves out counts as noise, growing with the cube of the distance.
/// </summary>
internal sealed class LocalQuadratic(Axes axes, int dimension)
{
    private const int MostSamples = 96;

    // Prior variances beside that of a general quadratic: a slope is free, and round or axis-parallel bowls are common.
    private const double Linear = 1e3;
    private const double Round = 10;
    private const double Parallel = 3;

    /// <summary>A few more samples than terms show how large the remainder is.</summary>
    private const double SamplesPerTerm = 1.5;

    private static readonly double[] Remainders = [1e-9, 1e-4, 1e-2, 1];

    private readonly InverseFactor _factor = new(MostSamples);
    private readonly Matrix _gram = new(MostSamples, MostSamples), _weights = new(1, MostSamples);
    private readonly double[] _row = new double[MostSamples];
    private Sample[] _samples = [];
    private double[][] _offsets = [];
    private Sample? _summit;

    /// <summary>The length of a unit of each of the quadratic's coordinates.</summary>
    public double[] Units { get; } = new double[dimension];

    /// <summary>The distances of the samples, nearest first, in units.</summary>
    public double[] Distances { get; private set; } = [];

    public void Fit(Sample summit, IEnumerable<Sample> samples, ReadOnlySpan<double> units)
    {
        units.CopyTo(Units);
        int most = Math.Min(MostSamples, (int)(SamplesPerTerm * (dimension + 1) * (dimension + 2) / 2));
        (Sample Sample, double Distance)[] nearest = [.. samples
            .Select(sample => (Sample: sample, Distance: axes.Distance(summit.Point, sample.Point, Units)))
            .Where(near => near.Distance > 1e-9).DistinctBy(near => near.Distance).OrderBy(near => near.Distance).Take(most)];
        (_summit, _samples, Distances) =
            (summit, [.. nearest.Select(near => near.Sample)], [.. nearest.Select(near => near.Distance)]);
        _offsets = [.. _samples.Select(
            sample => sample.Point.Select((value, j) => axes.Gap(j, summit.Point[j], value) / Units[j]).ToArray())];
        for (int i = 0; i < _samples.Length; i++)
        {
            for (int k = 0; k <= i; k++)
            {
                _gram[i, k] = Covariance(_offsets[i], _offsets[k]);
            }
        }

        Factor(Remainders.MaxBy(Factor));
    }

    /// <summary>The gradient and the Hessian, by rows, of one of the values.</summary>
    public (double[] Gradient, double[] Hessian) Expand(int output)
    {
        (double[] gradient, double[] hessian) = (new double[dimension], new double[dimension * dimension]);
        Solve(output);
        for (int i = 0; i < _offsets.Length; i++)
        {
            (double[] offset, double weight) = (_offsets[i], _weights[0, i]);
            double square = Geometry.Dot(offset, offset);
            Geometry.AddScaled(gradient, weight * Linear, offset);
            for (int j = 0; j < dimension; j++)
            {
                Geometry.AddScaled(hessian.AsSpan(j * dimension, dimension), 2 * weight * offset[j], offset);
                hessian[(j * dimension) + j] += 2 * weight * ((Round * square) + (Parallel * offset[j] * offset[j]));
            }
        }

        return (gradient, hessian);
    }

    /// <summary>The variance that is left at an offset.</summary>
    public double VarianceAt(double[] offset)
    {
        for (int i = 0; i < _offsets.Length; i++)
        {
            _row[i] = Covariance(offset, _offsets[i]);
        }

        return Covariance(offset, offset) - _factor.Solve(_row, _weights.Vectors(0, _offsets.Length));
    }

    private static double Covariance(double[] a, double[] b)
    {
        double product = 0, squares = 0, squareA = 0, squareB = 0;
        for (int j = 0; j < a.Length; j++)
        {
            product += a[j] * b[j];
            squares += a[j] * b[j] * (a[j] * b[j]);
            squareA += a[j] * a[j];
            squareB += b[j] * b[j];
        }

        return (product * (Linear + product)) + (Parallel * squares) + (Round * squareA * squareB);
    }

    /// <summary>Factors the covariances for one size of the remainder, and returns the logarithm of its likelihood.</summary>
    private double Factor(double remainder)
    {
        const double Rounding = 1e-13;
        _factor.Truncate(0);
        for (int i = 0; i < _samples.Length; i++)
        {
            double cube = Distances[i] * Distances[i] * Distances[i];
            double noise = (remainder * cube * cube) + (Rounding * _gram[i, i]);
            _factor.Append(_gram.Row(i), _gram[i, i] + noise, noise);
        }

        return -(_samples.Length * Elementary.Log(Solve(0) + 1e-300)) - _factor.LogDeterminant();
    }

    private double Solve(int output)
    {
        for (int i = 0; i < _samples.Length; i++)
        {
            _row[i] = _samples[i].Values[output] - _summit!.Values[output];
        }

        return _factor.Solve(_row, _weights.Vectors(0, _samples.Length));
    }
}
