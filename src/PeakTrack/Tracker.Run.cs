namespace PeakTrack;

// The loops on top of ask and tell.
public sealed partial class Tracker
{
    /// <summary>Finds and follows the maxima of <paramref name="objective"/> in one call.</summary>
    public static TrackerResult Maximize(
        Func<ReadOnlySpan<double>, double> objective, SearchSpace space, TrackerOptions options, CancellationToken cancellationToken = default) =>
        new Tracker(space, Goal.Maximize, options).Run(objective, cancellationToken);

    /// <summary>Finds and follows the minima of <paramref name="objective"/> in one call.</summary>
    public static TrackerResult Minimize(
        Func<ReadOnlySpan<double>, double> objective, SearchSpace space, TrackerOptions options, CancellationToken cancellationToken = default) =>
        new Tracker(space, Goal.Minimize, options).Run(objective, cancellationToken);

    /// <summary>Evaluates until the budget is spent. Cancelling ends the run with the result so far.</summary>
    public TrackerResult Run(Func<ReadOnlySpan<double>, double> objective, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        while (!IsFinished)
        {
            if (cancellationToken.IsCancellationRequested)
            {
                return Stop(StopReason.Interrupted);
            }

            Trial trial = Ask();
            Tell(trial, objective(trial.Point));
        }

        return GetResult();
    }
}
