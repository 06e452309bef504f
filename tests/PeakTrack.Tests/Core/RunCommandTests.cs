using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json;
using PeakTrack.Algorithms;
using static PeakTrack.Tests.Programs;

namespace PeakTrack.Tests;

public sealed class RunCommandTests : IDisposable
{
    private const string Run = $"run {Square} --json";

    private readonly TempFolder _folder = new();

    private string Journal => _folder.PathOf("run.journal");

    private string Log => _folder.PathOf("log");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_python_example_is_followed_and_its_events_tell_the_story()
    {
        Repository.Program("python3");
        Outcome outcome = Tool.Run("run --algorithm mpso --events -", Repository.PathOf("examples/moving_peaks.toml")).AssertDone();
        JsonElement[] lines = [.. outcome.Out.TrimEnd().Split('\n').Select(line => JsonElement.Parse(line))];
        JsonElement result = lines[^1];

        Assert.Equal(["algorithm", "seed", "evaluations", "failures", "changes", "stopReason", "best", "optima"],
            result.EnumerateObject().Select(m => m.Name));
        Assert.Equal((50_000, 0, 9, "budget"),
            (result.Whole("evaluations"), result.Whole("failures"), result.Whole("changes"), result.Word("stopReason")));
        Assert.Equal([[64, 19], [23, 38], [63, 73]],
            result.GetProperty("optima").EnumerateArray().Select(o => o.Coordinates().Select(x => Math.Round(x))));
        Assert.Equal(result.GetProperty("optima")[0].GetRawText(), result.GetProperty("best").GetRawText());
        Assert.Equal(9, lines[..^1].Count(line => line.Word("event") == "change"));
        Assert.Equal([1, 2, 3],
            lines[..^1].Where(line => line.Word("event") == "moved").Select(line => line.Whole("id")).Distinct().Order());
    }

    [Theory]
    [InlineData("--var x=0:1 --budget 9 -- sh", "--maximize or --minimize")]
    [InlineData("--maximize --minimize --var x=0:1 --budget 9 -- sh", "--maximize or --minimize")]
    [InlineData("--maximize --budget 9 -- sh", "--var NAME=LOW:HIGH")]
    [InlineData("--maximize --var x=1:0 --budget 9 -- sh", "'x' needs its low bound first, but has 1:0")]
    [InlineData("--maximize --var x=0:inf --budget 9 -- sh", "finite number, but is 'inf'")]
    [InlineData("--maximize --var x=0,2:1 --budget 9 -- sh", "'0,2' (write a decimal point")]
    [InlineData("--maximize --var x=0..1 --budget 9 -- sh", "but got 'x=0..1'")]
    [InlineData("--maximize --var x=0:1:integer --budget 9 -- sh", "'integer'")]
    [InlineData("--maximize --var x=0:1 --var x=0:2 --budget 9 -- sh", "Two variables are named 'x'")]
    [InlineData("--maximize --var x=0:1 -- sh", "--budget N")]
    [InlineData("--maximize --var x=0:1 --budget 0 -- sh", "--budget must be at least 1, but is 0")]
    [InlineData("--maximize --var x=0:1 --budgte 9 -- sh", "Did you mean '--budget'?")]
    [InlineData("--maximize --var x=0:1 --budget 9 --algorithm mspo -- sh", "Did you mean 'mpso'?")]
    [InlineData("--maximize --var x=0:1 --budget 9 --workers 99999 -- sh", "from 1 to 1024, but is 99999")]
    [InlineData("--maximize --var x=0:1 --budget 9 --timeout -1 -- sh", "--timeout must be from 0.001")]
    [InlineData("--maximize --var x=0:1 --budget 9 --guess 0,5 -- sh", "Guess 1 needs 1 values")]
    [InlineData("--maximize --var x=0:1 --budget 9 --journal no/such/file -- sh", "its folder does not exist")]
    [InlineData("--maximize --var x=0:1 --budget 9 --journal j --events j -- sh", "Cannot write events to 'j'")]
    [InlineData("--maximize --var x=0:1 --budget 9", "command is missing")]
    [InlineData("--maximize --var x=0:1 --budget 9 python3 f.py", "Put -- before the command")]
    [InlineData("--maximize --var x=0:1 --budget 9 -- no-such-program", "'no-such-program'")]
    [InlineData("missing.toml", "no file 'missing.toml'")]
    public void Bad_input_gets_one_line(string line, string part)
    {
        Repository.Program("sh");
        Tool.Run($"run {line}").AssertRefused(part);
    }

