using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// Sets up a run's optimizer, and passes it the measurements that it did not ask for. Until the first trial is out they are
/// kept, so that an optimizer can begin anew with all that is known by then.
/// </summary>
internal sealed class Opening(RunSetup setup, Origin origin, BoxMap map, RunClock clock)
{
    private Batch? _observations;

    /// <summary>Whether something has become known since the latest optimizer began.</summary>
    public bool IsOutdated { get; private set; }

    public bool IsOver { get; private set; }

    /// <summary>Makes a fresh optimizer, whose first batch is the origin's points.</summary>
    public Driver Begin()
    {
        IsOutdated = false;
        RandomSource random = new RandomSource(setup.Seed).Fork("optimizer");
        random = origin.Restarts == 0 ? random : random.Fork(origin.Restarts);
        Optimizer optimizer = setup.Options.Algorithm.CreateOptimizer(new OptimizerContext(map.Dimension, random)
        {
            Informed = setup.Options.Informed,
            BatchWidth = setup.Options.BatchWidth,
            Constraints = setup.Options.Constraints,
            Coordinates = map.Coordinates,
            Clock = clock,
        });
        if (_observations is not null)
        {
            optimizer.TakeObservations(_observations);
        }

        Batch guesses = new(map.Dimension);
        foreach (Optimum start in origin.Points)
        {
            map.Pin([.. start.Point], guesses.Add());
        }

        return new Driver(optimizer, guesses);
    }

    public void Outdate() => IsOutdated = !IsOver;

    public void End() => (IsOver, _observations) = (true, null);

    /// <summary>Passes on a measurement within the bounds, with the time that holds for it.</summary>
    public void Pass(Observation observation, double time, Optimizer optimizer)
    {
        if (_observations is null)
        {
            _observations = new Batch(map.Dimension);
            _observations.AwaitValues(setup.Options.Constraints, firstTick: 0);
        }

        double score = Score.Of(setup.Goal, observation.ToEvaluation());
        double objective = Score.Objective(setup.Goal, observation.Value, score);
        map.ToBox(observation.Point as double[] ?? [.. observation.Point], _observations.Add());
        _observations.Values[^1] = score;
        _observations.SetDetails(_observations.Count - 1, objective, observation.Constraints.Span, time);
        Outdate();
        if (IsOver)
        {
            optimizer.TakeObservations(_observations);
            _observations.Clear();
        }
    }
}
