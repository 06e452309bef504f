using System.Diagnostics;
using System.Text;
using System.Text.Json;
using PeakTrack.Cli.Link;
using static PeakTrack.Tests.Programs;

namespace PeakTrack.Tests;

/// <summary>Programs that read an input file and print a log: {dir}, --template, --read and --keep-failed.</summary>
public sealed class SimulatorTests : IDisposable
{
    private const string Run = "run --minimize --var width=0:9 --algorithm mpso --seed 1 --json";
    private const string One = $"{Run} --once --budget 1 --guess 2.5";
    private const string Value = @"value = (\S+)", Endless = "^(a|aa)+$";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(65001, "", "\n")]
    [InlineData(65001, "\uFEFF", "\r\n")]
    [InlineData(1200, "\uFEFF", "\r\n")]
    [InlineData(1201, "", "\n")]
    [InlineData(12000, "\uFEFF", "\n")]
    [InlineData(28591, "", "\r")]
    public void A_copy_differs_from_its_template_only_in_the_placeholders(int codePage, string mark, string newline)
    {
        byte[] Saved(string width) => Encoding.GetEncoding(codePage).GetBytes(
            $"{mark}5 µm{newline}.param widths={width}\n{{widths}} {{2*widths}} {{}} {{\"a\": {{{width}}}}} ${{dir}} }}{{");
        string template = _folder.PathOf("in put.txt"), copy = _folder.PathOf("copy");
        File.WriteAllBytes(template, Saved("{width}"));

        Outcome outcome = Tool.Run(One, ["--template", template, .. Shell("cp \"$0\" \"$1\"; echo 1", "{dir}/in put.txt", copy)]);

        Assert.Equal("", outcome.AssertDone().Error);
        Assert.Equal(Saved("2.5"), File.ReadAllBytes(copy));
        Assert.Equal(Saved("{width}"), File.ReadAllBytes(template));
    }

    [Fact]
    public void A_template_in_an_unknown_code_page_takes_only_ascii()
    {
        File.WriteAllBytes(_folder.PathOf("in"), Encoding.Latin1.GetBytes("µ {x0}"));
        Template template = new(_folder.PathOf("in"));

        IOException failure =
            Assert.Throws<IOException>(() => template.Write(new(SearchSpace.Cube(1, 0, 1)), ["é"], _folder.Root));

        Assert.Contains("Save it as UTF-8", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Parallel_evaluations_have_fresh_folders_which_are_removed()
    {
        string list = _folder.PathOf("folders");
        string[] program =
            Shell("""test "$(ls "$0")" = in && touch "$0/out" && echo "$0" >>"$1" && cat "$0/in" """, "{dir}", list);

        JsonElement result =
            Tool.Run($"{Run} --once --budget 20 --workers 4", [.. Reading("value = {width}"), .. program]).AssertDone().Json;

        Assert.Equal(0, result.GetProperty("failures").GetInt32());
        Assert.Equal(result.GetProperty("best").Coordinates()[0], BestValue(result));
        Assert.Equal(20, File.ReadLines(list).Distinct().Count());
        Assert.DoesNotContain(File.ReadLines(list), folder => Directory.Exists(Path.GetDirectoryName(folder)));
    }

    [Fact]
    public void A_problem_file_has_its_templates_beside_it_and_a_command_without_dir_runs_among_the_copies()
    {
        Repository.Program("cat");
        _folder.Write("a", "value = 7\nvalue = {width}\n");
        _folder.Write("b", "slack -1.5D+00");
        string file = _folder.Write("p.toml", """
            command = ["cat", "a", "b"]
            template = ["a", "b"]
            read = ['value = (\S+)', 'slack (\S+)']
            keep-failed = true
            """);

        Assert.Equal(2.5, BestValue(Tool.Run(One, file).AssertDone().Json));
        Assert.Equal(-1.5, BestValue(Tool.Run(One, file, "--read", @"slack (\S+)").AssertDone().Json));
        JsonElement infeasible = Tool.Run(One, file, "--read", @"slack (\S+)", "--read", Value).AssertDone().Json;
        Assert.Equal(JsonValueKind.Null, infeasible.GetProperty("best").ValueKind);
    }

    [Theory]
    [InlineData("echo diverged; exit 3", "status 3")]
    [InlineData("echo diverged", "nothing that matches")]
    [InlineData("echo diverged value = nan", "not a finite number")]
    public void Only_failed_folders_are_kept_and_only_on_request(string failure, string cause)
    {
        string list = _folder.PathOf("folders");
        string[] arguments = [.. Reading("value = {width}"),
            .. Shell($"echo \"$0\" >>\"$1\"; if [ {{width}} = 3 ]; then {failure}; else cat \"$0/in\"; fi", "{dir}", list)];
        const string Three = $"{Run} --once --budget 3 --guess 2 --guess 3 --guess 4";

        Tool.Run(Three, arguments).AssertDone();
        Outcome outcome = Tool.Run($"{Three} --keep-failed", arguments).AssertDone();

        string kept = Assert.Single(File.ReadLines(list), Directory.Exists), root = Path.GetDirectoryName(kept)!;
        string input = File.ReadAllText(Path.Combine(kept, "in"));
        string note = File.ReadAllText(Path.Combine(kept, EvaluationFolders.Note));
        Directory.Delete(root, recursive: true);
        Assert.Equal("value = 3", input);
        Assert.Matches($"^At width=3: .*{cause}.*\n\ndiverged", note);
        Assert.Contains($"1 failed evaluation in '{root}'", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void An_interrupted_evaluation_leaves_no_folder()
    {
        string list = _folder.PathOf("folders");
        Process run = Tool.Start(
            $"{One} --keep-failed", Shell("echo \"$0\" >\"$1\"; echo ready >&2; exec sleep 600", "{dir}", list, "{width}"));
        run.AwaitError("ready");

        run.Signal("TERM");

        Assert.Equal(130, run.Finish().Status);
        Assert.False(Directory.Exists(Path.GetDirectoryName(File.ReadAllText(list))));
    }

    [Theory]
    [InlineData("seq 1000; echo singular matrix", Value, "nothing that matches --read", "| 1000 | singular matrix'")]
    [InlineData("true", Value, "nothing that matches --read", "is empty")]
    [InlineData("echo value = 1; echo no licence; exit 2", Value, "status 2", "no licence'")]
    [InlineData("echo value = 1; echo value = 1,5", Value, "'1,5', which is not a number", "ends with")]
    [InlineData("echo value = 1.5e-9", "value = ([0-9.]+)", "only '1.5'", "'1.5e-9'")]
    public void A_log_without_the_number_fails_with_its_end_quoted(string script, string pattern, string cause, string end)
    {
        Outcome outcome = Tool.Run(One, ["--read", pattern, .. Shell(script, "{width}")]);

        Assert.Equal(1, outcome.Status);
        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
        Assert.Contains(end, outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(@"loss (?<loss>\S+) at step (\d+)", "2.5")]
    [InlineData(@"loss (\S+) at step (?'step'\d+)", "2.5")]
    [InlineData(@"[(]\((?#a(b)(?:x)?\)\) (?<=\) )loss (?<loss>\S+) at step (\d+)", "2.5")]
    [InlineData(@"(?=.*step (?<step>\d+))loss (\S+)", "70")]
    [InlineData(@"gain (\S+)|loss (?<loss>\S+) at step (\d+)", "2.5")]
    public void The_first_group_as_written_is_read(string pattern, string word) =>
        Assert.Equal(
            word, new Pattern(pattern).FindLast("(()) loss 2.5 at step 70", TestContext.Current.CancellationToken)?.Word);

    [Fact]
    public void A_slow_pattern_obeys_the_timeout()
    {
        Outcome outcome =
            Tool.Run($"{One} --timeout 2", ["--read", Endless, .. Shell($"echo {new string('a', 60)}!", "{width}")]);

        Assert.Contains("was still searching", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(1, outcome.Json.GetProperty("failures").GetInt32());
    }

    [Fact]
    public void A_slow_pattern_obeys_an_interrupt()
    {
        // The last word comes from a child that has let go of the output, when the search has begun.
        string script = $"echo {new string('a', 60)}!; (sleep 0.5; echo searching >&2) >/dev/null &";
        Process run = Tool.Start(One, ["--read", Endless, .. Shell(script, "{width}")]);
        run.AwaitError("searching");

        run.Signal("TERM");

        Assert.Equal(130, run.Finish().Status);
    }

    [Fact]
    public void A_log_may_be_longer_than_an_answer() => Assert.Equal(2.5, BestValue(
        Tool.Run(One, ["--read", Value, .. Shell("echo value = {width}; seq 500000")]).AssertDone().Json));

    [Theory]
    [InlineData(65001, "\r\n")]
    [InlineData(65001, "\r")]
    [InlineData(1200, "\r\n")]
    public void A_match_of_several_lines_is_found_wherever_the_output_is_cut(int codePage, string newline)
    {
        const int FirstSearch = 1 << 20;
        byte[] match = Encoding.GetEncoding(codePage).GetBytes($"{newline}total{newline}12.75{newline}");
        for (int before = 1; before < 14; before += 2)
        {
            ProgramLog log = new([new Pattern(@"^total\n(\S+)$")]);
            log.Add(Encoding.ASCII.GetBytes(new string('.', FirstSearch - before)));
            Array.ForEach(match, one => log.Add([one]));
            log.Add(Encoding.ASCII.GetBytes(new string('.', 2 * FirstSearch)));

            Assert.Equal(12.75, log.Read("it", []).Value);
            Assert.InRange(log.End.Length, 1, FirstSearch);
        }
    }

    [Theory]
    [InlineData("a\r\nw = {widht}", "in:2 is no placeholder, and stays as it is. Did you mean '{width}'?")]
    [InlineData("widht = {widht}", "'{widht}'")]
    [InlineData("{ width }", "'{ width }'")]
    [InlineData("{R1}", "Write '{width}'")]
    public void A_variable_that_no_template_has_is_refused(string template, string advice) =>
        Tool.Run(One, [.. Reading(template), .. Shell("exit 1")]).AssertRefused("'width' appears in no template", advice);

    [Theory]
    [InlineData("{width} {Widht}", "'{Widht}' in the command")]
    [InlineData("{width} {dri}", "Did you mean '{dir}'?")]
    [InlineData("{dir}", "has '{width}'")]
    public void A_doubtful_argument_gets_a_warning(string argument, string warning) =>
        Assert.Contains(warning, Tool.Run(One, Shell("echo 1", argument)).AssertDone().Error, StringComparison.Ordinal);

    [Fact]
    public void A_variable_named_dir_keeps_its_placeholder() => Assert.Equal(4, BestValue(
        Tool.Run("run --minimize --var dir=4:5 --guess 4 --budget 1 --once --json", Shell("echo {dir}")).AssertDone().Json));

    [Theory]
    [InlineData("--read (.)", "--read needs --once")]
    [InlineData("--keep-failed", "--keep-failed needs --once")]
    [InlineData("--template IN", "--template needs --once")]
    [InlineData("--once --read value", "has no group")]
    [InlineData("--once --read (a", "not a regular expression")]
    [InlineData("--once --read (.) --constraints 1", "--constraints is 1")]
    [InlineData("--once --template missing.cir", "no file 'missing.cir'")]
    [InlineData("--once --template IN --template IN", "Two templates are named 'in'")]
    [InlineData("--once --template IN --events IN", "a template")]
    public void Bad_options_are_refused(string options, string cause)
    {
        string template = _folder.Write("in", "{width}");

        Tool.Run($"{Run} --budget 1", [.. options.Split(' ').Select(word => word == "IN" ? template : word), .. Shell("echo 1")])
            .AssertRefused(cause);
    }

    [Fact]
    public void Each_worker_learns_its_number()
    {
        // Nobody answers before all three have started.
        string[] program = Shell("""
            cd "$0"; touch "$PEAKTRACK_WORKER"
            until [ $(ls | wc -l) = 3 ]; do sleep 0.05; done
            while read line; do echo 1; done
            """, _folder.Root);

        Tool.Run($"{Run} --budget 6 --workers 3 --timeout 60", program).AssertDone();

        Assert.Equal(["0", "1", "2"], Directory.GetFiles(_folder.Root).Select(Path.GetFileName).Order());
    }

    private static double BestValue(JsonElement result) => result.GetProperty("best").GetProperty("value").GetDouble();

    private string[] Reading(string template) => ["--template", _folder.Write("in", template), "--read", Value];
}
