using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Peers;

/// <summary>Evaluates a pair of points on either side of its centre, and steps towards the better one.</summary>
internal sealed class SpsaOptimizer(Spsa options, OptimizerContext context) : Optimizer
{
    private const int OpeningPerVariable = 5;

    /// <summary>The weight of the latest rise in the mean square that scales the steps.</summary>
    private const double Adaptation = 0.1;

    private readonly Batch _trials = new(context.Dimension);
    private readonly double[] _centre = new double[context.Dimension], _signs = new double[context.Dimension];
    private double _value = Score.Failed, _spread, _meanSquare;

    public override IEnumerable<Batch> Start(Batch guesses)
    {
        TakeBest(guesses);
        yield return Scatter();
        TakeBest(_trials);
    }

    public override IEnumerable<Batch> Search()
    {
        while (true)
        {
            if (_value == Score.Failed)
            {
                yield return Scatter();
                TakeBest(_trials);
            }
            else
            {
                yield return Perturb();
                Step(_trials.Value(0), _trials.Value(1));
            }
        }
    }

    public override IEnumerable<Batch> React() => [];

    public override void Report(OptimaReport report)
    {
        // Next to a constraint or a failure the centre may be invalid, so the best measured point has to serve.
        if (double.IsFinite(_spread) && Score.IsFeasible(_value))
        {
            report.SetPredictedBest(_centre, _value, _spread);
        }
    }

    private Batch Scatter()
    {
        _trials.Clear();
        context.Random.FillUniform(_trials.AddMany(OpeningPerVariable * context.Dimension), 0, BoxSize);
        return _trials;
    }

    private void TakeBest(Batch batch)
    {
        if (Incumbent.Challenge(batch, _centre, ref _value))
        {
            _spread = double.NaN;
        }
    }

    private Batch Perturb()
    {
        _trials.Clear();
        Span<double> pair = _trials.AddMany(2);
        for (int j = 0; j < _centre.Length; j++)
        {
            _signs[j] = (2 * context.Random.Index(2)) - 1;
            double dither = _signs[j] * Math.Max(options.Dither, context.Coordinates[j].Step / 2);
            (pair[j], pair[_centre.Length + j]) = (Geometry.Clamp(_centre[j] + dither), Geometry.Clamp(_centre[j] - dither));
        }

        return _trials;
    }

    private void Step(double ahead, double behind)
    {
        // Where a point is invalid, only the order of the two means anything.
        double slope = ahead.CompareTo(behind), rise = ahead - behind;
        (_value, _spread) = (Math.Max(ahead, behind), double.NaN);
        if (Score.IsFeasible(ahead) && Score.IsFeasible(behind))
        {
            _meanSquare += (_meanSquare == 0 ? 1 : Adaptation) * ((rise * rise) - _meanSquare);
            slope = _meanSquare > 0 ? rise / Math.Sqrt(_meanSquare) : 0;
            (_value, _spread) = ((ahead + behind) / 2, Math.Abs(rise) / 2);
        }

        for (int j = 0; j < _centre.Length; j++)
        {
            _centre[j] = Geometry.Clamp(_centre[j] + (options.Step * slope * _signs[j]));
        }
    }
}
