namespace PeakTrack.Engine;

/// <summary>The points that an optimizer is given when it starts, or takes over from another.</summary>
/// <param name="Starts">The points to try first: guesses, and earlier optima whose ids are to be kept.</param>
internal sealed record Inheritance(IReadOnlyList<Optimum> Starts)
{
    /// <summary>The optima among them that stay listed until new evaluations overrule them.</summary>
    public IReadOnlyList<Optimum> Optima { get; init; } = [];

    /// <summary>The best measurement, which stays likewise; for a live machine, the latest estimate instead.</summary>
    public Optimum? Best { get; init; }

    /// <summary>What a result that was found within some bounds leaves to an optimizer within the same or others.</summary>
    public static Inheritance Of(TrackerResult result, SearchSpace before, RunSetup next)
    {
        SearchSpace now = next.Space;

        // An optimum that lay on a bound is no longer known to be one when that bound has moved, nor any under other rules.
        bool hasSameRules = (before.Region?.Texts ?? []).SequenceEqual(now.Region?.Texts ?? []);
        bool Holds(Optimum optimum) => hasSameRules && now.Contains(optimum.Point, "An optimum")
            && before.Variables.Zip(now.Variables, optimum.Point).All(v => !IsOnMovedBound(v.First, v.Second, v.Third));

        // A prediction must not pass for a measurement, nor a lucky measurement for a setting that is safe to apply.
        bool isPredicted = result.Best is { IsPredicted: true };
        Optimum? best = next.Options.CanPause
            ? (isPredicted ? result.Best : null)
            : (isPredicted ? result.BestMeasured : result.Best);
        best = best is not null && now.Region?.Breach([.. best.Point]) is null ? best : null;
        List<Optimum> starts = new TrackerOptions { WarmStart = result }.StartingPoints(now);

        // What was found under some conditions must not be shown under others, so then only the ids are passed on.
        return next.Options.HasConditions ? new(starts) : new(starts)
        {
            Optima = [.. result.Optima.Where(Holds).Select(now.Tidy)],
            Best = best is not null && now.Contains(best.Point, "The best point") ? now.Tidy(best) : null,
        };
    }

    private static bool IsOnMovedBound(Variable before, Variable now, double value)
    {
        const double OnBoundWithin = 1e-3;
        if (before.Kind is VariableKind.Angle or VariableKind.Choice)
        {
            return false;
        }

        // A new level may be a better neighbour.
        if (now.Levels.Except(before.Levels).Any())
        {
            return true;
        }

        double margin = OnBoundWithin * (before.High - before.Low);
        return (now.Low < before.Low && value <= before.Low + margin) || (now.High > before.High && value >= before.High - margin);
    }
}
