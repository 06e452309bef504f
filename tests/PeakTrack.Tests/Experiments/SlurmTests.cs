using System.Diagnostics;
using System.Text.RegularExpressions;
using PeakTrack.Cli.Slurm;

namespace PeakTrack.Tests;

/// <summary>Against the cluster that .ci/slurm starts, which allows arrays of four tasks.</summary>
public sealed partial class SlurmTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Out => _folder.PathOf("it's 100%j $out");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("MaxArraySize            = 1001\nSchedulerParameters     = (null)", 1001)]
    [InlineData("MaxArraySize            = 100001\nSchedulerParameters     = defer,max_array_tasks=50,bf_continue", 50)]
    [InlineData("MaxArraySize            = 0", 0)]
    public void The_array_limit_is_the_lower_of_two_settings(string config, int limit) =>
        Assert.Equal(limit, SlurmClient.ParseArrayLimit(config));

    [Fact]
    public void A_task_counts_as_queued_until_it_has_ended() => Assert.Equal(
        [new(0, "/a b/job.sh"), new(2, "/j.sh")],
        SlurmClient.ParseQueue("CLUSTER: x\n0 SUSPENDED /a b/job.sh\n1 TIMEOUT /j.sh\nN/A RUNNING bash\n2 REQUEUE_HOLD /j.sh\n"));

    [Fact]
    public void Waiting_gives_the_tables_of_a_local_run_within_the_array_limit()
    {
        Outcome outcome = Submit(Studies.Small(), "--wait --max-running 3 -- --job-name=mine --time 7");

        Assert.Equal((12, 0, 0), (outcome.Count("submitted"), outcome.Count("executed"), outcome.Count("missing")));
        Assert.Equal(Enumerable.Repeat("mine 7:00", 4), Queue(JobOf(outcome), "%j %l", "all"));
        Assert.Equal(4, Directory.GetFiles(Out, "*.log", SearchOption.AllDirectories).Length);
        AssertSameAsLocal();
    }

    [Fact]
    public void A_second_call_fills_in_a_cancelled_task_and_doubles_nothing()
    {
        string job = JobOf(Submit(Studies.Small(), "-- --hold"));
        Outcome again = Submit(Studies.Small());
        Assert.Equal((0, 12), (again.Count("submitted"), again.Count("alreadyQueued")));

        Slurm("scancel", $"{job}_1");
        Outcome refill = Submit(Studies.Small(), "--tasks 1");
        Assert.Equal((3, 9), (refill.Count("submitted"), refill.Count("alreadyQueued")));

        // Nobody waits here, so the last task must write the reports.
        Slurm("scontrol", "release", $"{job}_0,{job}_2,{job}_3");
        AwaitEnd($"{job},{JobOf(refill)}");
        AssertSameAsLocal();
    }

    [Fact]
    public void A_task_cancelled_part_way_fails_the_wait_and_keeps_its_runs()
    {
        string text = Studies.Small(runs: 200, period: 100_000);
        Process waiting = Start(text, "--wait --tasks 1 -- --job-name=doomed");
        Studies.Await(() => Studies.RunFiles(Out).Length > 0);
        Slurm("scancel", "--name=doomed");

        Outcome failed = waiting.Finish();
        int left = 1200 - Studies.RunFiles(Out).Length;
        Assert.Equal(1, failed.Status);
        Assert.Contains($"ended with {left} runs missing", failed.Error);
        Outcome refill = Submit(text, "-- --hold");
        Slurm("scancel", JobOf(refill));
        Assert.Equal(left, refill.Count("submitted"));
    }

    [Fact]
    public void Commands_started_together_submit_each_run_once()
    {
        NeedsCluster();
        string file = _folder.Write("e.toml", Studies.Small());
        Process[] commands =
            [.. Enumerable.Range(0, 3).Select(_ => Tool.Start("experiment --slurm --json", file, "--out", Out, "--", "-H"))];
        Outcome[] outcomes = [.. commands.Select(command => command.Finish())];

        Slurm("scancel", JobOf(Assert.Single(outcomes, outcome => outcome.Count("submitted") == 12)));
        Assert.Equal(2, outcomes.Count(outcome => outcome.Count("alreadyQueued") == 12));
    }

    [Fact]
    public void A_refusal_of_sbatch_is_shown_and_blocks_no_run()
    {
        Outcome refused = Submit(Studies.Small(), "-- --partition=none");
        Assert.Equal(1, refused.Status);
        Assert.Contains("invalid partition", refused.Error);

        Outcome second = Submit(Studies.Small(), "-- --hold");
        Slurm("scancel", JobOf(second));
        Assert.Equal(12, second.Count("submitted"));
    }

    [Fact]
    public void Workers_started_by_srun_give_the_result_of_local_ones()
    {
        NeedsCluster();
        const string Line = "run --maximize --var x=-5:5 --var y=-5:5 --algorithm mpso --seed 1 --budget 120 --workers 2 --json --";
        string[] objective = [Repository.Program("python3"), "-u", _folder.Write("hill.py", """
            import os, sys
            print("job", os.environ.get("SLURM_JOB_ID"), file=sys.stderr)
            for line in sys.stdin:
                print(-sum(float(word) ** 2 for word in line.split()))
            """)];

        Outcome remote = Tool.Start($"{Line} srun --ntasks=1 --unbuffered", objective).Finish();
        Outcome local = Tool.Start(Line, objective).Finish().AssertDone();

        Assert.Equal((120, 0), (remote.Count("evaluations"), remote.Count("failures")));
        Assert.Equal(local.Json.GetProperty("best").GetRawText(), remote.Json.GetProperty("best").GetRawText());
        Assert.Equal(2, Regex.Matches(remote.Error, @"job \d+").Select(match => match.Value).Distinct().Count());
    }

    private static void NeedsCluster() =>
        Repository.Needs(Environment.GetEnvironmentVariable("PEAKTRACK_TEST_SLURM") == "1", "the Slurm cluster of .ci/slurm");

    private static string JobOf(Outcome outcome) => outcome.AssertDone().Json.GetProperty("job").GetString()!;

    private static string Slurm(string program, params string[] arguments) =>
        Tool.StartProgram(program, arguments).Finish().AssertDone().Out;

    private static string[] Queue(string jobs, string format, string states) =>
        Slurm("squeue", "--noheader", "--array", $"--jobs={jobs}", $"--states={states}", $"--format={format}")
            .Split('\n', StringSplitOptions.RemoveEmptyEntries);

    private static void AwaitEnd(string jobs) => Studies.Await(() => Queue(jobs, "%i", "PD,R,CG").Length == 0, pauseMilliseconds: 250);

    private Process Start(string text, string options)
    {
        NeedsCluster();
        return Tool.Start(
            "experiment --slurm --json",
                [_folder.Write("e.toml", text), "--out", Out, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
    }

    private Outcome Submit(string text, string options = "") => Start(text, options).Finish();

    private void AssertSameAsLocal()
    {
        Tool.Run("experiment", _folder.PathOf("e.toml"), "--out", _folder.PathOf("local")).AssertDone();
        Studies.AssertSameReports(_folder.PathOf("local"), Out);
    }
}
