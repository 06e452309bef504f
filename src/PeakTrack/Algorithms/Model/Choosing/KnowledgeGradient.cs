namespace PeakTrack.Algorithms.Model;

/// <summary>
/// The knowledge gradient about one top: by how much a measurement is expected to raise the value of the point that is then
/// chosen.
/// </summary>
internal sealed class KnowledgeGradient(Axes axes, Belief belief, IHazards hazards)
{
    /// <summary>Slopes and bends are taken over this many lengths.</summary>
    private const double Span = 0.15;

    /// <summary>A top is taken to bend at least this much, in prior deviations for a length squared.</summary>
    private const double LeastBend = 1;

    private readonly Candidates _stencil = new(axes, belief, hazards);
    private readonly Matrix _covariances = new((2 * axes.Count) + 1, Prediction.Width);

    public double Height => _stencil.Prediction.Mean(0);

    /// <summary>
    /// The expected excess of a normal variable over a threshold that lies a gap above its mean, to a few percent.
    /// </summary>
    public static double Excess(double gap, double deviation)
    {
        const double Peak = 0.3989422804014327;
        double u = Math.Abs(gap) / (deviation + 1e-300);
        return Math.Max(0, -gap) + (u > 30 ? 0 : deviation * Peak * Elementary.Exp(-u * u / 2) / (1 + (u * (1.1 + (0.85 * u)))));
    }

    public void Centre(double[] top, double[]? farthest = null)
    {
        _stencil.Clear();
        _stencil.AddStencil(top, Span, farthest);
        _stencil.Predict(withVariance: true);
    }

    /// <summary>Gets ready for <see cref="Gain"/> on candidates that have their variances.</summary>
    public void Relate(Candidates candidates)
    {
        for (int i = 0; i < _stencil.Count; i++)
        {
            _stencil.Covary(i, candidates, _covariances, i);
        }
    }

    public double Gain(Candidates candidates, int index)
    {
        Prediction around = _stencil.Prediction, prediction = candidates.Prediction;
        double spread = Math.Sqrt(prediction.Variance(index) + belief.Objective.NoiseVariance), own = _covariances[0, index];
        double gain = 0;
        for (int j = 0; j < axes.Count; j++)
        {
            (int low, int high) = ((2 * j) + 1, (2 * j) + 2);
            double below = axes.Gap(j, _stencil[low, j], _stencil[0, j]), above = axes.Gap(j, _stencil[0, j], _stencil[high, j]);
            if (axes.Step(j) == 0 && Math.Min(below, above) > 0.1 * Math.Max(below, above))
            {
                // The top of a parabola gains the square of its new slope, over twice its bend.
                double half = (below + above) / 2, slope = (_covariances[high, index] - _covariances[low, index]) / (2 * spread);
                double bend = half * (((Height - around.Mean(low)) / below) + ((Height - around.Mean(high)) / above));
                double span = half / belief.Lengths[j];
                double leastBend = LeastBend * span * span * Math.Sqrt(belief.Objective.Variance);
                gain += slope * slope / (2 * Math.Max(bend, leastBend));
            }
            else
            {
                gain += Excess(Math.Abs(Height - around.Mean(low)), Math.Abs(_covariances[low, index] - own) / spread);
                gain += Excess(Math.Abs(Height - around.Mean(high)), Math.Abs(_covariances[high, index] - own) / spread);
            }
        }

        return gain + Excess(Height - prediction.Mean(index), Math.Abs(prediction.Variance(index) - own) / spread);
    }
}
