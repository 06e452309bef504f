using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PeakTrack.Algorithms.Model;

/// <summary>A Gaussian process over settings and circumstances, for the objective or for one constraint.</summary>
internal sealed partial class GaussianProcess
{
    /// <summary>Where less than this share of the prior variance is left, the function counts as known.</summary>
    private const double KnownShare = 0.05;

    /// <summary>The doubt of a value that was not read.</summary>
    private const double Unread = 1e9;

    /// <summary>No value counts as more exact than this share of one reading's variance.</summary>
    private const double LeastPivot = 1e-2;

    /// <summary>
    /// As shares of the usual value: the spread from which there may be a gain, and where its logarithm then begins.
    /// </summary>
    private const double GainSpread = 0.1, GainKnee = 0.05;

    private readonly int _output;
    private readonly Frame _frame;
    private readonly List<Sample> _samples;
    private readonly InverseFactor _factor;
    private readonly Inputs _settings, _circumstances, _single;
    private readonly Hyperparameter _knee;
    private readonly Prediction _singlePrediction;
    private readonly Matrix _cross;

    // One row each, with a column for each sample.
    private readonly Matrix _warped, _row;
    private readonly double[] _column, _setting, _circumstance;
    private readonly Evidence _evidence;
    private double _offset;

    /// <summary>The <see cref="Unit"/> of the latest rebuild, in which errors that were told are counted.</summary>
    private double _toldUnit = 1;

    /// <param name="output">The index into each sample's values.</param>
    /// <param name="samples">The data, which the caller changes.</param>
    /// <param name="frame">The moment that ages are measured from.</param>
    /// <param name="priors">What is expected.</param>
    /// <param name="axes">The variables.</param>
    /// <param name="capacity">The most samples, pending points included.</param>
    public GaussianProcess(int output, List<Sample> samples, Frame frame, Priors priors, Axes axes, int capacity)
    {
        (_output, _samples, _frame, _factor, _evidence) = (output, samples, frame, new(capacity), new(capacity));
        (Kernel, _knee) =
            (new(axes, frame.Conditions.Length, priors, Hyperparameters, capacity), Hyperparameters.Add(priors.Knee));
        (_settings, _circumstances, _single) = (new(axes, capacity), new(frame.Axes, capacity), new(axes, 1));
        (_warped, Weights, _row) = (new(1, capacity), new(1, capacity), new(1, capacity));
        (_cross, _singlePrediction, Inverse) = (new(capacity, Prediction.Width), new(capacity), new(capacity, capacity));
        (_column, _setting, _circumstance) = (new double[capacity], new double[axes.Count], new double[frame.Axes.Count]);
    }

    public Hyperparameters Hyperparameters { get; } = new();

    public Kernel Kernel { get; }

    public Warp Warp { get; private set; } = new(0, 1);

    public bool IsObjective => _output == 0;

    /// <summary>
    /// Whether it is a constraint that reads the same wherever it holds, and so says nothing of how near its limit is.
    /// </summary>
    public bool IsMute { get; set; }

    /// <summary>One for each sample. A change takes effect at the next rebuild.</summary>
    public List<Anomaly> Anomalies { get; } = [];

    /// <summary>K⁻¹, as of the latest <see cref="Invert"/>.</summary>
    public Matrix Inverse { get; }

    /// <summary>How many deviations the latest sample lies from what the others predict.</summary>
    public double LatestSurprise => Math.Abs(Weights[0, _evidence.Count - 1]) / Math.Sqrt(_factor.LastPrecision * Unit);

    /// <summary>K⁻¹ y, in one row.</summary>
    public Matrix Weights { get; }

    /// <summary>The variance of warped values that the kernel counts as 1. It takes its most likely value.</summary>
    public double Unit { get; set; } = 1;

    /// <summary>The prior variance of the warped values over the box.</summary>
    public double Variance => Unit * Kernel.Shape;

    public double NoiseVariance => Unit * Kernel.Noise;

    public bool IsKnown(double variance) => variance < (KnownShare * Variance) + NoiseVariance;

    /// <summary>The variance of a sample's warped value that its told error accounts for.</summary>
    public double ToldVariance(Sample sample)
    {
        double error = IsObjective && sample.Sigma > 0
            ? (Warp.Apply(sample.Objective + sample.Sigma) - Warp.Apply(sample.Objective - sample.Sigma)) / 2
            : 0;
        return error * error;
    }

    /// <summary>Whether a sample has a value for it.</summary>
    public bool Has(int index) => !double.IsNaN(_samples[index].Values[_output]);

    /// <summary>The warped value that is expected far from all samples.</summary>
    public double Background(double now)
    {
        Under(now, _frame.Epoch, _frame.Conditions, _samples.Count);
        return MeanOf(Kernel.FarRow(_samples.Count));
    }

    /// <summary>Fits the warp to the samples, and factors their covariances.</summary>
    public void Rebuild()
    {
        (double centre, double spread) = CentreAndSpread();
        Warp = HasGain(centre, spread) ? new(0, GainKnee * centre) : new(centre, Math.Max(spread * _knee.Value, LeastKnee()));
        bool expectsWorse = IsObjective && _samples.Exists(sample => sample.Objective != centre);
        (_offset, _toldUnit) = (expectsWorse ? Warp.Apply(centre - spread) : 0, Unit);
        Factor();
    }

    /// <summary>Takes in the first sample that it has not got.</summary>
    public void Extend(Anomaly anomaly)
    {
        int index = _evidence.Count;
        Anomalies.Add(Has(index) ? anomaly : new(Unread));
        _evidence.Add(Has(index) ? _samples[index].Values[_output] : 0);
        Append(index, laterSteps: 0);
        Solve();
    }

