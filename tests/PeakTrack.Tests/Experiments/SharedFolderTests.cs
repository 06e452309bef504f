using PeakTrack.Cli.Slurm;
using PeakTrack.Lab;
using PeakTrack.Lab.Experiments;

namespace PeakTrack.Tests;

/// <summary>A result folder that other programs use too: shards, a spreadsheet, and stand-ins for Slurm's commands.</summary>
public sealed class SharedFolderTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Out => _folder.PathOf("out");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Shards_started_together_all_get_the_new_folder()
    {
        Grid grid = Experiment.Parse(Studies.Small()).Grid;
        for (int round = 0; round < 20; round++)
        {
            string folder = _folder.PathOf($"round{round}");
            using Barrier start = new(4);
            Study Create()
            {
                start.SignalAndWait(TestContext.Current.CancellationToken);
                return Study.Create(folder, [grid], Assert.Fail);
            }

            Study[] shards = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Factory.StartNew(
                Create, TestContext.Current.CancellationToken, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
            Assert.All(shards, shard => Assert.Equal(12, shard.Plan.Count));
        }
    }

    [Fact]
    public void A_report_that_cannot_be_replaced_is_named_and_the_others_are_written()
    {
        Tool.Run("experiment", _folder.Write("e.toml", Studies.Small()), "--out", Out).AssertDone();

        // A folder in its place is refused on every system, as an open file is on Windows.
        string blocked = Path.Combine(Out, "runs.csv");
        File.Delete(blocked);
        Directory.CreateDirectory(blocked);
        Outcome outcome = Tool.Run("experiment", _folder.Write("e.toml", Studies.Small(3)), "--out", Out);

        Assert.Equal(1, outcome.Status);
        Assert.Contains($"'{blocked}' cannot be replaced", outcome.Error);
        Assert.Contains(",offlineError,3,", File.ReadAllText(Path.Combine(Out, "summary.csv")));
        Assert.True(File.Exists(Path.Combine(Out, "study.html")));
        Assert.Empty(Directory.GetFiles(Out, "*.tmp"));
    }

    [Theory]
    [InlineData("SBATCH_CLUSTERS=far", "far")]
    [InlineData("SLURM_CLUSTERS=far", "far")]
    [InlineData("SBATCH_CLUSTERS=near SLURM_CLUSTERS=far", "far")]
    [InlineData("SBATCH_CLUSTERS=", "")]
    public void All_of_Slurms_commands_see_one_cluster(string variables, string cluster)
    {
        Assert.Equal("7", Submit(variables, "7;far").AssertDone().Json.GetProperty("job").GetString());
        Assert.Equal([$"squeue {cluster}/", $"scontrol {cluster}/", $"sbatch {cluster}/"],
            File.ReadAllLines(_folder.PathOf("calls")));
    }

    [Fact]
    public void A_list_of_clusters_is_refused() => Submit("SBATCH_CLUSTERS=a,b", "7").AssertRefused("SBATCH_CLUSTERS is 'a,b'");

    [Fact]
    public void Nothing_counts_as_submitted_without_a_job_number()
    {
        Outcome outcome = Submit("", "");

        Assert.Equal(1, outcome.Status);
        Assert.Contains("no job number", outcome.Error);
    }

    [Theory]
    [InlineData("--cluster-constraint=x --wait-all-nodes=1 --qos high")]
    [InlineData("-H -pWide -J Quick --time 5")]
    public void Options_that_only_resemble_reserved_ones_pass(string line) =>
        Assert.Equal(line.Split(' '), ArrayRequest.Of(1, null, null, line.Split(' ')).SbatchOptions);

    private Outcome Submit(string variables, string reply)
    {
        foreach (string name in new[] { "sbatch", "squeue", "scontrol" })
        {
            string script = _folder.Write(name, $"""
                #!/bin/sh
                echo "{name} $SLURM_CLUSTERS/$SBATCH_CLUSTERS" >> '{_folder.PathOf("calls")}'
                echo '{reply}'

                """);
            if (OperatingSystem.IsWindows())
            {
                Assert.Skip("The stand-ins are shell scripts.");
            }
            else
            {
                File.SetUnixFileMode(script, UnixFileMode.UserRead | UnixFileMode.UserExecute);
            }
        }

        string[] arguments =
        [
            "-u", "SLURM_CLUSTERS", "-u", "SBATCH_CLUSTERS", $"PATH={_folder.Root}",
            .. variables.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            Tool.Executable, "experiment", _folder.Write("e.toml", Studies.Small()), "--out", Out, "--slurm", "--json",
        ];
        return Tool.StartProgram("env", arguments).Finish();
    }
}
