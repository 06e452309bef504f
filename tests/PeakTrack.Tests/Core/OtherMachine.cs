using PeakTrack.Lab;
using static PeakTrack.Tests.Programs;

namespace PeakTrack.Tests;

/// <summary>Takes a journal to another machine and back.</summary>
internal static class OtherMachine
{
    /// <summary>Auto computes no points of its own.</summary>
    public static TheoryData<string, int> Runs { get; } = [.. Catalog.BuiltIn.Algorithms.Where(algorithm => algorithm is not Auto)
        .SelectMany(algorithm => Enumerable.Range(1, SeedsFor(algorithm)).Select(seed => (algorithm.Name, seed)))];

    /// <param name="algorithm">The algorithm's name.</param>
    /// <param name="seed">The run's seed.</param>
    /// <param name="runThere">Runs a command line, with a journal, on the other machine's copy of the plain objective.</param>
    public static void AssertReplays(string algorithm, int seed, Func<string, string, Outcome> runThere)
    {
        using TempFolder folder = new();
        string journal = folder.PathOf("run.journal");
        string line = "run --minimize --var x=0.01:5:log --var y=-5:5 --var n=-9:9:int --json "
            + $"--algorithm {algorithm} --seed {seed} --budget";

        Tool.Run($"{line} 1500 --journal", [journal, .. Python("plain")]).AssertDone();
        Outcome there = runThere($"{line} 3000", journal).AssertDone();
        Outcome back = Tool.Run($"{line} 3050 --journal", [journal, .. Python("plain")]).AssertDone();

        Assert.Contains("Resumed after 1500 evaluations", there.Error);
        Assert.Contains("Resumed after 3000 evaluations", back.Error);
        Assert.Equal(Tool.Run($"{line} 3050", Python("plain")).Out, back.Out);
    }

    private static int SeedsFor(Algorithm algorithm) => algorithm is Adaptive ? 4 : Functions.IsBaseline(algorithm) ? 1 : 2;
}
