namespace PeakTrack.Algorithms.Model;

/// <summary>
/// Explains what lies far from a process's other samples as outliers, or as steps in the level. Either is a feature φ with a
/// variance w of its own, which adds w φ φᵀ to the covariances K: for an outlier φ marks one sample, and for a step all before
/// it. The feature's size is then φᵀK⁻¹y / φᵀK⁻¹φ, and the variance of that estimate is 1 / φᵀK⁻¹φ − w.
/// </summary>
/// <param name="process">Its anomalies are revised, and its weights and its inverse follow.</param>
/// <param name="findsSteps">Whether the level can step.</param>
internal sealed class AnomalyFinder(GaussianProcess process, bool findsSteps)
{
    /// <summary>The deviations beyond which a size is an anomaly.</summary>
    public const double Outlying = 3.5;

    /// <summary>Few samples know their own spread poorly, so the threshold's square grows by this over their number.</summary>
    private const double FewSamples = 8;
    private const int FewestSamples = 6;

    /// <summary>The latest samples are judged anew each time, since only what follows tells a step from an outlier.</summary>
    private const int Undecided = 4;

    /// <summary>Beside the noise, a larger variance would leave the inverse to rounding.</summary>
    private const double MostVariance = 1e9;

    private readonly List<Anomaly> _anomalies = process.Anomalies;
    private readonly Matrix _inverse = process.Inverse;
    private readonly int _count = process.Anomalies.Count;

    public void Revise()
    {
        for (int i = 0; i < _count; i++)
        {
            bool isUndecided = findsSteps && i >= _count - Undecided;
            if (_anomalies[i].Doubt > 0 && process.Has(i))
            {
                Set(Outlier(i), isUndecided || _anomalies[i].IsConfirmed ? 0 : null);
            }

            if (_anomalies[i].Step > 0)
            {
                Set(Steps().ElementAt(i - 1), isUndecided ? 0 : null);
            }
        }

        // One at a time, or the neighbours of an anomaly would all be blamed for it.
        for (int added = 0; added < Undecided && MostSurprising() is { } feature; added++)
        {
            Set(feature, null);
        }
    }

    private Feature? MostSurprising()
    {
        (Feature? most, double highest) = (null, 0);
        foreach (Feature feature in Enumerable.Range(0, _count).Select(Outlier).Concat(findsSteps ? Steps() : []))
        {
            if (feature.Fit > highest && VarianceOf(feature) == 0 && Deserved(feature) > 0)
            {
                (most, highest) = (feature, feature.Fit);
            }
        }

        return most;
    }

    private Feature Outlier(int i) => new(i, IsStep: false, _inverse[i, i], process.Weights[0, i]);

    private IEnumerable<Feature> Steps()
    {
        (double precision, double weight) = (0, 0);
        for (int i = 0; i < _count - 1; i++)
        {
            for (int k = 0; k < i; k++)
            {
                precision += 2 * _inverse[i, k];
            }

            (precision, weight) = (precision + _inverse[i, i], weight + process.Weights[0, i]);
            yield return new(i + 1, IsStep: true, precision, weight);
        }
    }

    private double VarianceOf(Feature feature) =>
        feature.IsStep ? _anomalies[feature.Index].Step : _anomalies[feature.Index].Doubt;

    private double Deserved(Feature feature)
    {
        double size = feature.Weight / feature.Precision, unit = ((_count * process.Unit) - feature.Fit) / (_count - 1);
        double variance = Math.Max(0, (1 / feature.Precision) - VarianceOf(feature));
        double square = size * size / Math.Max(unit, 1e-12 * process.Unit);
        double threshold = Outlying * Outlying * (1 + (FewSamples / _count));
        if (!(square > threshold * variance) || _count < FewestSamples || !MayBe(feature, size, variance))
        {
            return 0;
        }

        // An outlier is still trusted as if it lay at the threshold, so that the hyperparameters can learn from a true one.
        double deserved = feature.IsStep ? square - (threshold * variance) : (square / threshold) - variance;
        return Math.Min(deserved, MostVariance * process.Kernel.Noise);
    }

    private bool MayBe(Feature feature, double size, double variance)
    {
        if (feature.Index == _count - 1 && findsSteps)
        {
            // The latest reading could be either, and is taken on the safe side: a limit that has come nearer stays there.
            bool isNearerLimit = !process.IsObjective && (feature.IsStep ? size < 0 : size > 0);
            if (feature.IsStep != isNearerLimit)
            {
                return false;
            }
        }

        // A pleasant surprise in an unknown place is a discovery.
        bool isDiscovery = process.IsObjective && size > 0 && !process.IsKnown((variance - process.Kernel.Noise) * process.Unit);
        return feature.IsStep || !(isDiscovery || _anomalies[feature.Index].IsConfirmed);
    }

    /// <summary>Gives a feature that variance, or else the one it deserves, by the Sherman–Morrison formula.</summary>
    private void Set(Feature feature, double? variance)
    {
        double wanted = variance ?? Deserved(feature), change = wanted - VarianceOf(feature);
        double gain = change / (1 + (change * feature.Precision));
        if (!(gain * change > 0 && double.IsFinite(gain)))
        {
            return;
        }

        Span<Lanes> column = stackalloc Lanes[Matrix.VectorsFor(_count)], weights = process.Weights.Vectors(0, _count);
        double[] marks = new double[feature.IsStep ? feature.Index : 1];
        Array.Fill(marks, 1);
        _inverse.Combine(marks, column, firstRow: feature.IsStep ? 0 : feature.Index);
        for (int v = 0; v < column.Length; v++)
        {
            weights[v] -= column[v] * (gain * feature.Weight);
            for (int i = 0; i < _count; i++)
            {
                _inverse.Vector(i, v) -= column[v] * (gain * column[i / Lanes.Count][i % Lanes.Count]);
            }
        }

        process.Unit = Math.Max(process.Unit - (gain * feature.Weight * feature.Weight / _count), 1e-12 * process.Unit);
        Anomaly anomaly = _anomalies[feature.Index];
        _anomalies[feature.Index] = feature.IsStep ? anomaly with { Step = wanted } : anomaly with { Doubt = wanted };
    }

    /// <summary>With φᵀK⁻¹φ as its precision, and φᵀK⁻¹y as its weight.</summary>
    private readonly record struct Feature(int Index, bool IsStep, double Precision, double Weight)
    {
        /// <summary>The part of yᵀK⁻¹y that it can explain.</summary>
        public double Fit => Weight * Weight / Precision;
    }
}
