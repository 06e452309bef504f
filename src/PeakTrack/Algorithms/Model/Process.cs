using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace PeakTrack.Algorithms.Model;

/// <summary>A Gaussian process over space and time, for the objective or for one constraint.</summary>
internal sealed partial class Process
{
    private readonly int _output, _dimension;
    private readonly Axes _axes;
    private readonly Frame _frame;
    private readonly List<Sample> _samples;
    private readonly InverseFactor _factor;
    private readonly Matrix _points, _places, _cross;

    // One row each, with a column for each sample.
    private readonly Matrix _ages, _travels, _warped, _weights, _row, _scales, _offsets;
    private readonly double[] _column;
    private double _offset;

    /// <param name="output">The index into each sample's values.</param>
    /// <param name="samples">The data, which the caller changes.</param>
    /// <param name="frame">The moment that ages are measured from.</param>
    /// <param name="parameters">What it learns.</param>
    /// <param name="axes">The coordinates.</param>
    /// <param name="capacity">The most samples, pending points included.</param>
    public Process(int output, List<Sample> samples, Frame frame, Parameters parameters, Axes axes, int capacity)
    {
        int dimension = axes.Count;
        (_output, _samples, _frame, Parameters, _dimension, _axes) = (output, samples, frame, parameters, dimension, axes);

        // A constraint has no offset: far from the data it is as likely broken as not.
        Kernel = new(axes, dimension, frame, parameters, capacity) { Constant = output == 0 ? 1 : 0 };
        Kernel.Refresh();
        (_factor, _points, _places) = (new(capacity), new(dimension, capacity), new(dimension, capacity));
        (_ages, _travels, _warped, _weights, _row) =
            (new(1, capacity), new(1, capacity), new(1, capacity), new(1, capacity), new(1, capacity));
        (_scales, _offsets) = (new(1, capacity), new(1, capacity));
        (_cross, _column) = (new(capacity, Forecast.Width), new double[capacity]);
    }

    public Parameters Parameters { get; }

    public Kernel Kernel { get; }

    public Warp Warp { get; private set; } = new(0, 1);

    /// <summary>The prior variance of the warped values. It is the unit of the kernel, and takes its most likely value.</summary>
    public double Variance { get; private set; } = 1;

    public double NoiseVariance => Variance * Kernel.Noise;

    /// <summary>The warped value that is expected far from all samples.</summary>
    public double Background { get; private set; }

    /// <summary>Fits the warp to the samples, and factors their covariances.</summary>
    public void Rebuild()
    {
        (double centre, double spread) = CentreAndSpread();
        Parameters.ScaleKnee(spread, isFixed: _output > 0);
        Warp = new(centre, Parameters.Exp(Parameters.Knee));
        _offset = _output == 0 ? Warp.Apply(centre - spread) : 0;
        Factor();
    }

    /// <summary>Takes in the latest sample.</summary>
    public void Extend()
    {
        Sample sample = _samples[^1];
        Append(sample.Point, sample.Time, sample.Epoch, DoubtOf(sample));
        _warped[0, _samples.Count - 1] = Warp.Apply(sample.Values[_output]) - _offset;
        Solve();
    }

    /// <summary>Shrinks the variances as if a point had been measured, until <see cref="ForgetPending"/>.</summary>
    public void Expect(ReadOnlySpan<double> point, double now) => Append(point, now, _frame.Epoch, 0);

