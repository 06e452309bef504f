namespace PeakTrack.Lab;

/// <summary>How an experiment is run. Nothing here changes its results.</summary>
public sealed record ExperimentOptions
{
    /// <summary>The most runs at once; all cores when null.</summary>
    public int? Threads { get; init; }

    /// <summary>Called, from any thread, when a run has ended: with the runs done so far, and the runs that were missing.</summary>
    public Action<int, int>? Progress { get; init; }

    /// <summary>Is told of damaged files and of runs from other settings or releases; standard error when null.</summary>
    public Action<string>? Warning { get; init; }
}
