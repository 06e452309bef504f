using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Peers;

/// <summary>Opens at random, and then takes the highest bound among candidates near its best point and anywhere.</summary>
internal sealed class GpUcbOptimizer : SequentialOptimizer
{
    private const int OpeningPerVariable = 5, FitEvery = 15, FarCandidates = 30, NearCandidates = 60;

    /// <summary>The range of the near candidates' distances, in each variable.</summary>
    private const double ShortestReach = 0.3, LongestReach = 20;

    private readonly GpUcb _options;
    private readonly RandomSource _random;
    private readonly WindowProcess _process;
    private readonly int _window;
    private readonly List<double[]> _points = [];
    private readonly List<double> _values = [];
    private readonly double[] _best;

    /// <summary>The length scale, the noise and the forgetting; then their ranges, and the factors that a fit tries.</summary>
    private readonly double[] _fit;
    private readonly (double Low, double High, double Factor)[] _limits;
    private double _bestValue = Score.Failed, _bestDeviation = double.NaN;
    private long _taken, _nextFit;

    public GpUcbOptimizer(GpUcb options, OptimizerContext context)
    {
        (_options, _random, _best) = (options, context.Random, new double[context.Dimension]);
        _window = options.Window > 0 ? options.Window : 40 + (10 * context.Dimension);
        _process = new WindowProcess(_window);
        double diagonal = BoxSize * Math.Sqrt(context.Dimension);
        _fit = [0.2 * diagonal, 1e-2, 1e-3];
        _limits = [(0.05 * BoxSize, 0.5 * diagonal, 1.3), (1e-5, 1, 4), (1e-5, 0.03, 3)];
    }

    private bool IsOpening => _taken < OpeningPerVariable * _best.Length;

    public override void Propose(Span<double> point, Batch pending)
    {
        if (IsOpening || _values.Max() == Score.Failed)
        {
            _random.FillUniform(point, 0, BoxSize);
            return;
        }

        double[] values = ModelledValues();
        if (_taken >= _nextFit)
        {
            Fit(values);
        }

        Condition(values);
        Choose(point);
        if (!_values.All(Score.IsFeasible))
        {
            // The model knows nothing of validity, so only a measured point can be vouched for.
            TakeBestMeasured();
        }
    }

    public override void TakeObservations(Batch observations)
    {
        for (int i = 0; i < observations.Count; i++)
        {
            if (_points.Count == _window)
            {
                _points.RemoveAt(0);
                _values.RemoveAt(0);
            }

            _points.Add([.. observations.Point(i)]);
            _values.Add(observations.Value(i));
            _taken++;
        }

        if (double.IsNaN(_bestDeviation) && _points.Count > 0)
        {
            TakeBestMeasured();
        }
    }

    /// <summary>It forgets at one pace, whatever it is told.</summary>
    public override void NoticeChange()
    {
    }

    public override void Report(OptimaReport report)
    {
        if (double.IsNaN(_bestDeviation))
        {
            report.SetBest(_best, _bestValue);
        }
        else
        {
            report.SetPredictedBest(_best, _bestValue, _bestDeviation);
        }
    }

    public override void Save(BinaryWriter writer)
    {
        _random.Save(writer);
        writer.Write(_taken);
        writer.Write(_nextFit);
        double[] numbers = [_bestValue, _bestDeviation, .. _best, .. _fit, .. _values, .. _points.SelectMany(point => point)];
        Array.ForEach(numbers, writer.Write);
    }

    public override void Load(BinaryReader reader)
    {
        double[] Read(int count) => [.. Enumerable.Range(0, count).Select(_ => reader.ReadDouble())];

        _random.Load(reader);
        (_taken, _nextFit) = (reader.ReadInt64(), reader.ReadInt64());
        (_bestValue, _bestDeviation) = (reader.ReadDouble(), reader.ReadDouble());
        Read(_best.Length).CopyTo(_best, 0);
        Read(_fit.Length).CopyTo(_fit, 0);
        _values.Clear();
        _points.Clear();
        _values.AddRange(Read((int)Math.Min(_taken, _window)));
        _points.AddRange(Read(_values.Count * _best.Length).Chunk(_best.Length));
    }

    /// <summary>An invalid point counts as the worst of the best kind in the window: feasible, or else infeasible.</summary>
    private double[] ModelledValues()
    {
        bool anyFeasible = _values.Any(Score.IsFeasible);
        double floor = _values.Where(value => anyFeasible ? Score.IsFeasible(value) : value > Score.Failed).Min();
        return [.. _values.Select(value => Math.Max(value, floor))];
    }

    private double Condition(double[] values) => _process.Condition(_points, values, _fit[0], _fit[1], _fit[2]);

    /// <summary>Moves each parameter in turn by one factor, up or down, if that raises the likelihood.</summary>
    private void Fit(double[] values)
    {
        double highest = Condition(values);
        for (int j = 0; j < _fit.Length; j++)
        {
            double start = _fit[j], chosen = start;
            foreach (double tried in (ReadOnlySpan<double>)[start / _limits[j].Factor, start * _limits[j].Factor])
            {
                _fit[j] = Math.Clamp(tried, _limits[j].Low, _limits[j].High);
                if (Condition(values) is var likelihood && likelihood > highest)
                {
                    (highest, chosen) = (likelihood, _fit[j]);
                }
            }

            _fit[j] = chosen;
        }

        _nextFit = _taken + FitEvery;
    }

    /// <summary>The candidate of the highest mean becomes the best point, and that of the highest bound the next.</summary>
    private void Choose(Span<double> next)
    {
        double[] centre = [.. _best], candidate = [.. _best];
        double highest = double.NegativeInfinity;
        _bestValue = double.NegativeInfinity;
        for (int i = 0; i <= FarCandidates + NearCandidates; i++)
        {
            (double mean, double deviation) = _process.Predict(candidate);
            if (mean > _bestValue)
            {
                candidate.CopyTo(_best, 0);
                (_bestValue, _bestDeviation) = (mean, deviation);
            }

            if (mean + (_options.Optimism * deviation) is var bound && bound > highest)
            {
                candidate.CopyTo(next);
                highest = bound;
            }

            Draw(candidate, i < FarCandidates ? null : centre);
        }
    }

    private void Draw(double[] candidate, double[]? near)
    {
        if (near is null)
        {
            _random.FillUniform(candidate, 0, BoxSize);
            return;
        }

        double reach = ShortestReach * Elementary.Pow(LongestReach / ShortestReach, _random.Uniform());
        for (int j = 0; j < candidate.Length; j++)
        {
            candidate[j] = Geometry.Clamp(near[j] + (reach * _random.Normal()));
        }
    }

    private void TakeBestMeasured()
    {
        (_bestValue, _bestDeviation) = (_values.Max(), double.NaN);
        _points[_values.LastIndexOf(_bestValue)].CopyTo(_best, 0);
    }
}
