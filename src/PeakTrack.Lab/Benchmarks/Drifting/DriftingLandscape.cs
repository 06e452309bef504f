using PeakTrack.Algorithms;
using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>Runs a scenario from a random moment. Time goes from 0 to 1 and back, and stands still in each environment.</summary>
internal sealed class DriftingLandscape : Landscape
{
    private static readonly Interval Ticks = new(0, Scenario.Span);

    private readonly Scenario _scenario;
    private Surface _surface;
    private Peak[] _peaks;
    private int _tick;

    public DriftingLandscape(Scenario scenario, int hold, double noise, RandomSource random)
        : base(SearchSpace.Cube(scenario.Dimension, 0, 1), hold, (Scenario.Span + hold - 1) / hold)
    {
        (_scenario, _tick, Noise) = (scenario, random.Index(2 * Scenario.Span), noise * scenario.Gap);
        (_surface, _peaks) = Look();
    }

    public override double OptimumValue => _peaks.Max(peak => peak.Value);

    public override double Evaluate(ReadOnlySpan<double> point) => _surface.ValueAt(point);

    public override void Change()
    {
        _tick += Period;
        (_surface, _peaks) = Look();
    }

    public override IReadOnlyList<Peak> GetPeaks() => _peaks;

    private (Surface, Peak[]) Look()
    {
        Surface surface = _scenario.At(Ticks.Reflect(_tick) / Scenario.Span);
        return (surface, surface.FindPeaks());
    }
}
