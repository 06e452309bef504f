namespace PeakTrack.Tracking;

/// <summary>What a fresh optimizer starts from: points to try first, and the counts of the history before it.</summary>
/// <param name="Points">Guesses, and earlier optima whose ids are to be kept.</param>
internal sealed record Origin(IReadOnlyList<Optimum> Points)
{
    public long Evaluations { get; init; }

    public long Failures { get; init; }

    public long Changes { get; init; }

    public int Restarts { get; init; }

    /// <summary>The highest id that an optimum has had.</summary>
    public int LastId { get; init; }
}
