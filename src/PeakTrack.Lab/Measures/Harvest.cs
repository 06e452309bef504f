namespace PeakTrack.Lab.Measures;

/// <summary>The energy that a run has drawn from a source of watts, and the most that it could have.</summary>
internal sealed class Harvest : IRunObserver
{
    public const double SecondsPerEvaluation = 1, HoursPerEvaluation = SecondsPerEvaluation / 3600;

    private Landscape? _landscape;

    /// <summary>In watt-hours, by the number of evaluations from 0.</summary>
    public List<double> Drawn { get; } = [0];

    /// <inheritdoc cref="Drawn"/>
    public List<double> Available { get; } = [0];

    public void EnvironmentBegan(int environment, Landscape landscape, Tracker tracker) => _landscape = landscape;

    public void Evaluated(ReadOnlySpan<double> point, double trueValue)
    {
        Drawn.Add(Drawn[^1] + (trueValue * HoursPerEvaluation));
        Available.Add(Available[^1] + (_landscape!.OptimumValue * HoursPerEvaluation));
    }
}
