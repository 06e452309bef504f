namespace PeakTrack.Engine;

/// <summary>What a fresh optimizer starts from: points to try first, and where the run stood before it.</summary>
/// <param name="Points">Guesses, and earlier optima whose ids are to be kept.</param>
internal sealed record Origin(IReadOnlyList<Optimum> Points)
{
    /// <summary>The optima among the points that stay listed until new evaluations overrule them.</summary>
    public IReadOnlyList<Optimum> Standing { get; init; } = [];

    /// <summary>The best point, which stands likewise.</summary>
    public Optimum? Best { get; init; }

    public long Evaluations { get; init; }

    public long Failures { get; init; }

    public long Observations { get; init; }

    public long Changes { get; init; }

    /// <summary>The number of optimizers before this one.</summary>
    public int Restarts { get; init; }

    /// <summary>The highest id that an optimum has had.</summary>
    public int LastId { get; init; }

    /// <summary>Where the machine can stand.</summary>
    public Trail? Trail { get; init; }
}
