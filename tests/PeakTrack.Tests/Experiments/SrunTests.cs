using System.Diagnostics;
using System.Text.RegularExpressions;
using static PeakTrack.Tests.Programs;

namespace PeakTrack.Tests;

/// <summary><c>peaktrack run -- srun ...</c> on the cluster of .ci/slurm. A part of its tests, so that they take turns.</summary>
public sealed partial class SlurmTests
{
    private const string Run = $"run {Square} --json";
    private const string Hanging = "echo hanging >&2; exec sleep 600";

    private readonly string _jobName = Guid.NewGuid().ToString("N");

    /// <summary>The options that docs/clusters.md recommends.</summary>
    private static string Recommended =>
        Regex.Match(File.ReadAllText(Repository.PathOf("docs/clusters.md")), "(srun --.*) python3").Groups[1].Value;

    private string Srun => $"{Recommended} --job-name={_jobName}";

    [Fact]
    public void A_timeout_leaves_no_job()
    {
        NeedsCluster();

        Outcome outcome = Tool.Start($"{Run} --budget 2 --workers 2 --timeout 4 -- {Srun} sh -c", Hanging).Finish();

        Assert.Equal(2, outcome.Json.Whole("failures"));
        AssertNoJobLeft();
    }

    [Theory]
    [InlineData("kill -s TERM {0}")]
    [InlineData("kill -s INT -- -{0}")]
    public void Sigterm_and_control_c_leave_no_job(string kill)
    {
        NeedsCluster();

        // As at a terminal, the run has a process group of its own, all of which gets Ctrl+C.
        string line = $"env --default-signal=INT {Tool.Executable} {Run} --budget 2 --workers 2 -- {Srun} sh -c";
        Process run = Tool.StartProgram("setsid", [.. line.Split(' '), Hanging]);
        run.AwaitError("hanging");
        Tool.StartProgram("sh", "-c", kill.Replace("{0}", Text.Of(run.Id), StringComparison.Ordinal)).Finish().AssertDone();
        Outcome outcome = run.Finish();

        Assert.Equal((130, 0), (outcome.Status, outcome.Json.Whole("failures")));
        AssertNoJobLeft();
    }

    [Fact]
    public void A_job_that_never_starts_is_withdrawn_at_the_time_limit()
    {
        NeedsCluster();

        Outcome outcome = Tool.Start($"{Run} --time-limit 2 -- {Srun} --hold cat").Finish().AssertDone();

        Assert.Equal("time", outcome.Json.Word("stopReason"));
        AssertNoJobLeft();
    }

    [Fact]
    public void Workers_share_an_allocation()
    {
        NeedsCluster();
        string line = $"--ntasks=2 {Tool.Executable} {Run} --budget 200 --time-limit 60 --workers 2 -- {Srun}";

        Outcome shared = Tool.StartProgram("salloc", [.. line.Split(' '), .. Python("plain")[1..]]).Finish().AssertDone();

        Assert.Equal(Tool.Run($"{Run} --budget 200", Python("plain")).Out, shared.Out);
    }

    private void AssertNoJobLeft()
    {
        string[] States(string states) =>
            Slurm("squeue", "--noheader", $"--name={_jobName}", $"--states={states}", "--format=%T")
                .Split('\n', StringSplitOptions.RemoveEmptyEntries);

        Assert.NotEmpty(States("all"));
        Studies.Await(() => States("PD,R,CG").Length == 0, pauseMilliseconds: 250);
    }
}
