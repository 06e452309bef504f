using PeakTrack.Lab.Measures;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>What a plant loses under an algorithm and when left alone, and how often it is over a limit, in percent.</summary>
internal sealed class PlantLoss : Measure, IRunObserver
{
    private PlantLandscape? _plant;
    private double _loss, _holdingLoss;
    private long _readings, _overLimit;

    public void EnvironmentBegan(int environment, Landscape landscape, Tracker tracker) => _plant = (PlantLandscape)landscape;

    public void Evaluated(ReadOnlySpan<double> point, double trueValue)
    {
        _loss += LossAt(_plant!, point);
        _holdingLoss += LossAt(_plant!, _plant!.Start);
        _overLimit += _plant.BreaksLimit([.. point]) ? 1 : 0;
        _readings++;
    }

    public override void Observe(Landscape landscape, Tracker tracker)
    {
    }

    public override IEnumerable<KeyValuePair<string, double>> GetResults() =>
    [
        new(MeasureNames.Loss, Percent(_loss)),
        new(MeasureNames.HoldingLoss, Percent(_holdingLoss)),
        new(MeasureNames.ExcessLoss, Percent(_loss - _holdingLoss)),
        new(MeasureNames.OverLimit, Percent(_overLimit)),
    ];

    /// <summary>What a setting gains over the best feasible one, by breaking a limit, earns no credit.</summary>
    private static double LossAt(PlantLandscape plant, ReadOnlySpan<double> point) =>
        Math.Max(0, plant.OptimumValue - plant.Evaluate(point)) / plant.Gap;

    private double Percent(double sum) => 100 * sum / _readings;
}
