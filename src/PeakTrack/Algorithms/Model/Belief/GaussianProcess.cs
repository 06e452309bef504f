using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PeakTrack.Algorithms.Model;

/// <summary>A Gaussian process over settings and circumstances, for the objective or for one constraint.</summary>
internal sealed partial class GaussianProcess
{
    /// <summary>Where less than this share of the prior variance is left, the function counts as known.</summary>
    private const double KnownShare = 0.05;

    private readonly int _output;
    private readonly Frame _frame;
    private readonly List<Sample> _samples;
    private readonly InverseFactor _factor;
    private readonly Inputs _settings, _circumstances, _single;
    private readonly Hyperparameter _knee;
    private readonly Prediction _singlePrediction;
    private readonly Matrix _cross;

    // One row each, with a column for each sample.
    private readonly Matrix _warped, _weights, _row;
    private readonly double[] _column, _setting, _circumstance;
    private double _offset;

    /// <param name="output">The index into each sample's values.</param>
    /// <param name="samples">The data, which the caller changes.</param>
    /// <param name="frame">The moment that ages are measured from.</param>
    /// <param name="priors">What is expected.</param>
    /// <param name="axes">The variables.</param>
    /// <param name="capacity">The most samples, pending points included.</param>
    public GaussianProcess(int output, List<Sample> samples, Frame frame, Priors priors, Axes axes, int capacity)
    {
        (_output, _samples, _frame, _factor) = (output, samples, frame, new(capacity));
        (Kernel, _knee) = (new(axes, priors, Hyperparameters, capacity), Hyperparameters.Add(priors.Knee));
        (_settings, _circumstances, _single) = (new(axes, capacity), new(frame.Axes, capacity), new(axes, 1));
        (_warped, _weights, _row) = (new(1, capacity), new(1, capacity), new(1, capacity));
        (_cross, _singlePrediction) = (new(capacity, Prediction.Width), new(capacity));
        (_column, _setting, _circumstance) = (new double[capacity], new double[axes.Count], new double[frame.Axes.Count]);
    }

    public Hyperparameters Hyperparameters { get; } = new();

    public Kernel Kernel { get; }

    public Warp Warp { get; private set; } = new(0, 1);

    /// <summary>For each sample, extra noise that marks it as a likely outlier, in <see cref="Unit"/>s.</summary>
    public List<double> Doubts { get; } = [];

    /// <summary>The variance of warped values that the kernel counts as 1. It takes its most likely value.</summary>
    public double Unit { get; private set; } = 1;

    /// <summary>The prior variance of the warped values over the box.</summary>
    public double Variance => Unit * Kernel.Shape;

    public double NoiseVariance => Unit * Kernel.Noise;

    public bool IsKnown(double variance) => variance < (KnownShare * Variance) + NoiseVariance;

    /// <summary>The warped value that is expected far from all samples.</summary>
    public double Background(double now)
    {
        Under(now, _frame.Epoch, _samples.Count);
        return MeanOf(Kernel.FarRow(_samples.Count));
    }

    /// <summary>Fits the warp to the samples, and factors their covariances.</summary>
    public void Rebuild()
    {
        (double centre, double spread) = CentreAndSpread();
        Warp = new(centre, spread * _knee.Value);
        _offset = _output == 0 ? Warp.Apply(centre - spread) : 0;
        Factor();
    }

    /// <summary>Takes in the latest sample.</summary>
    public void Extend(double doubt)
    {
        Doubts.Add(doubt);
        Append(_samples.Count - 1);
        Solve();
    }

    /// <summary>Shrinks the variances as if a point had been measured, until <see cref="ForgetPending"/>.</summary>
    public void Expect(ReadOnlySpan<double> point, double now) => Append(point, now, _frame.Epoch, 0);

    public void ForgetPending() => _factor.Truncate(_samples.Count);

