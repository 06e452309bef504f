namespace PeakTrack.Engine;

/// <summary>The settings of a run, with its seed decided.</summary>
internal sealed record RunSetup(SearchSpace Space, Goal Goal, TrackerOptions Options, long Seed)
{
    /// <summary>
    /// The budget that the run began with, which <see cref="Auto"/> plans for. A resume may have given it another.
    /// </summary>
    public long? FirstBudget { get; init; } = Options.Budget;
}
