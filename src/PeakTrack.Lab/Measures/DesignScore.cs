namespace PeakTrack.Lab.Measures;

/// <summary>Scores a run on a static landscape with constraints: how soon it was solved, and whether its list is true.</summary>
internal sealed class DesignScore : Measure, IRunObserver
{
    private double _goodEnough;
    private long _evaluations;
    private bool _solved;
    private int _listed, _false;

    public void EnvironmentBegan(int environment, Landscape landscape, Tracker tracker) =>
        _goodEnough = landscape.OptimumValue - (OptimumJudge.Tolerance * Math.Abs(landscape.OptimumValue));

    public void Evaluated(ReadOnlySpan<double> point, double trueValue)
    {
        if (!_solved)
        {
            _evaluations++;
            _solved = trueValue > _goodEnough;
        }
    }

    public override void Observe(Landscape landscape, Tracker tracker)
    {
        IReadOnlyList<Optimum> optima = tracker.Optima;
        _listed = optima.Count;
        _false = optima.Count(optimum => OptimumJudge.IsFalse((ConstrainedLandscape)landscape, [.. optimum.Point]));
    }

    public override IEnumerable<KeyValuePair<string, double>> GetResults() =>
    [
        new(MeasureNames.Solved, _solved ? 1 : 0),
        new(MeasureNames.EvaluationsToSolve, _evaluations),
        new(MeasureNames.OptimaListed, _listed),
        new(MeasureNames.FalseOptima, _false),
    ];
}