    /// <summary>The warped mean and its variance at one point.</summary>
    public (double Mean, double Variance) Predict(ReadOnlySpan<double> point, double time)
    {
        _single.Values.SetColumn(0, point);
        Predict(_single, 1, time, _singlePrediction, withVariance: true);
        return (_singlePrediction.Mean(0), _singlePrediction.Variance(0));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(Inputs points, int count, double now, Prediction prediction, bool withVariance)
    {
        int n = withVariance ? _factor.Count : _samples.Count;
        Span<Lanes> row = _row.Vectors(0, n);
        Under(now, _frame.Epoch, n);
        prediction.Count = count;
        for (int i = 0; i < count; i++)
        {
            points.Values.CopyColumn(i, _setting);
            Kernel.Row(_settings.GapsFrom(_setting, n), row);
            prediction.Moments[0, i] = MeanOf(row);
            if (withVariance)
            {
                _cross.SetColumn(i, _row.Row(0)[..n]);
            }
        }

        if (withVariance)
        {
            _factor.Whiten(_cross, prediction.White, count);
            WriteVariances(prediction);
        }
    }

    /// <summary>Writes the posterior covariances of one point of a prediction with all points of another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Covary(Inputs points, Prediction one, int index, Inputs others, Prediction all, Span<Lanes> target)
    {
        Span<double> white = _column.AsSpan(0, _factor.Count);
        Span<Lanes> prior = _cross.Vectors(0, all.Count);
        one.White.CopyColumn(index, white);
        all.White.Combine(white, target);
        points.Values.CopyColumn(index, _setting);
        Kernel.RowAmongSettings(others.GapsFrom(_setting, all.Count), prior);
        for (int v = 0; v < target.Length; v++)
        {
            target[v] = (prior[v] - target[v]) * Unit;
        }
    }

    public void Transfer(Checkpoint checkpoint)
    {
        Hyperparameters.Transfer(checkpoint);
        checkpoint.Keep(Doubts, checkpoint.Keep);
        (Warp, _offset) = (new(checkpoint.Keep(Warp.Centre), checkpoint.Keep(Warp.Knee)), checkpoint.Keep(_offset));
        if (checkpoint.IsLoading)
        {
            Factor();
        }
    }

    private double MeanOf(ReadOnlySpan<Lanes> covariances) => Matrix.Dot(_weights.Vectors(0, _samples.Count), covariances) + _offset;

    private void Under(double time, long epoch, int count)
    {
        _frame.Describe(time, epoch, _circumstance);
        Kernel.Under(_circumstances.GapsFrom(_circumstance, count), count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteVariances(Prediction prediction)
    {
        for (int v = 0; v < Matrix.VectorsFor(prediction.Count); v++)
        {
            Lanes rest = Vector512.Create(Kernel.Diagonal);
            for (int i = 0; i < _factor.Count; i++)
            {
                Lanes white = prediction.White.Vector(i, v);
                rest -= white * white;
            }

            prediction.Moments.Vector(1, v) = Vector512.Max(rest, Vector512.Create(Kernel.LeastNoise / 100)) * Unit;
        }
    }

    /// <summary>The best trusted value, or a constraint's limit; and the upper quartile of the distances from it.</summary>
    private (double Centre, double Spread) CentreAndSpread()
    {
        double[] trusted = [.. _samples.Where((_, i) => Doubts[i] == 0).Select(sample => sample.Values[_output])];
        double centre = _output > 0 || trusted.Length == 0 ? 0 : trusted.Max();
        double[] distances = [.. trusted.Select(value => Math.Abs(value - centre)).Where(distance => distance > 1e-200)];
        Array.Sort(distances);
        return (centre, distances.Length == 0 ? 1 : distances[3 * distances.Length / 4]);
    }

    private void Factor()
    {
        Kernel.Refresh();
        _factor.Truncate(0);
        for (int i = 0; i < _samples.Count; i++)
        {
            Append(i);
        }

        Solve();
    }

    private void Append(int index)
    {
        Sample sample = _samples[index];
        Append(sample.Point, sample.Time, sample.Epoch, Doubts[index]);
        _warped[0, index] = Warp.Apply(sample.Values[_output]) - _offset;
    }

    private void Append(ReadOnlySpan<double> point, double time, long epoch, double doubt)
    {
        int n = _factor.Count;
        Under(time, epoch, n);
        Kernel.Row(_settings.GapsFrom(point, n), _row.Vectors(0, n));
        _settings.Values.SetColumn(n, point);
        _circumstances.Values.SetColumn(n, _circumstance);
        _factor.Append(_row.Row(0), Kernel.Diagonal + Kernel.Noise + doubt, Kernel.Noise);
    }

    private void Solve()
    {
        // Constant values would otherwise leave no variance to divide by.
        const double LeastVariance = 1e-12;
        int n = _samples.Count;
        Unit = Math.Max(_factor.Solve(_warped.Row(0), _weights.Vectors(0, n)) / Math.Max(n, 1), LeastVariance);
    }
}
