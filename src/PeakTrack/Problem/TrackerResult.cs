namespace PeakTrack;

/// <summary>Why a run ended.</summary>
public enum StopReason
{
    /// <summary>The budget is spent.</summary>
    Budget,

    /// <summary>The time limit passed.</summary>
    Time,

    /// <summary>The caller cancelled or interrupted the run.</summary>
    Interrupted,

    /// <summary>The objective could not be evaluated any more.</summary>
    Failed,

    /// <summary>The best point is as good as the target.</summary>
    Target,

    /// <summary>As many evaluations as the patience allows have gained nothing beyond the noise.</summary>
    Patience,
}

/// <summary>What a run has found.</summary>
public sealed record TrackerResult
{
    /// <summary>The algorithm's name.</summary>
    public required string Algorithm { get; init; }

    /// <summary>The seed that repeats the run.</summary>
    public required long Seed { get; init; }

    /// <summary>The evaluations told, failed ones included.</summary>
    public required long Evaluations { get; init; }

    /// <summary>The evaluations that gave no finite value.</summary>
    public required long Failures { get; init; }

    /// <summary>The changes announced or detected.</summary>
    public required long Changes { get; init; }

    /// <summary>Why the run ended; null while it goes on.</summary>
    public required StopReason? StopReason { get; init; }

    /// <summary>
    /// The best feasible point known for the function as it is now; null if there is none. In a live run it is null too while the
    /// model knows no setting to be safe.
    /// </summary>
    public required Optimum? Best { get; init; }

    /// <summary>
    /// When <see cref="Best"/> is a prediction, the best feasible measurement that still holds; otherwise null. One goes at a
    /// change, when a later reading there contradicts it, and when the function has drifted away from it. With
    /// conditions, it was measured under nearly those of <see cref="Context"/>.
    /// </summary>
    public Optimum? BestMeasured { get; init; }

    /// <summary>Each distinct optimum once, best first.</summary>
    public required IReadOnlyList<Optimum> Optima { get; init; }

    /// <summary>When points were valid but none was feasible, the one that broke the constraints least; otherwise null.</summary>
    public Optimum? ClosestToFeasible { get; init; }

    /// <summary>The conditions under which the optima hold; NaN for one that was not read, and empty in a run without any.</summary>
    public IReadOnlyList<double> Context { get; init; } = [];

    /// <summary>
    /// In a run with conditions or a cycle, whether <see cref="Best"/> rests on measurements under such conditions; otherwise null.
    /// </summary>
    public bool? HasEvidence { get; init; }

    /// <summary>The evaluations in which a constraint was above 0.</summary>
    public long Breaches { get; init; }

    /// <summary>The highest value of any constraint in those; 0 if there were none.</summary>
    public double WorstExcess { get; init; }

    /// <summary>Why a live run holds the machine; null while it tunes.</summary>
    public string? HoldReason { get; init; }

    /// <summary>Whether a live run holds the machine, as it cannot make sense of its readings.</summary>
    public bool IsHolding => HoldReason is not null;

    /// <summary>The measurements that were not asked for: imported or observed.</summary>
    public long Observations { get; init; }

    /// <summary>
    /// How often a fresh optimizer took over the journal's data: after an upgrade that altered the search, or with new bounds,
    /// limits or guesses.
    /// </summary>
    public int Restarts { get; init; }

    /// <summary>The best point and the counts, in one line.</summary>
    public override string ToString()
    {
        string?[] parts =
        [
            Best is null ? "No best point" : $"Best {Best}",
            Plural.Of(Optima.Count, "optimum", "optima"),
            $"{Plural.Of(Evaluations, "evaluation")} by {Algorithm} with seed {Text.Of(Seed)}",
            Failures > 0 ? $"{Text.Of(Failures)} failed" : null,
            Breaches > 0 ? $"{Text.Of(Breaches)} over a limit" : null,
            Changes > 0 ? Plural.Of(Changes, "change") : null,
            StopReason is { } reason ? $"stopped: {Text.NameOf(reason)}" : null,
            IsHolding ? $"holding: {HoldReason}" : null,
        ];
        return string.Join("; ", parts.OfType<string>());
    }

    /// <summary>The same, with optima that know their variables' names.</summary>
    internal TrackerResult In(SearchSpace space)
    {
        Optimum? Named(Optimum? optimum) => optimum is null ? null : optimum with { Space = space };
        return this with
        {
            Best = Named(Best),
            BestMeasured = Named(BestMeasured),
            ClosestToFeasible = Named(ClosestToFeasible),
            Optima = [.. Optima.Select(optimum => optimum with { Space = space })],
        };
    }
}