    /// <summary>Forgets a sample. It takes effect at the next rebuild.</summary>
    public void Drop(int index)
    {
        // A step before the sample is one before the next. Before the first, there is nothing for it to part.
        if (index + 1 < Anomalies.Count)
        {
            double step = index == 0 ? 0 : Anomalies[index].Step + Anomalies[index + 1].Step;
            Anomalies[index + 1] = Anomalies[index + 1] with { Step = step };
        }

        Anomalies.RemoveAt(index);
        _evidence.RemoveAt(index);
    }

    /// <summary>Shrinks the variances as if a point had been measured, until <see cref="ForgetPending"/>.</summary>
    public void Expect(ReadOnlySpan<double> point, double now)
    {
        Place(point, now, _frame.Epoch, _frame.Conditions);
        _factor.Append(_row.Row(0), Kernel.Diagonal + Kernel.Noise, Kernel.Noise);
    }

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
        Under(now, _frame.Epoch, _frame.Conditions, n);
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
        checkpoint.Keep(Anomalies, anomaly => anomaly.Transfer(checkpoint));
        _evidence.Transfer(checkpoint);
        (IsMute, _toldUnit) = (checkpoint.Keep(IsMute), checkpoint.Keep(_toldUnit));
        (Warp, _offset) = (new(checkpoint.Keep(Warp.Centre), checkpoint.Keep(Warp.Knee)), checkpoint.Keep(_offset));
        if (checkpoint.IsLoading)
        {
            Factor();
        }
    }

    private double MeanOf(ReadOnlySpan<Lanes> covariances) =>
        Matrix.Dot(Weights.Vectors(0, _samples.Count), covariances) + _offset;

    private void Under(double time, long epoch, double[] conditions, int count)
    {
        _frame.Describe(time, epoch, conditions, _circumstance);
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

    /// <summary>Whether it is a machine's positive output that conditions multiply, so that its logarithm is simpler.</summary>
    private bool HasGain(double centre, double spread) =>
        _frame.Conditions.Length > 0 && _knee.Width == 0 && centre > 0 && spread > GainSpread * centre
        && _samples.Where((_, i) => Anomalies[i].Doubt == 0).All(sample => sample.Objective > 0);

    /// <summary>A warp that bends within the noise makes the mean too hopeful, above all for successes and counts.</summary>
    private double LeastKnee()
    {
        // In deviations of the noise, which takes so many readings to learn.
        const double Clear = 20;
        const int Learned = 100;
        return _knee.Width > 0 && _samples is [.., { Number: > Learned }] ? Clear * Math.Sqrt(NoiseVariance) * Warp.Knee : 0;
    }

    /// <summary>The best trusted value, or a constraint's limit; and the upper quartile of the distances from it.</summary>
    private (double Centre, double Spread) CentreAndSpread()
    {
        double[] trusted = [.. _samples.Where((_, i) => Anomalies[i].Doubt == 0).Select(sample => sample.Values[_output])];
        Array.Sort(trusted);

        // A far knee only tames wild values, which must not become the centre themselves.
        double centre = _output > 0 || trusted.Length == 0 ? 0 : _knee.Width > 0 ? trusted[^1] : trusted[trusted.Length / 2];
        double[] distances = [.. trusted.Select(value => Math.Abs(value - centre)).Where(distance => distance > 1e-200)];
        Array.Sort(distances);
        return (centre, distances.Length == 0 ? 1 : distances[3 * distances.Length / 4]);
    }

    private void Factor(double noiseShare = 1)
    {
        Kernel.Refresh();
        _factor.Truncate(0);
        double[] laterSteps = new double[_samples.Count];
        for (int i = _samples.Count - 1; i > 0; i--)
        {
            laterSteps[i - 1] = laterSteps[i] + Anomalies[i].Step;
        }

        for (int i = 0; i < _samples.Count; i++)
        {
            Append(i, laterSteps[i], noiseShare);
        }

        Solve();
    }

    /// <summary>The level is the present one, so a sample shares with all earlier ones the steps that have come since.</summary>
    private void Append(int index, double laterSteps, double noiseShare = 1)
    {
        Sample sample = _samples[index];
        Place(sample.Point, sample.Time, sample.Epoch, sample.Conditions);
        double reading = Math.Max(noiseShare * Kernel.Noise, Kernel.LeastNoise);
        Span<Lanes> row = _row.Vectors(0, index);
        for (int v = 0; v < row.Length; v++)
        {
            row[v] += (_evidence.Noises.Vector(index, v) * reading) + (Lanes.One * laterSteps);
        }

        double noise = (_evidence.Noises[index, index] * reading) + Anomalies[index].Doubt
            + Math.Min(ToldVariance(sample) / _toldUnit, Unread);
        _factor.Append(_row.Row(0), Kernel.Diagonal + noise + laterSteps, reading * LeastPivot);
        _warped[0, index] = Warp.Apply(_evidence[index]) - _offset;
    }

    /// <summary>Puts a point behind the others, and writes its covariances with them.</summary>
    private void Place(ReadOnlySpan<double> point, double time, long epoch, double[] conditions)
    {
        int n = _factor.Count;
        Under(time, epoch, conditions, n);
        Kernel.Row(_settings.GapsFrom(point, n), _row.Vectors(0, n));
        _settings.Values.SetColumn(n, point);
        _circumstances.Values.SetColumn(n, _circumstance);
    }

    private void Solve()
    {
        // Constant values would otherwise leave no variance to divide by.
        const double LeastVariance = 1e-12;
        int n = _evidence.Count;
        Unit = Math.Max(_factor.Solve(_warped.Row(0), Weights.Vectors(0, n)) / Math.Max(n, 1), LeastVariance);
    }
}