    [Theory]
    [InlineData("exit 7", "20 failures in a row, the last at x=", "status 7")]
    [InlineData("read x; printf 1.2; kill -9 $$", "signal 9", "after printing '1.2'")]
    [InlineData("read x; echo 0,2", "Stopped at x=", "'0,2', which has a comma")]
    [InlineData("echo Starting up", "'Starting up'", "standard error")]
    [InlineData(@"read x; printf '1\n2\n'", "printed '2' after its answer '1'", "one line")]
    [InlineData("while read x; do echo 1; done; echo 2", "one answer more", "'2'")]
    [InlineData("head -c 2000000 /dev/zero | tr '\\0' 1", "more than 1048576 bytes", "'111")]
    public void A_program_that_does_not_answer_fails_the_run_with_one_line(string script, string part, string otherPart) =>
        Assert.Equal("failed", Tool.Run($"{Run} --budget 30", Shell(script)).AssertFailed(part, otherPart).Json.Word("stopReason"));

    [Fact]
    public void A_failed_run_prints_what_it_had_found()
    {
        JsonElement result =
            Tool.Run($"{Run} --budget 30", Shell("read x; echo 4; read x; echo 3; read x; echo oops")).AssertFailed("'oops'").Json;

        Assert.Equal((2, 3), (result.Whole("evaluations"), result.GetProperty("best").Whole("value")));
        Assert.Equal(JsonValueKind.Null, result.GetProperty("best").GetProperty("id").ValueKind);
    }

    [Fact]
    public void The_program_gets_its_budget_in_plain_numbers_and_then_time_to_exit()
    {
        Outcome outcome = Tool.Run(
            "run --maximize --var n=1e15:2e15:int --var f=0.2:0.2 --budget 3 --guess 1e15,0.2 --algorithm adaptive",
            Shell("""
                while read x; do echo "$x" >> "$0"; printf '\357\273\277 1.5D+03 \r\n\n'; done
                sleep 0.2; echo bye; echo end >> "$0"
                """, Log));

        Assert.EndsWith("id\tvalue\tn\tf\nbest\t1500\t1000000000000000\t0.2\n", outcome.AssertDone().Out.ReplaceLineEndings("\n"));
        Assert.Matches(@"^1000000000000000 0\.2\n(\d{16} 0\.2\n){2}end\n$", File.ReadAllText(Log));
    }

    [Fact]
    public void No_valid_and_no_feasible_point_are_results_that_say_so()
    {
        Outcome invalid = Tool.Run($"{Run} --budget 200", Answering(@"inf\n")).AssertDone();
        Outcome infeasible = Tool.Run($"{Run} --budget 2000 --constraints 1", Python("constrained", "11")).AssertDone();
        Outcome feasible = Tool.Run($"{Run} --budget 4000 --constraints 1", Python("constrained", "1")).AssertDone();

        Assert.Contains("no valid point", invalid.Error);
        Assert.Equal((200, null), (invalid.Json.Whole("failures"), invalid.Json.Word("best")));
        Assert.Contains("No feasible point", infeasible.Error);
        Assert.Equal([5, 5], infeasible.Json.GetProperty("closestToFeasible").Coordinates());
        Assert.InRange(feasible.Json.GetProperty("best").GetProperty("value").GetDouble(), 0.5, 0.51);
    }

    [Fact]
    public void The_number_of_workers_changes_nothing() => Assert.Equal(
        Tool.Run($"{Run} --budget 300", Python("slow")).AssertDone().Out,
            Tool.Run($"{Run} --budget 300 --workers 4", Python("slow")).Out);

