using System.Diagnostics;
using PeakTrack.Cli.Link;
using static PeakTrack.Tests.Programs;

namespace PeakTrack.Tests;

/// <summary>How a program is ended, and what becomes of the values of one that is out of step.</summary>
public sealed class ProgramLinkTests : IDisposable
{
    private const string Run = $"run {Square} --json";

    /// <summary>Like srun, it needs a moment to clean up. A shell stands between it and us, and passes no signal on.</summary>
    private const string Launcher = """
        (trap 'sleep 0.1; echo cleaned > "$0"; exit' TERM; sleep 600 & echo hanging >&2; wait) 0</dev/null >/dev/null; exit 1
        """;

    private readonly TempFolder _folder = new();

    private string Journal => _folder.PathOf("run.journal");

    private string Log => _folder.PathOf("log");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("--timeout 2", 0)]
    [InlineData("--time-limit 2", 0)]
    [InlineData("--workers 1", 1)]
    [InlineData("--workers 1", 2)]
    [InlineData("--workers 1", 2, "HUP")]
    public void A_program_is_asked_to_stop_however_the_run_ends(string flags, int signals, string name = "TERM")
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs /proc.");
        Process run = Tool.Start($"{Run} --budget 1 {flags}", Shell(Launcher, Log));
        run.AwaitError("hanging");
        foreach (string signal in Enumerable.Repeat(name, signals))
        {
            run.Signal(signal);
        }

        run.Finish();

        Assert.Equal("cleaned\n", File.ReadAllText(Log));
    }

    [Fact]
    public void What_ignores_the_request_is_killed_even_if_its_parent_obeyed()
    {
        const string Script = """(trap '' TERM; exec sleep 600) </dev/null >/dev/null 2>&1 & echo $! > "$0"; wait""";

        Assert.Contains("no answer within", Tool.Run($"{Run} --budget 1 --timeout 1", Shell(Script, Log)).Error);

        AssertEnded(Log);
    }

    [Theory]
    [InlineData("--workers 2")]
    [InlineData("--workers 2 --once")]
    public void A_worker_that_never_starts_ends_at_the_time_limit_and_spends_nothing(string flags)
    {
        Outcome outcome = Tool.Run($"{Run} --time-limit 1 {flags}", Shell("exec sleep 600"));

        Assert.Equal((0, 0, "time"), (outcome.Count("evaluations"), outcome.Count("failures"), outcome.Json.Word("stopReason")));
        Assert.Contains("by the time limit, and was ended in 2 of 2 workers", outcome.Error);
    }

    [Fact]
    public void The_time_limit_lets_a_working_program_finish_its_evaluation() => Assert.Equal(
        2, Tool.Run($"{Run} --time-limit 2", Shell("read x; echo 1; read x; sleep 2.1; echo 2")).Count("evaluations"));

    [Theory]
    [InlineData("echo 2024; while read x; do echo 1; done")]
    [InlineData("echo 2024; while read x; do sleep 0.05; echo 1; done")]
    [InlineData("read x; echo 2024; sleep 0.2; echo 1; while read x; do sleep 0.2; echo 1; done")]
    public void A_stray_number_is_noticed_early_and_the_mended_program_starts_clean(string script)
    {
        Outcome stray = Tool.Run($"{Run} --budget 300 --journal", [Journal, .. Shell(script)]).AssertFailed("one line for each");

        Assert.InRange(stray.Json.Whole("evaluations"), 0, 32);
        AssertResumesAsUnbroken();
    }

    [Fact]
    public void Values_in_doubt_move_to_a_copy_and_those_of_earlier_runs_stay()
    {
        Tool.Run($"{Run} --budget 100 --journal", [Journal, .. Python("plain")]).AssertDone();
        string before = File.ReadAllText(Journal);

        foreach (string copy in new[] { "run.journal.doubtful", "run.journal.doubtful2" })
        {
            Outcome doubtful =
                Tool.Run($"{Run} --budget 120 --journal", [Journal, .. Shell("while read x; do echo -1; done; echo -1")]);

            Assert.Equal(1, doubtful.Status);
            Assert.Matches($"one answer more.*{copy}'", doubtful.Error);
            Assert.Equal(before, File.ReadAllText(Journal));
            Assert.Equal(1 + 120, Tool.Run("export", _folder.PathOf(copy)).Out.TrimEnd().Split('\n').Length);
        }

        AssertResumesAsUnbroken();
    }

    [Theory]
    [InlineData("echo 1", 130, 3)]
    [InlineData("echo stopping; echo 1", 130, 3)]
    [InlineData("echo 1; echo 1", 1, 0)]
    public void After_an_interrupt_only_the_awaited_answer_may_come(string ending, int status, int kept)
    {
        string script = $"for i in 1 2 3; do read x; echo 1; done; read x; echo hanging >&2; read x; {ending}";
        Process run = Tool.Start($"{Run} --budget 9 --journal", [Journal, .. Shell(script)]);
        run.AwaitError("hanging");
        run.Signal("TERM");

        Assert.Equal(status, run.Finish().Status);
        Assert.Equal(1 + kept, Tool.Run("export", Journal).Out.TrimEnd().Split('\n').Length);
    }

    [Fact]
    public void A_message_among_the_answers_puts_no_earlier_value_in_doubt()
    {
        string[] program = Shell(@"read x; echo 1; read x; printf 'Iterations:\n7\n1\n'");

        Tool.Run($"{Run} --budget 9 --journal", [Journal, .. program]).AssertFailed("'Iterations:'");

        Assert.Equal(1 + 1, Tool.Run("export", Journal).Out.TrimEnd().Split('\n').Length);
    }

    [Theory]
    [InlineData(50, 10, new[] { 2, 32, 512 })]
    [InlineData(50, 1, new[] { 32, 512 })]
    [InlineData(60_000, 60_000, new[] { 21, 336 })]
    [InlineData(50, 60_000, new[] { 2, 32, 512 })]
    public void A_slow_program_is_checked_when_that_is_cheap_or_it_began_too_quickly(int first, int later, int[] expected)
    {
        StepChecks checks = new();

        Assert.Equal(expected, Enumerable.Range(1, 1000).Where(answer =>
        {
            checks.Answered(answer == 1 ? first : later);
            return checks.TakePause() > later;
        }).ToArray());
    }

    private void AssertResumesAsUnbroken() => Assert.Equal(Tool.Run($"{Run} --budget 300", Python("plain")).Out,
        Tool.Run($"{Run} --budget 300 --journal", [Journal, .. Python("plain")]).AssertDone().Out);
}
