namespace PeakTrack.Lab.Experiments;

/// <summary>A run that an experiment asks for.</summary>
/// <param name="Key">The key of its cell.</param>
/// <param name="Cell">Its settings, as they are stored.</param>
/// <param name="Run">The run itself.</param>
/// <param name="IsOutdated">Whether its cell holds runs of an earlier behaviour, so that it must not be executed.</param>
internal sealed record PlannedRun(string Key, Cell Cell, BenchmarkRun Run, bool IsOutdated)
{
    public string Id => IdOf(Key, Run.Number);

    public static string IdOf(string key, int number) => $"{key}/{Text.Of(number)}";
}
