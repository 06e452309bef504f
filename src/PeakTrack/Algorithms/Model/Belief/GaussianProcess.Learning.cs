using System.Runtime.CompilerServices;

namespace PeakTrack.Algorithms.Model;

// What a process learns from the inverse of its covariances: hyperparameters, outliers and the worth of each sample.
internal sealed partial class GaussianProcess
{
    /// <summary>A sample this many deviations from what the others predict is trusted only as if it lay there.</summary>
    private const double Outlying = 3.5;

    /// <summary>The logarithm of the likelihood of the values, up to a constant, at the most likely unit.</summary>
    public double LogLikelihood() =>
        (-((_samples.Count * Elementary.Log(Unit)) + _factor.LogDeterminant()) / 2)
        - _samples.Sum(sample => Elementary.Log(Warp.Slope(Warp.Apply(sample.Values[_output]))));

    public void Invert(Matrix inverse) => _factor.Invert(inverse);

    /// <summary>
    /// The doubt that a value deserves, given its excess over a prediction and the latter's variance without noise.
    /// </summary>
    public double DoubtFor(double excess, double variance)
    {
        // A pleasant surprise in an unknown place is a discovery.
        return excess > 0 && !IsKnown(variance)
            ? 0
            : Math.Max(0, (excess * excess / (Outlying * Outlying)) - variance - NoiseVariance) / Unit;
    }

    /// <summary>Judges each sample by what the others predict for it. It takes effect at the next rebuild.</summary>
    public void Doubt(Matrix inverse)
    {
        for (int i = 0; i < _samples.Count; i++)
        {
            double variance = Math.Max(0, (1 / inverse[i, i]) - Doubts[i] - Kernel.Noise) * Unit;
            Doubts[i] = DoubtFor(_weights[0, i] / inverse[i, i], variance);
        }
    }

    /// <summary>
    /// Writes for each sample the present mean at its point, and by how much the variance there would rise without it.
    /// </summary>
    public void Appraise(Matrix inverse, Span<double> means, Span<double> rises)
    {
        int n = _samples.Count;
        Span<Lanes> row = _row.Vectors(0, n);
        Under(_frame.Time, _frame.Epoch, n);
        for (int i = 0; i < n; i++)
        {
            Kernel.Row(_settings.GapsFrom(_samples[i].Point, n), row);
            double share = Matrix.Dot(inverse.Vectors(i, n), row);
            (means[i], rises[i]) = (MeanOf(row), Unit * share * share / inverse[i, i]);
        }
    }

    /// <summary>
    /// Gives each hyperparameter the slope of <see cref="LogLikelihood"/>: half the sum of (α αᵀ / unit − K⁻¹) × dK over all pairs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate(Matrix inverse)
    {
        double offsetBend = 1 - Elementary.Exp(_offset);
        for (int i = 0; i < _samples.Count; i++)
        {
            // By symmetry, the pairs with earlier samples count twice, and those with later ones not at all.
            double weight = _weights[0, i] / Unit, value = _samples[i].Values[_output];
            Span<Lanes> pairs = _row.Vectors(0, i + 1);
            for (int v = 0; v < pairs.Length; v++)
            {
                pairs[v] = (_weights.Vector(0, v) * weight) - inverse.Vector(i, v);
            }

            _row[0, i] /= 2;
            _row.Row(0)[(i + 1)..(pairs.Length * Lanes.Count)].Clear();
            _circumstances.Values.CopyColumn(i, _circumstance);
            Kernel.AddSlopes(
                _settings.GapsFrom(_samples[i].Point, i + 1), _circumstances.GapsFrom(_circumstance, i + 1), pairs, _row[0, i]);

            double excess = Warp.Excess(value), bend = excess / (1 + excess);
            _knee.AddSlope((weight * (Math.CopySign(bend, value - Warp.Centre) + offsetBend)) + bend - 1);
        }
    }
}
