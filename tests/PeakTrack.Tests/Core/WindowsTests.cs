using System.Diagnostics;
using System.Text.Json;
using static PeakTrack.Tests.Programs;

namespace PeakTrack.Tests;

/// <summary>The win-x64 build under Wine. They are explicit, as .ci/windows must publish it first; it then runs them.</summary>
public sealed class WindowsTests : IDisposable
{
    private const string Run = $"run {Square} --json";

    /// <summary>The objective misbehaves at the second of these points.</summary>
    private const string ThreePoints = "--budget 3 --guess 0,0 --guess 4.5,0 --guess 1,1";

    private readonly TempFolder _folder = new();

    private static string Objective => OnDriveZ(Published("WindowsObjective"));

    public void Dispose() => _folder.Dispose();

    [Theory(Explicit = true)]
    [MemberData(nameof(OtherMachine.Runs), MemberType = typeof(OtherMachine))]
    public void A_journal_replays_on_windows_and_back(string algorithm, int seed) => OtherMachine.AssertReplays(algorithm, seed,
        (line, journal) => Start($"{line} --journal", OnDriveZ(journal), "--", Objective, "plain").Finish());

    [Theory(Explicit = true)]
    [InlineData("crash")]
    [InlineData("leave")]
    public void A_program_that_dies_in_or_between_evaluations_is_started_again(string mode)
    {
        Outcome outcome = Start($"{Run} {ThreePoints} --", Objective, mode).Finish();

        Assert.Equal((3, 1), (outcome.Count("evaluations"), outcome.Count("failures")));
        Assert.Contains("exited with status 3", outcome.Error);
    }

    [Fact(Explicit = true)]
    public void A_program_that_hangs_is_ended_with_its_child_and_the_run_goes_on()
    {
        Outcome outcome = Start($"{Run} {ThreePoints} --timeout 8 --", Objective, "hang").Finish();

        Assert.Equal((3, 1), (outcome.Count("evaluations"), outcome.Count("failures")));
        Assert.Matches("(?s)hanging.*no answer within 8 s", outcome.Error);
        string objective = Objective;
        Studies.Await(() => !Tool.StartProgram("wine", "tasklist").Finish().AssertDone().Out
            .Contains(objective[(objective.LastIndexOf('\\') + 1)..], StringComparison.Ordinal), pauseMilliseconds: 250);
    }

    [Fact(Explicit = true)]
    public void A_program_that_gets_control_c_before_us_has_not_crashed()
    {
        Process run = Start($"{Run} {ThreePoints} --", Objective, "interrupted");
        run.AwaitError("leaving");

        // Wine turns SIGINT into Ctrl+C. It comes late enough for an ordinary crash to have been recorded.
        Thread.Sleep(100);
        run.Signal("INT");
        Outcome outcome = run.Finish();

        Assert.Equal((130, "interrupted"), (outcome.Status, outcome.Json.Word("stopReason")));
        Assert.Equal((1, 0), (outcome.Json.Whole("evaluations"), outcome.Json.Whole("failures")));
    }

    [Theory(Explicit = true)]
    [InlineData("tool")]
    [InlineData("TOOL.CMD")]
    [InlineData(@"my bin\tool")]
    public void A_batch_file_is_found_as_the_shell_finds_it_and_gets_plain_arguments(string name)
    {
        Directory.CreateDirectory(_folder.PathOf("my bin"));
        _folder.Write("my bin/tool", "#!/bin/sh\n");
        _folder.Write("my bin/tool.cmd", "@if \"%~1\"==\"a b\" echo %2\r\n");

        Outcome outcome = Start($"{Run} --budget 1 --guess 2.5,0 --once --", name, "a b", "{x}").Finish().AssertDone();

        Assert.Equal(2.5, outcome.Json.GetProperty("best").GetProperty("value").GetDouble());
    }

    [Theory(Explicit = true)]
    [InlineData("tool.bat", "a&b", "the '&' in 'a&b'")]
    [InlineData("tool", "%PATH%", "the '%' in '%PATH%'")]
    [InlineData(@".\tool.BAT", "2^3", "the '^' in '2^3'")]
    [InlineData("python3", "f.py", "write py or python")]
    public void A_command_that_would_not_run_as_typed_is_refused(string name, string argument, string part)
    {
        _folder.Write("tool.bat", "@echo 1\r\n");

        Start($"{Run} --budget 1 --once --", name, argument).Finish().AssertRefused(part);
    }

    [Fact(Explicit = true)]
    public void An_experiment_runs_and_linux_takes_its_runs_over()
    {
        string file = _folder.Write("e.toml", Studies.Small());

        Outcome there = Start("experiment e.toml --out results --json").Finish();

        Assert.Equal((12, 0), (there.Count("executed"), there.Count("missing")));
        Assert.NotEmpty(Directory.GetFiles(_folder.PathOf("results"), "*.html", SearchOption.AllDirectories));
        Assert.Equal(0, Tool.Run("experiment --json", file, "--out", _folder.PathOf("results")).Count("executed"));
    }

    [Fact(Explicit = true)]
    public async Task A_watch_follows_a_run_to_its_end()
    {
        using Process run = Start("serve --maximize --var x=0:1 --live --journal run.journal");
        await run.StandardInput.WriteLineAsync("""{"op":"ask"}""");
        await run.StandardOutput.ReadLineAsync(TestContext.Current.CancellationToken);
        Process watch = Start("watch run.journal");
        Uri address = new((await watch.StandardOutput.ReadLineAsync(TestContext.Current.CancellationToken))!);
        using HttpClient client = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };
        string before = await client.GetStringAsync("/", TestContext.Current.CancellationToken);

        await run.StandardInput.WriteLineAsync("""{"op":"tell","trial":1,"value":2}""");
        run.Finish().AssertDone();
        var after = JsonElement.Parse(await client.GetStringAsync("/news", TestContext.Current.CancellationToken));
        watch.Signal("INT");

        Assert.Equal("running", Reader.DataOf(before).Word("status"));
        Assert.Equal(("stopped", 1), (after.Word("status"), after.GetProperty("run").GetProperty("counts").Whole("evaluations")));
        Assert.Equal(130, watch.Finish().Status);
    }

    private static string Published(string project)
    {
        string? folder = Environment.GetEnvironmentVariable("PEAKTRACK_TEST_WINDOWS");
        Repository.Needs(folder is not null, "the builds of .ci/windows");
        return Path.Combine(folder!, project, $"{project}.exe");
    }

    private static string OnDriveZ(string path) => $"Z:{path.Replace('/', '\\')}";

    private Process Start(string line, params string[] more) => Tool.StartIn(_folder.Root, "env",
        [$"WINEPATH={OnDriveZ(_folder.PathOf("my bin"))}", "wine", Published("PeakTrack.Cli"), .. line.Split(' '), .. more]);
}
