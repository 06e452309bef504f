using PeakTrack.Cli.Output;
using PeakTrack.Journal;

namespace PeakTrack.Cli.Problems;

/// <summary>All that makes a tracker.</summary>
internal sealed record TrackerSetup(SearchSpace Space, Goal Goal, TrackerOptions Options)
{
    /// <summary>Starts or resumes the run, and says so where that is not what the user would assume.</summary>
    public Tracker Open(Terminal terminal)
    {
        Tracker tracker = new(Space, Goal, Options);
        tracker.Alerted += (_, alert) => terminal.Warn(alert.Kind == AlertKind.Holding ? Holding(alert.Message) : alert.Message);
        if (tracker.RestartCause is RestartCause.NewBounds or RestartCause.NewSettings)
        {
            string what = tracker.RestartCause == RestartCause.NewBounds ? "bounds" : "limits or the guesses";
            terminal.Warn($"The {what} have changed. The run goes on after {Plural.Of(tracker.Evaluations, "evaluation")}, "
                + "and keeps its data and its ids.");
        }
        else if (tracker.RestartCause == RestartCause.Diverged)
        {
            terminal.Warn($"The journal's {tracker.Evaluations} evaluations cannot be replayed here, as after an upgrade. "
                + "A fresh optimizer takes over its data, and its optima keep their ids.");
        }
        else if (tracker.Evaluations > 0)
        {
            terminal.Warn($"Resumed after {tracker.Evaluations} evaluations.");
        }

        if (tracker.Options.Guesses != Options.Guesses && Options.Guesses.Count > 0)
        {
            terminal.Warn("The new guess is not used: the run goes on from where the journal has the machine. "
                + "If it stands elsewhere, say so with 'at' in an ask of serve, or start a new journal.");
        }

        if (Options.Live && tracker.GetResult().HoldReason is { } reason)
        {
            terminal.Warn(Holding(reason));
        }

        if (Options.WarmStart?.Optima.Count(optimum => !Space.Contains(optimum.Point, "The warm start")) is > 0 and var outside)
        {
            string orRule = Space.Region is null ? "" : " or break a rule";
            terminal.Warn($"{outside} of the warm start's optima are out of bounds{orRule}, and are left out.");
        }

        foreach (Variable variable in Space.Variables)
        {
            WarnIfTooWide(variable, terminal);
        }

        return tracker;
    }

    private static string Holding(string reason) => $"The run holds the machine: {reason}";

    /// <summary>Points lie on an even grid over the range, so bounds that stand for "no limit" hide everyday values.</summary>
    private static void WarnIfTooWide(Variable variable, Terminal terminal)
    {
        // A double's precision; the step that still shows three decimals; and the steps from 0 that give a value six digits.
        const double Precision = 1e-16, CoarsestStep = 1e-3, FewestSteps = 1e6;
        double step = Precision * (variable.High - variable.Low), smallest = Math.Abs(Math.Clamp(0, variable.Low, variable.High));
        if (variable.Kind == VariableKind.Real && step > CoarsestStep && smallest < FewestSteps * step)
        {
            terminal.Warn($"The range of {Text.Quote(variable.Name)} is too wide to resolve differences below about "
                + $"{Terminal.Round(step, 1)}. Narrow it, or use :log for a positive variable.");
        }
    }
}
