namespace PeakTrack.Lab.Experiments;

/// <summary>A loaded result folder.</summary>
/// <param name="Experiments">One experiment, or the several that make up the paper's study.</param>
/// <param name="IsReproduction">Whether they are the paper's study.</param>
/// <param name="ToolVersions">The releases that made the runs.</param>
internal sealed record StudyResults(
    IReadOnlyList<ExperimentResults> Experiments, bool IsReproduction, IReadOnlyList<string> ToolVersions)
{
    public bool IsComplete => Experiments.All(experiment => experiment.MissingRuns == 0);
}
