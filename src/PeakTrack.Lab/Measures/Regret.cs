namespace PeakTrack.Lab.Measures;

/// <summary>How far the best point, and the points evaluated, fall short of the optimum at that moment.</summary>
/// <param name="unit">The shortfall that counts as 1, as does having no best point.</param>
internal sealed class Regret(double unit) : Measure, IRunObserver
{
    /// <summary>Reading the best point can cost as much as choosing the next, so it is read every third time.</summary>
    private const int Stride = 3;

    private Landscape? _landscape;
    private Tracker? _tracker;
    private double _reported, _paid;
    private long _looks, _evaluations;

    public void EnvironmentBegan(int environment, Landscape landscape, Tracker tracker) =>
        (_landscape, _tracker) = (landscape, tracker);

    public void Evaluated(ReadOnlySpan<double> point, double trueValue)
    {
        double optimum = _landscape!.OptimumValue;
        _paid += (optimum - trueValue) / unit;
        if (++_evaluations % Stride == 0)
        {
            _reported += _tracker!.Best is { } best ? (optimum - _landscape.Evaluate([.. best.Point])) / unit : 1;
            _looks++;
        }
    }

    public override void Observe(Landscape landscape, Tracker tracker)
    {
    }

    public override IEnumerable<KeyValuePair<string, double>> GetResults() =>
        [new(MeasureNames.ReportedRegret, _reported / _looks), new(MeasureNames.PaidRegret, _paid / _evaluations)];
}