    public void ForgetPending() => _factor.Truncate(_samples.Count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(Matrix points, int count, double now, Forecast forecast, bool withVariance)
    {
        int n = withVariance ? _factor.Count : _samples.Count;
        double age = Kernel.Age(now, _frame.Epoch);
        forecast.Count = count;
        for (int v = 0; v < Matrix.VectorsFor(count); v++)
        {
            Kernel.Carry(points, v, Vector512.Create(Kernel.Travel(age)), forecast.Places);
        }

        for (int v = 0; v < Matrix.VectorsFor(n); v++)
        {
            Lanes time = Kernel.InTime(_ages.Vector(0, v) - Vector512.Create(age));
            _scales.Vector(0, v) = Vector512.Create(1 - Kernel.Moving) + (time * Kernel.Moving);
            _offsets.Vector(0, v) = (time * Kernel.Level) + Vector512.Create(Kernel.Constant);
        }

        Kernel.InSpace(_places, 0, forecast.Places, count, _cross, _scales.Row(0)[..n], _offsets.Row(0));
        Span<Lanes> means = forecast.Moments.Vectors(0, count);
        _cross.Combine(_weights.Row(0)[.._samples.Count], means);
        foreach (ref Lanes mean in means)
        {
            mean += Vector512.Create(_offset);
        }

        if (!withVariance)
        {
            return;
        }

        _factor.Whiten(_cross, forecast.White, count);
        for (int v = 0; v < means.Length; v++)
        {
            Lanes rest = Vector512.Create(Kernel.Diagonal);
            for (int i = 0; i < n; i++)
            {
                Lanes white = forecast.White.Vector(i, v);
                rest -= white * white;
            }

            forecast.Moments.Vector(1, v) = Vector512.Max(rest, Vector512.Create(Parameters.LeastNoise / 100)) * Variance;
        }
    }

    /// <summary>Writes the posterior covariances of one point of a forecast with all points of another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Covary(Forecast one, int index, Forecast all, Span<Lanes> target)
    {
        Span<double> white = _column.AsSpan(0, _factor.Count);
        Span<Lanes> prior = _cross.Vectors(0, all.Count);
        one.White.CopyColumn(index, white);
        all.White.Combine(white, target);
        Kernel.InSpace(one.Places, index, all.Places, all.Count, _cross, offset: Kernel.Level + Kernel.Constant);
        for (int v = 0; v < target.Length; v++)
        {
            target[v] = (prior[v] - target[v]) * Variance;
        }
    }

    public void Transfer(Checkpoint checkpoint)
    {
        Parameters.Transfer(checkpoint);
        (Warp, _offset) = (new(checkpoint.Keep(Warp.Centre), checkpoint.Keep(Warp.Knee)), checkpoint.Keep(_offset));
        if (checkpoint.IsLoading)
        {
            Factor();
        }
    }

    /// <summary>The best trusted value, or a constraint's limit; and the upper quartile of the distances from it.</summary>
    private (double Centre, double Spread) CentreAndSpread()
    {
        List<Sample> trusted = _samples.FindAll(sample => sample.Doubt == 0);
        double centre = _output > 0 || trusted.Count == 0 ? 0 : double.NegativeInfinity;
        foreach (Sample sample in trusted)
        {
            centre = _output == 0 && sample.Objective > centre ? sample.Objective : centre;
        }

        int count = 0;
        foreach (Sample sample in trusted)
        {
            _column[count] = Math.Abs(sample.Values[_output] - centre);
            count += _column[count] > 1e-200 ? 1 : 0;
        }

        Array.Sort(_column, 0, count);
        return (centre, count == 0 ? 1 : _column[3 * count / 4]);
    }

    private double DoubtOf(Sample sample) => _output == 0 ? sample.Doubt : 0;

    private void Factor()
    {
        Kernel.Refresh();
        _factor.Truncate(0);
        for (int i = 0; i < _samples.Count; i++)
        {
            Sample sample = _samples[i];
            Append(sample.Point, sample.Time, sample.Epoch, DoubtOf(sample));
            _warped[0, i] = Warp.Apply(sample.Values[_output]) - _offset;
        }

        Solve();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Append(ReadOnlySpan<double> point, double time, long epoch, double doubt)
    {
        int n = _factor.Count, last = Matrix.VectorsFor(n + 1) - 1;
        double age = Kernel.Age(time, epoch);
        (_ages[0, n], _travels[0, n]) = (age, Kernel.Travel(age));
        _points.SetColumn(n, point);
        Kernel.Carry(_points, last, _travels.Vector(0, last), _places);
        Span<Lanes> row = _row.Vectors(0, n);
        Kernel.InSpace(_places, n, _places, n, _row);
        for (int v = 0; v < row.Length; v++)
        {
            row[v] = Kernel.Join(row[v], Kernel.InTime(_ages.Vector(0, v) - Vector512.Create(age)));
        }

        _factor.Append(_row.Row(0), Kernel.Diagonal + Kernel.Noise + doubt, Kernel.Noise);
    }

    private void Solve()
    {
        // Constant values would otherwise leave no variance to divide by.
        const double LeastVariance = 1e-12;
        int n = _samples.Count;
        Variance = Math.Max(_factor.Solve(_warped.Row(0), _weights.Vectors(0, n)) / Math.Max(n, 1), LeastVariance);
        Background = _offset;
        foreach (double weight in _weights.Row(0)[..n])
        {
            Background += Kernel.Constant * weight;
        }
    }
}
