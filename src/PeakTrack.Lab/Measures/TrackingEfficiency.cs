namespace PeakTrack.Lab.Measures;

/// <summary>
/// The power drawn at all evaluations over the most that was available, which charges for probing as a real plant does.
/// </summary>
internal sealed class TrackingEfficiency : Measure, IRunObserver
{
    private double _drawn, _available;

    public void Evaluated(ReadOnlySpan<double> point, double trueValue) => _drawn += trueValue;

    public override void Observe(Landscape landscape, Tracker tracker) => _available += landscape.OptimumValue * landscape.Period;

    public override IEnumerable<KeyValuePair<string, double>> GetResults() =>
        [new(MeasureNames.Efficiency, _drawn / _available)];
}
