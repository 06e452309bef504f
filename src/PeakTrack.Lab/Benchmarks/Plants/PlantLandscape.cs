using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>Runs a plant. Each reading is an environment of its own.</summary>
internal sealed class PlantLandscape : ConstrainedLandscape
{
    private readonly Plant _plant;
    private Peak[] _peaks;
    private int _moment;

    public PlantLandscape(Plant plant)
        : base(plant.Space, period: 1, plant.Timeline.Moments, plant.Limits.Length)
    {
        (_plant, Noise) = (plant, plant.Noise);
        _peaks = PeaksAt(0);
        Gap = MeasureGap();
    }

    /// <summary>The unit of loss: the mean distance between the best feasible value and that of a random setting.</summary>
    public double Gap { get; }

    public override double OptimumValue => _peaks.Max(peak => peak.Value);

    /// <summary>The plants with limits are lowest in a corner of the box.</summary>
    public override double WorstValue => Enumerable.Range(0, 1 << Space.Dimension).Min(corner =>
        Evaluate([.. Space.Variables.Select((variable, j) => ((corner >> j) & 1) == 0 ? variable.Low : variable.High)]));

    internal override IReadOnlyList<Variable> Conditions => [.. _plant.Conditions.Select(condition => condition.Variable)];

    internal override double[] Start => [.. _plant.Start];

    internal override double? MaxStep => _plant.MaxStep;

    internal override double? Time => _plant.Timeline.TimeOf(_moment);

    public override double Evaluate(ReadOnlySpan<double> point) => _plant.Value([.. point], _moment);

    public override double[] EvaluateConstraints(ReadOnlySpan<double> point)
    {
        double[] setting = [.. point];
        return [.. _plant.Limits.Select(limit => limit.Excess(setting, _moment))];
    }

    /// <summary>Whether a setting is beyond a limit and its safety margin.</summary>
    public bool BreaksLimit(double[] setting) => _plant.Limits.Any(limit => limit.IsBroken(setting, _moment));

    public override void Change()
    {
        _moment = Math.Min(_moment + 1, Environments - 1);
        _peaks = PeaksAt(_moment);
    }

    public override IReadOnlyList<Peak> GetPeaks() => _peaks;

    internal override double[] ReadConditions() => [.. _plant.Conditions.Select(condition => condition.Readings[_moment])];

    internal override Evaluation Read(ReadOnlySpan<double> point, RandomSource random)
    {
        double value = (Evaluate(point) * (1 + (_plant.RelativeNoise * random.Normal()))) + (Noise * random.Normal());
        double[] limits = [.. EvaluateConstraints(point).Zip(_plant.Limits, (c, limit) => c + (limit.Noise * random.Normal()))];
        return new Evaluation(value) { Constraints = limits, Time = Time };
    }

    private Peak[] PeaksAt(int moment) =>
        [.. _plant.Tops(moment).Select((top, k) => new Peak(k + 1, top, _plant.Value(top, moment)))];

    private double MeasureGap()
    {
        const int Stride = 10, Samples = 100;
        RandomSource random = new(0);
        double[] AnySetting() => [.. Space.Variables.Select(variable => random.Uniform(variable.Low, variable.High))];
        return Enumerable.Range(0, Environments / Stride).Select(k => k * Stride).Average(moment =>
        {
            double best = PeaksAt(moment).Max(peak => peak.Value);
            return Enumerable.Range(0, Samples).Average(_ => Math.Abs(best - _plant.Value(AnySetting(), moment)));
        });
    }
}
