using PeakTrack.Cli.Output;

namespace PeakTrack.Cli.Problems;

/// <summary>All that makes a tracker.</summary>
internal sealed record TrackerSetup(SearchSpace Space, Goal Goal, TrackerOptions Options)
{
    /// <summary>Starts or resumes the run, and says so where that is not what the user would assume.</summary>
    public Tracker Open(Terminal terminal)
    {
        Tracker tracker = new(Space, Goal, Options);
        if (tracker.HasNewBounds)
        {
            terminal.Warn($"The bounds have changed. The run goes on after {Plural.Of(tracker.Evaluations, "evaluation")}, "
                + "and keeps its data and its ids.");
        }
        else if (tracker.HasJustRestarted)
        {
            terminal.Warn($"The journal's {tracker.Evaluations} evaluations cannot be replayed here, as after an upgrade. "
                + "The run goes on warm from its last optima, and keeps their ids and the history.");
        }
        else if (tracker.Evaluations > 0)
        {
            terminal.Warn($"Resumed after {tracker.Evaluations} evaluations.");
        }

        if (Options.WarmStart?.Optima.Count(optimum => !Space.Contains(optimum.Point, "The warm start")) is > 0 and var outside)
        {
            terminal.Warn($"{outside} of the warm start's optima are out of bounds, and are left out.");
        }

        return tracker;
    }
}
