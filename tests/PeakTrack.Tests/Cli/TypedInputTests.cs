using PeakTrack.Cli.Problems;
using static PeakTrack.Tests.Programs;

namespace PeakTrack.Tests;

/// <summary>Flags and files as people really type and save them.</summary>
public sealed class TypedInputTests : IDisposable
{
    private const string Serve = "serve --minimize --var x=0:2";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("--var", "x=0:1,y=0:1", "Give each its own --var")]
    [InlineData("--var", "x=0:2 y=0:2", "Give each its own --var")]
    [InlineData("--var", "x=0:2:int;y=0:2", "Give each its own --var")]
    [InlineData("--journal", "--json", "--journal needs FILE behind it, but is followed by '--json'")]
    [InlineData("--events", "--json", "--events needs FILE behind it")]
    [InlineData("--seed", "--once", "--seed needs N behind it")]
    [InlineData("--events", "", "--events needs a file, but its name is empty")]
    [InlineData("--events", "no/such/file", "Its folder does not exist")]
    [InlineData("--timeout", "5 weeks", "such as 500ms")]
    [InlineData("--timeout", "1:30", "such as 500ms")]
    [InlineData("--timeout", "1h30", "such as 500ms")]
    [InlineData("--timeout", "1,5h", "decimal point")]
    [InlineData("--workers", "1__0", "whole number, but is '1__0'")]
    public void A_slip_is_refused_with_its_cause(string flag, string value, string cause) =>
        Tool.Run("run --minimize --var z=0:1 --budget 1", flag, value, "--", "sh").AssertRefused(cause);

    [Theory]
    [InlineData("90", 90)]
    [InlineData("1e3", 1000)]
    [InlineData("250ms", 0.25)]
    [InlineData("30s", 30)]
    [InlineData("5m", 300)]
    [InlineData("1.5 Hours", 5400)]
    [InlineData("1h 30min", 5400)]
    [InlineData("2d", 172_800)]
    public void A_time_may_have_units(string text, double seconds) =>
        Assert.Equal(seconds, Duration.Read(text, "It").TotalSeconds);

    [Fact]
    public void Units_and_underscores_reach_the_run() => Assert.Equal(1000, Tool.Run(
        $"run {Square} --json --budget 1_000 --time-limit 5m --timeout 90s", Answering(@"1\n"))
        .AssertDone().Json.Whole("evaluations"));

    [Theory]
    [InlineData(" \n", "w.json: ", "It is empty.")]
    [InlineData("{\"optima\": [\n{\"point\": {\"x\": 1}},\n]}", "w.json:3: ", "Remove the comma before the ']' in column 1.")]
    [InlineData("""{"optima": [""", "w.json:1: ", "It ends too early.")]
    [InlineData("id\tvalue", "w.json:1: ", "Cannot read 'id")]
    [InlineData("[1]", "w.json: ", "It has no list 'optima'.")]
    [InlineData("""{"optima": [{"point": {"\ud800": 1}}]}""", "w.json: ", "escape")]
    [InlineData("""{"optima": [{"point": [1]}]}""", "w.json: Optimum 1", "needs a 'point'")]
    [InlineData("""{"optima": [{"point": {"x": "a"}}]}""", "w.json: Optimum 1", "a finite number for 'x'")]
    [InlineData("""{"optima": [{"id": 1.5, "point": {"x": 1}}]}""", "w.json: Optimum 1", "its id, but has '1.5'")]
    public void A_bad_warm_start_gets_its_place_and_its_cause(string text, string place, string cause) =>
        Tool.Run($"{Serve} --warm-start", _folder.Write("w.json", text)).AssertRefused(place, cause);

    [Fact]
    public void An_id_may_be_saved_with_a_decimal_point()
    {
        string path = _folder.Write("w.json", """{"optima": [{"id": 7.0, "point": {"x": 1}}]}""");

        Assert.Equal(7, Assert.Single(EarlierResult.Read(path, new SearchSpace(new Variable("x", 0, 2))).Optima).Id);
    }

    [Fact]
    public void Deep_nesting_and_an_empty_path_get_their_lines()
    {
        string deep = $"# note\nseed = 1\nguesses = {new string('[', 99)}{new string(']', 99)}\nbudget = 1\n";

        Tool.Run(Serve, _folder.Write("p.toml", deep)).AssertRefused("p.toml:3: Lists or tables are nested too deeply");
        Tool.Run(Serve, _folder.Write("p.toml", "\njournal = ''")).AssertRefused("p.toml:2: 'journal' needs a file");
    }

    [Theory]
    [InlineData("-1e20:1e20", true)]
    [InlineData("0:1e15", true)]
    [InlineData("-1e9:1e9", false)]
    [InlineData("1e19:1e20", false)]
    [InlineData("1:1e20:log", false)]
    public void A_range_that_hides_everyday_values_gets_a_warning(string range, bool warns) => Assert.Equal(
        warns, Tool.Run($"serve --minimize --var x={range}").AssertDone().Error.Contains("too wide", StringComparison.Ordinal));
}
