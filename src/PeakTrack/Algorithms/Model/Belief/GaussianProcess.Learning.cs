using System.Runtime.CompilerServices;

namespace PeakTrack.Algorithms.Model;

// What a process learns from the inverse of its covariances: hyperparameters, outliers and the worth of each sample.
internal sealed partial class GaussianProcess
{
    /// <summary>The logarithm of the likelihood of the values, up to a constant, at the most likely unit.</summary>
    public double LogLikelihood() =>
        (-((_samples.Count * Elementary.Log(Unit)) + _factor.LogDeterminant()) / 2)
        - _samples.Sum(sample => Elementary.Log(Warp.Slope(Warp.Apply(sample.Values[_output]))));

    public void Invert() => _factor.Invert(Inverse);

    /// <summary>
    /// The doubt that a value deserves, given its excess over a prediction and the latter's variance without noise.
    /// </summary>
    public double DoubtFor(double excess, double variance)
    {
        // A pleasant surprise in an unknown place is a discovery.
        return excess > 0 && !IsKnown(variance)
            ? 0
            : Math.Max(0,
                (excess * excess / (AnomalyFinder.Outlying * AnomalyFinder.Outlying)) - variance - NoiseVariance) / Unit;
    }

    /// <summary>
    /// Writes for each sample the present mean at its point and conditions, for the objective less the level, and by how much the
    /// variance there would rise without it.
    /// </summary>
    public void Appraise(Span<double> means, Span<double> rises)
    {
        int n = _samples.Count;
        Span<Lanes> row = _row.Vectors(0, n);
        double background = 0;
        for (int i = 0; i < n; i++)
        {
            if (i == 0 || _frame.Conditions.Length > 0)
            {
                Under(_frame.Time, _frame.Epoch, _samples[i].Conditions, n);
                background = MeanOf(Kernel.FarRow(n));
            }

            Kernel.Row(_settings.GapsFrom(_samples[i].Point, n), row);
            double share = Matrix.Dot(Inverse.Vectors(i, n), row);
            (means[i], rises[i]) = (MeanOf(row) - (IsObjective ? background : 0), Unit * share * share / Inverse[i, i]);
        }
    }

    /// <summary>Lets the other samples inherit the evidence of those that are to be dropped. A rebuild must follow.</summary>
    public void Inherit(int[] dropped)
    {
        // The function's own covariances can be inverted only with a trace of the noise.
        const double Trace = 0.01;
        Factor(noiseShare: Trace);
        Invert();
        _evidence.Inherit(dropped, this);
    }

    /// <summary>
    /// Gives each hyperparameter the slope of <see cref="LogLikelihood"/>: half the sum of (α αᵀ / unit − K⁻¹) × dK over all
    /// pairs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate()
    {
        double offsetBend = 1 - Elementary.Exp(_offset);
        for (int i = 0; i < _samples.Count; i++)
        {
            // By symmetry, the pairs with earlier samples count twice, and those with later ones not at all.
            double weight = Weights[0, i] / Unit, value = _evidence[i];
            Span<Lanes> pairs = _row.Vectors(0, i + 1);
            for (int v = 0; v < pairs.Length; v++)
            {
                pairs[v] = (Weights.Vector(0, v) * weight) - Inverse.Vector(i, v);
            }

            _row[0, i] /= 2;
            _row.Row(0)[(i + 1)..(pairs.Length * Lanes.Count)].Clear();
            _circumstances.Values.CopyColumn(i, _circumstance);
            Kernel.AddSlopes(
                _settings.GapsFrom(_samples[i].Point, i + 1), _circumstances.GapsFrom(_circumstance, i + 1), pairs,
                Matrix.Dot(pairs, _evidence.Noises.Vectors(i, i + 1)));

            double excess = Warp.Excess(value), bend = excess / (1 + excess);
            _knee.AddSlope((weight * (Math.CopySign(bend, value - Warp.Centre) + offsetBend)) + bend - 1);
        }
    }
}
