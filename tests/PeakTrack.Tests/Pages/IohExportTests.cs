using System.IO.Compression;
using System.Text.Json;
using PeakTrack.Lab;
using PeakTrack.Lab.Experiments;

namespace PeakTrack.Tests;

public sealed class IohExportTests : IDisposable
{
    private const int Period = 200;

    private readonly TempFolder _folder = new();

    private string Results => _folder.PathOf("out");

    private string Archive => _folder.PathOf("ioh.zip");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Each_environment_is_a_run_and_together_they_give_the_stored_errors()
    {
        ExperimentResults stored = Run(Studies.Small(runs: 2, Period));
        Tool.Run("export", Results, "--ioh", Archive).AssertDone();
        ZipFile.ExtractToDirectory(Archive, _folder.PathOf("ioh"));
        string[] indexes = Directory.GetFiles(_folder.PathOf("ioh"), "*.json", SearchOption.AllDirectories);

        Assert.Equal(6, indexes.Length);
        foreach (string path in indexes)
        {
            JsonElement index = JsonElement.Parse(File.ReadAllText(path)), scenario = index.GetProperty("scenarios")[0];
            string problem = stored.Problems[index.GetProperty("function_id").GetInt32() - 1];
            Assert.Equal(
                ("0.3.23", problem, false),
                (index.Word("version"), index.Word("function_name"), index.GetProperty("maximization").GetBoolean()));

            string[] blocks =
                File.ReadAllText(Path.Combine(Path.GetDirectoryName(path)!, scenario.Word("path")!)).Split("evaluations raw_y\n");
            JsonElement[] runs = [.. scenario.GetProperty("runs").EnumerateArray()];
            Assert.Equal(("", 4), (blocks[0], blocks.Length - 1));
            Assert.Equal([1, 1, 2, 2], runs.Select(run => run.Whole("instance")));
            double[][] errors = [.. blocks[1..].Select(RunningMinimum)];
            Assert.Equal(
                errors.Select(error => error[^1]), runs.Select(run => run.GetProperty("best").GetProperty("y").GetDouble()));
            Summary expected = stored.Summarize(index.GetProperty("algorithm").Word("name")!, problem, "offlineError")!;
            Assert.Equal(expected.Mean, errors.SelectMany(error => error).Average(), 1e-9);
        }
    }

    [Fact]
    public void A_run_that_comes_out_differently_now_is_refused_and_no_archive_is_left()
    {
        Run(Studies.Small(runs: 1));
        string path = Studies.RunFiles(Results)[0];
        StoredRun run = StoredFormat.Read(path, StoredTypes.Default.StoredRun)!;
        run = run with { Measures = new Dictionary<string, double> { ["offlineError"] = 1.5 } };
        File.WriteAllText(path, StoredFormat.Write(run, StoredTypes.Default.StoredRun));

        Tool.Run("export", Results, "--ioh", Archive).AssertRefused("offline error 1.5 in the folder");
        Assert.Empty(Directory.GetFiles(_folder.Root));
    }

    [Fact]
    public void Drifting_problems_are_left_out_aloud_and_wrong_arguments_are_refused()
    {
        Run($"{Studies.Small(runs: 1)}\ndrift = [false, true]");

        Assert.Contains(
            "drift=true' is left out",
            Tool.Run("export", Results, "--ioh", Archive).AssertDone().Error,
            StringComparison.Ordinal);
        using ZipArchive archive = ZipFile.OpenRead(Archive);
        Assert.Equal(12, archive.Entries.Count);
        Tool.Run("export", Results).AssertRefused("--ioh");
        Tool.Run("export", Results, "--ioh", _folder.PathOf("out/runs.csv")).AssertRefused(".zip");
    }

    /// <summary>The error at each evaluation, as IOHanalyzer derives it from a block's rows.</summary>
    private static double[] RunningMinimum(string block)
    {
        double[][] rows = [.. block.TrimEnd('\n').Split('\n').Select(row => row.Split(' ').Select(Reader.Number).ToArray())];
        Assert.Equal([1, Period], [rows[0][0], rows[^1][0]]);
        return [.. Enumerable.Range(1, Period).Select(at => rows.Where(row => row[0] <= at).Min(row => row[1]))];
    }

    private ExperimentResults Run(string text) => Experiment.Parse(text).Run(Results, null, TestContext.Current.CancellationToken);
}
