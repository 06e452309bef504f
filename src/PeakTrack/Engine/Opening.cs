using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// Starts an optimizer that yields batches, and passes it the measurements that it did not ask for. Until the first trial is out
/// they are kept, so that an optimizer can begin anew with all that is known by then.
/// </summary>
internal sealed class Opening(RunState run)
{
    private Batch? _observations;

    /// <summary>Whether something has become known since the latest optimizer began.</summary>
    public bool IsOutdated { get; private set; }

    public bool IsOver { get; private set; }

    /// <summary>Starts a fresh optimizer, whose first batch is the origin's points.</summary>
    public Driver Begin(Optimizer optimizer)
    {
        IsOutdated = false;
        if (_observations is not null)
        {
            optimizer.TakeObservations(_observations);
        }

        Batch guesses = new(run.Map.Dimension);
        foreach (Optimum start in run.Origin.Points)
        {
            run.Map.Pin([.. start.Point], guesses.Add());
        }

        return new Driver(optimizer, guesses);
    }

    /// <summary>Has the optimizer begin anew, if no trial is out yet.</summary>
    public void Outdate() => IsOutdated = !IsOver;

    public void End() => (IsOver, _observations) = (true, null);

    public void Pass(Measurement measured, Optimizer optimizer)
    {
        run.Append(_observations ??= run.NewMeasurements(), measured);
        Outdate();
        if (IsOver)
        {
            optimizer.TakeObservations(_observations);
            _observations.Clear();
        }
    }
}
