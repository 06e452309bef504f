using PeakTrack.Algorithms;
using PeakTrack.Lab.Measures;

namespace PeakTrack.Lab.Runs;

/// <summary>Answers a run's trials. Noise, observers and constraints are layers that only runs with them pass through.</summary>
internal sealed class Evaluator
{
    private readonly ConstrainedLandscape? _constrained;
    private readonly RandomSource _random;
    private readonly Func<ReadOnlySpan<double>, double> _exact, _noisy;

    public Evaluator(Landscape landscape, ErrorMeter errors, IRunObserver[] observers, RandomSource random)
    {
        Func<ReadOnlySpan<double>, double> counted = errors.Objective;
        (_constrained, _random) = (landscape as ConstrainedLandscape, random);
        _exact = observers.Length == 0 ? counted : Observed;
        _noisy = landscape.Noise == 0 ? _exact : point => _exact(point) + (landscape.Noise * random.Normal());

        double Observed(ReadOnlySpan<double> point)
        {
            double value = counted(point);
            foreach (IRunObserver observer in observers)
            {
                observer.Evaluated(point, value);
            }

            return value;
        }
    }

    /// <summary>Answers at least one trial, and at most so many.</summary>
    public void Advance(Tracker tracker, long most)
    {
        if (_constrained is null)
        {
            tracker.Advance(_noisy, most);
            return;
        }

        // The measures count the worst value for an infeasible point, but the algorithm is told the real one.
        Trial trial = tracker.Ask(new AskOptions { Context = _constrained.ReadConditions() });
        _exact(trial.Point);
        tracker.Tell(trial, _constrained.Read(trial.Point, _random));
    }
}
