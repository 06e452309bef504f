using System.Text.Json;
using PeakTrack.Lab;

namespace PeakTrack.Tests;

/// <summary>Files that users wrote for the first release. Journals and results have their samples beside their own tests.</summary>
public class KeptFilesTests
{
    [Fact]
    public void A_problem_file_still_runs()
    {
        Repository.Program("python3");

        JsonElement result = Tool.Run("run --json", Fixture("problem.toml")).AssertDone().Json;

        Assert.Equal(("mpso", 7), (result.GetProperty("algorithm").GetString(), result.GetProperty("seed").GetInt32()));
        Assert.Equal("""{"n":1,"gain":2,"x":0.5}""", result.GetProperty("best").GetProperty("point").GetRawText());
        Assert.Equal(2.5, result.GetProperty("best").GetProperty("value").GetDouble());
    }

    [Fact]
    public void An_experiment_file_still_runs()
    {
        using TempFolder folder = new();

        ExperimentResults results =
            Experiment.Read(Fixture("experiment.toml")).Run(folder.Root, null, TestContext.Current.CancellationToken);

        Assert.Equal(["M population=10", "M population=20", "Q"], results.Algorithms);
        Assert.Equal([400, 400], results.GetRuns("Q", "cones").Values.Select(run => run.Evaluations));
    }

    private static string Fixture(string name) => Repository.PathOf($"tests/PeakTrack.Tests/Docs/Fixtures/{name}");
}
