namespace PeakTrack.Lab.Peers;

/// <summary>A Gaussian process on the latest evaluations: Matérn 5/2 in space, and exponential forgetting.</summary>
internal sealed class WindowProcess(int capacity)
{
    private static readonly double RootOfFive = Math.Sqrt(5);

    private readonly double[] _matrix = new double[capacity * capacity], _lower = new double[capacity * capacity];
    private readonly double[] _whitened = new double[capacity], _fade = new double[capacity + 1], _row = new double[capacity];
    private IReadOnlyList<double[]> _points = [];
    private double _length, _mean, _variance;

    /// <summary>Conditions on the values, the oldest first, and returns their log likelihood up to a constant.</summary>
    /// <param name="points">Where they were measured.</param>
    /// <param name="values">The values.</param>
    /// <param name="length">The length scale.</param>
    /// <param name="noise">The noise's share of the variance. It must be well above rounding, as points may repeat.</param>
    /// <param name="forgetting">The correlation that is lost with each evaluation.</param>
    public double Condition(IReadOnlyList<double[]> points, double[] values, double length, double noise, double forgetting)
    {
        (_points, _length, _mean) = (points, length, values.Average());
        int count = values.Length;
        for (int age = 0; age <= count; age++)
        {
            _fade[age] = Elementary.Exp(-forgetting * age);
        }

        for (int i = 0; i < count; i++)
        {
            Correlate(points[i], _matrix.AsSpan(i * count, i));
            (_matrix[(i * count) + i], _whitened[i]) = (1 + noise, values[i] - _mean);
        }

        if (!Cholesky.TryFactor(_matrix, _lower, count))
        {
            throw new InvalidOperationException("The noise is too small to keep the correlations positive definite.");
        }

        Span<double> whitened = _whitened.AsSpan(0, count);
        Cholesky.Solve(_lower, count, whitened);
        _variance = (Geometry.Dot(whitened, whitened) / count) + double.Epsilon;
        double halfLogDeterminant = Enumerable.Range(0, count).Sum(i => Elementary.Log(_lower[(i * count) + i]));
        return (-count * Elementary.Log(_variance) / 2) - halfLogDeterminant;
    }

    /// <summary>The function at the next evaluation.</summary>
    public (double Mean, double Deviation) Predict(ReadOnlySpan<double> point)
    {
        Span<double> row = _row.AsSpan(0, _points.Count);
        Correlate(point, row);
        Cholesky.Solve(_lower, row.Length, row);
        return (_mean + Geometry.Dot(row, _whitened), Math.Sqrt(_variance * Math.Max(0, 1 - Geometry.Dot(row, row))));
    }

    /// <summary>A point's correlations with as many of the first points as fit the row, if it comes right after them.</summary>
    private void Correlate(ReadOnlySpan<double> point, Span<double> row)
    {
        for (int i = 0; i < row.Length; i++)
        {
            double r = RootOfFive * Geometry.Distance(point, _points[i]) / _length;
            row[i] = (1 + r + (r * r / 3)) * Elementary.Exp(-r) * _fade[row.Length - i];
        }
    }
}
