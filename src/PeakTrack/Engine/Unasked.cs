using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>Measurements that the optimizer did not ask for, on their way to it, and the best of them.</summary>
internal sealed class Unasked(RunSetup setup, BoxMap map)
{
    /// <summary>Those not yet handed over, in the optimizers' box.</summary>
    private Batch? _waiting;

    public BestPoint Best { get; } = new(setup.Space.Dimension);

    /// <summary>Keeps a measurement for the optimizer, unless it is out of bounds.</summary>
    /// <param name="observation">The measurement.</param>
    /// <param name="time">The time that holds for it.</param>
    /// <param name="mayBeBest">Whether it is taken to be of the function as it is now.</param>
    public bool Add(Observation observation, double time, bool mayBeBest)
    {
        if (!setup.Space.Contains(observation.Point, "An observation"))
        {
            return false;
        }

        if (_waiting is null)
        {
            _waiting = new Batch(map.Dimension);
            _waiting.AwaitValues(setup.Options.Constraints, firstTick: 0);
        }

        double[] point = observation.Point as double[] ?? [.. observation.Point];
        double score = Score.Of(setup.Goal, observation.ToEvaluation());
        map.ToBox(point, _waiting.Add());
        _waiting.Values[^1] = score;
        _waiting.SetDetails(_waiting.Count - 1, Score.Objective(setup.Goal, observation.Value, score), observation.Constraints.Span, time);
        if (mayBeBest)
        {
            Best.Consider(point, observation.Value, score);
        }

        return true;
    }

    /// <summary>Shows an optimizer what is waiting.</summary>
    public void ShowTo(Optimizer optimizer)
    {
        if (_waiting is not null)
        {
            optimizer.TakeObservations(_waiting);
        }
    }

    public void Clear() => _waiting = null;
}
