using PeakTrack.Lab.Landscapes;
using PeakTrack.Lab.Measures;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>
/// A changing curve whose true peaks are found numerically. A peak inherits the id of the nearest one a step earlier.
/// </summary>
internal sealed class CurveLandscape : Landscape
{
    private const int GridCells = 2000;

    /// <summary>The farthest that a peak moves in a step, as a share of the range.</summary>
    private const double Reach = 0.04;

    private readonly AppliedBenchmark _model;
    private Func<double, double> _curve;
    private Peak[] _peaks = [];
    private int _step, _lastId;

    public CurveLandscape(AppliedBenchmark model)
        : base(new SearchSpace(model.Variable), model.Period, model.Environments)
    {
        (_model, _curve, Noise) = (model, model.CurveAt(0), model.Noise);
        FindPeaks();
    }

    public override double OptimumValue => _peaks.Max(peak => peak.Value);

    public override double Evaluate(ReadOnlySpan<double> point) => _curve(point[0]);

    public override void Change()
    {
        _curve = _model.CurveAt(++_step);
        FindPeaks();
    }

    public override IReadOnlyList<Peak> GetPeaks() => _peaks;

    private void FindPeaks()
    {
        Interval range = new(_model.Variable.Low, _model.Variable.High);
        Peak[] found = [.. LocalMaxima.Find(_curve, range, GridCells).Select(maximum => new Peak(0, [maximum.Point], maximum.Value))];
        int[] earlier = Matching.Pair(found.Select(peak => peak.Point), _peaks.Select(peak => peak.Point), Reach * range.Length);
        _peaks = [.. found.Select((peak, i) => peak with { Id = earlier[i] < 0 ? ++_lastId : _peaks[earlier[i]].Id })];
    }
}