    [Fact]
    public void A_crash_fails_only_its_evaluation()
    {
        Outcome outcome = Tool.Run($"{Run} --budget 30 --journal", [Journal, .. Python("crash")]).AssertDone();
        string[] rows = Tool.Run("export", Journal).Out.TrimEnd().Split('\n')[1..];

        Assert.Contains("exited with status 3", outcome.Error);
        Assert.InRange(outcome.Json.Whole("failures"), 1, 10);
        Assert.All(rows, row => Assert.Equal(double.Parse(row.Split(',')[3], CultureInfo.InvariantCulture) > 4,
            row.Contains("status 3", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_timeout_ends_the_program_with_its_children_and_the_run_goes_on()
    {
        string script = """while read x y; do case $x in 4.*) sleep 600 & printf '%s\n' $$ $! >> "$0"; wait;; esac; echo 1; done""";

        Outcome outcome =
            Tool.Run($"{Run} --budget 3 --guess 0,0 --guess 4.5,0 --guess 1,1 --timeout 1", Shell(script, Log)).AssertDone();

        Assert.Equal((3, 1), (outcome.Json.Whole("evaluations"), outcome.Json.Whole("failures")));
        Assert.Contains("at x=4.5, y=0: ", outcome.Error);
        AssertEnded(Log);
    }

    [Theory]
    [InlineData("sleep 600 &", "exit 3")]
    [InlineData("exec 3<&0; sleep 600 <&3 >/dev/null &", "kill -9 $$")]
    public void A_crashed_program_leaves_no_orphans(string helper, string crash)
    {
        Tool.Run($"{Run} --budget 2", Shell($"""read x; {helper} echo $! >> "$0"; {crash}""", Log)).AssertFailed("exited");

        AssertEnded(Log);
    }

    [Fact]
    public void A_daemon_outlives_the_crash_of_the_program_that_started_it()
    {
        const string Script = """read x; exec >/dev/null; sleep 60 </dev/null 2>&1 & echo $! > "$0"; sleep 0.2; exit 3""";

        Tool.Run($"{Run} --budget 1", Shell(Script, Log)).AssertFailed("Every evaluation failed");

        using var daemon = Process.GetProcessById(int.Parse(File.ReadAllText(Log), CultureInfo.InvariantCulture));
        Assert.False(daemon.WaitForExit(100));
        Assert.True(!OperatingSystem.IsLinux() || File.ReadAllText($"/proc/{daemon.Id}/cmdline").Length > 0, "It is a zombie.");
        daemon.Kill();
    }

    [Fact]
    public void Many_workers_get_a_hint_about_batches_where_it_can_be_followed()
    {
        bool Hints(string flags) => Tool.Run($"run --minimize --var x=0:1 {flags} --journal", [Journal, .. Answering(@"1\n")])
            .AssertDone().Error.Contains("--batch 8", StringComparison.Ordinal);

        Assert.True(Hints("--budget 2 --workers 8"));
        Assert.False(Hints("--budget 4 --workers 8"));
        foreach (string flags in new[] { "--workers 4", "--workers 8 --batch 1", "--workers 8 --algorithm mpso" })
        {
            File.Delete(Journal);
            Assert.False(Hints($"--budget 2 {flags}"));
        }
    }

    [Fact]
    public void Events_are_never_appended_to_an_earlier_run()
    {
        File.WriteAllText(Log, Tool.Run($"{Run} --budget 3 --journal", [Journal, .. Answering(@"1\n")]).AssertDone().Out);

        Tool.Run($"{Run} --budget 3 --events", [Journal, .. Answering(@"1\n")]).AssertRefused("Cannot write events");
        Tool.Run($"{Run} --budget 3 --events", [Log, "--warm-start", Log, .. Answering(@"1\n")]).AssertRefused("Cannot write events");
    }

    [Fact]
    public void An_unset_shell_variable_as_the_journal_is_refused() =>
        Tool.Run($"{Run} --budget 3 --journal", ["", .. Answering("")]).AssertRefused("its name is empty");

    [Fact]
    public void A_silent_program_gets_a_hint_about_flushing()
    {
        Process run = Tool.Start($"{Run} --budget 9", Python("unflushed"));

        Assert.Contains("flush", run.StandardError.ReadLine());
        run.Signal("TERM");
        Assert.Equal(130, run.Finish().Status);
    }

    [Fact]
    public void An_interrupt_prints_the_result_and_leaves_no_child_and_no_false_failure()
    {
        Process run = Tool.Start($"{Run} --budget unlimited --journal", [Journal, .. Python("hang", Log, "40")]);
        run.AwaitError("hanging");
        run.Signal("TERM");
        Outcome outcome = run.Finish();

        Assert.Equal((130, "interrupted"), (outcome.Status, outcome.Json.Word("stopReason")));
        Assert.Equal((39, 0), (outcome.Json.Whole("evaluations"), outcome.Json.Whole("failures")));
        Assert.Equal(Tool.Run($"{Run} --budget 99", Python("plain")).Out,
            Tool.Run($"{Run} --budget 99 --journal", [Journal, .. Python("plain")]).Out);
        AssertEnded(Log);
    }

    [Fact]
    public void A_time_limit_needs_no_budget() =>
        Assert.Equal("time", Tool.Run($"{Run} --time-limit 0.05", Answering(@"1\n")).AssertDone().Json.Word("stopReason"));

    [Fact]
    public void Once_starts_the_program_for_each_point_with_its_values_as_arguments()
    {
        string[] program = Shell("""test "$1" = '{z} $(exit)' && printf '\n%s' "${0#y=}" """, "y={y}", "{z} $(exit)");

        JsonElement best = Tool.Run($"{Run} --budget 12 --once --workers 2", program).AssertDone().Json.GetProperty("best");

        Assert.Equal(best.Coordinates()[1], best.GetProperty("value").GetDouble());
        Tool.Run($"{Run} --budget 2 --once", Shell("echo 1; exit 1"))
            .AssertFailed("Every evaluation failed", "status 1 after printing '1'");
        Tool.Run($"{Run} --budget 2 --once", Shell("echo 1; echo done")).AssertFailed("'done' after its answer");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_run_killed_again_and_again_ends_as_the_unbroken_one(int workers)
    {
        const int Kills = 6, Budget = 6000;
        Repository.Program("sh");
        RandomSource random = new(workers);
        string line = $"{Run} --budget {Budget} --workers {workers} --journal";
        for (int kill = 0; kill < Kills; kill++)
        {
            string when = Text.Of(1 + random.Index(600 / workers / workers));
            Assert.Equal(128 + 9, Tool.Start(line, [Journal, .. Python("kill", Log, when)]).Finish().Status);
        }

        Outcome resumed = Tool.Run(line, [Journal, .. Python("kill", Log, "0")]).AssertDone();

        Assert.Equal(Tool.Run($"{Run} --budget {Budget}", Python("plain")).Out, resumed.Out);
        Assert.NotEmpty(resumed.Json.GetProperty("optima").EnumerateArray());

        // Only the evaluations under way at a kill, whose values were never told, are made again.
        Assert.InRange(File.ReadAllLines(Log).Length, Budget, Budget + (Kills * workers));
    }

    [Fact]
    public void A_full_disk_stops_the_run_and_leaves_a_journal_that_resumes()
    {
        // A limit on the size of files stands in for the disk. The runtime's own double mapping of code would hit it too.
        const string Limited = """trap '' XFSZ; ulimit -f 8; DOTNET_EnableWriteXorExecute=0 exec "$@" """;
        string[] arguments = [.. $"{Run} --budget 300 --journal".Split(' '), Journal, .. Python("plain")];

        Outcome full = Tool.StartProgram(Repository.Program("sh"), ["-c", Limited, "sh", Tool.Executable, .. arguments]).Finish();

        Assert.InRange(full.AssertFailed("Cannot write the journal").Json.Whole("evaluations"), 2, 299);
        Assert.EndsWith("}\n", File.ReadAllText(Journal));
        Assert.Equal(Tool.Run($"{Run} --budget 300", Python("plain")).Out, Tool.Run("", arguments).Out);
    }

    [Fact]
    public void A_decimal_comma_culture_prints_the_same()
    {
        string Under(CultureInfo culture)
        {
            CultureInfo.CurrentCulture = culture;
            return Tool.Run("run --minimize --var x=0.2:0.8 --var y=-0.8:-0.2 --seed -1 --budget 99 --timeout 99.5",
                Python("plain")).AssertDone().Out;
        }

        Assert.Equal(Under(CultureInfo.InvariantCulture), Under(CommaCulture));
    }

    [Fact]
    public void A_warm_start_reads_a_result_or_a_journal_and_matches_variables_by_name()
    {
        Outcome first = Tool.Run($"{Run} --budget 6000 --journal", [Journal, .. Python("plain")]).AssertDone();
        File.WriteAllText(Log, first.Out, Encoding.Unicode);
        foreach (string earlier in new[] { Log, Journal })
        {
            Outcome next = Tool.Run(
                "run --minimize --var y=-5:5 --var x=-5:5 --budget 1 --json --warm-start", [earlier, .. Answering(@"1\n")]);

            Assert.Equal(first.Json.GetProperty("optima")[0].Coordinates().Reverse(), next.Json.GetProperty("best").Coordinates());
            Tool.Run("run --minimize --var z=0:1 --budget 1 --warm-start", [earlier, .. Answering("")])
                .AssertRefused("no variable 'z'");
        }

        Tool.Run($"{Run} --budget 1 --warm-start", [_folder.Write("other", "[1]"), .. Answering("")])
            .AssertRefused("neither a journal nor");
    }

    [Fact]
    public void A_problem_file_equals_its_flags_and_flags_override_it()
    {
        string[] plain = Python("plain");
        string file = _folder.PathOf("problem.toml");
        File.WriteAllText(file, $$"""
            goal = "Minimize"
            budget = 2e2
            seed = 5
            algorithm = "mpso"
            set = { population = 20, inertia = 0.5 }
            guesses = [[1, 2]]
            journal = "run.journal"
            command = {{JsonSerializer.Serialize(plain[1..])}}
            variables = [{ name = "x", low = -5, high = 5, kind = "int" }, { name = "X", low = 0.1, high = 5, kind = "log" }]
            """.ReplaceLineEndings("\r\n"), Encoding.Unicode);
        const string Flags = "run --minimize --budget 200 --algorithm mpso --set population=20 --var x=-5:5:int";

        Assert.Equal(Tool.Run($"{Flags} --var X=0.1:5:log --seed 5 --set inertia=0.5 --guess 1,2", plain).AssertDone().Out,
            Tool.Run("run", file).Out);
        File.Move(Journal, Log);
        const string Overrides = "--var X=0:3 --seed 6 --set inertia=0.6 --guess 0,0";
        Assert.Equal(
            Tool.Run($"{Flags} {Overrides}", plain).AssertDone().Out, Tool.Run($"run --algorithm mpso {Overrides}", file).Out);
        Tool.Run("run --var z=0:1", file).AssertRefused("Unknown variable 'z'");
    }

    [Theory]
    [InlineData("budgte = 5", "Did you mean 'budget'?")]
    [InlineData("workers = 0", "'workers' must be from 1 to 1024, but is 0")]
    [InlineData("timeout = 0,5", "decimal point")]
    [InlineData("once = \"yes\"", "true or false")]
    [InlineData("guesses = [[7]]", "Guess 1 has 7 for 'x'")]
    [InlineData("set = { nonsense = 1 }", "'nonsense'")]
    public void A_mistake_in_a_problem_file_is_reported_with_its_line(string line, string part)
    {
        string file = _folder.Write("p.toml", $"goal = \"maximize\"\nvariables = [{{ name = \"x\", low = 0, high = 1 }}]\n{line}\n");

        Tool.Run("run --budget 5", [file, .. Answering("")]).AssertRefused("p.toml:3: ", part);
    }
}
