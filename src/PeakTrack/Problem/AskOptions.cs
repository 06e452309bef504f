namespace PeakTrack;

/// <summary>What the caller says with an ask.</summary>
public sealed record AskOptions
{
    /// <summary>
    /// The setting at which the machine stands now, as after a move by hand. The step is measured from there, and a live run
    /// without a guess starts there.
    /// </summary>
    public IReadOnlyList<double>? At { get; init; }

    /// <summary>
    /// False pauses a live run for this ask: the trial is the best safe setting within a step, and no experiment. Its
    /// reading still teaches the model.
    /// </summary>
    public bool Probe { get; init; } = true;

    /// <summary>What time it is, in seconds on the caller's clock.</summary>
    public double? Time { get; init; }

    /// <summary>
    /// A reading of each condition of the run, for which the trial is chosen; NaN for one that is missing. Null keeps the latest,
    /// so the first ask needs them.
    /// </summary>
    public IReadOnlyList<double>? Context { get; init; }
}
