namespace PeakTrack.Lab;

/// <summary>How an experiment is run.</summary>
public sealed record ExperimentOptions
{
    /// <summary>The most runs at once; all cores when null.</summary>
    public int? Threads { get; init; }

    /// <summary>Called, from any thread, when a run has ended: with the runs done so far, and the runs that were missing.</summary>
    public Action<int, int>? Progress { get; init; }

    /// <summary>
    /// Runs again the cells that were stored under another <see cref="Configurable.Revision"/> or other defaults. The old runs
    /// and their reports are kept. When false, such cells are reported as they are, and their missing runs stay missing.
    /// </summary>
    public bool RerunOutdated { get; init; }

    /// <summary>Is told of damaged files, and of outdated runs or those of other settings; standard error when null.</summary>
    public Action<string>? Warning { get; init; }
}
