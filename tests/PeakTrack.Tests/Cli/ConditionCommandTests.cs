using System.Text.Json;
using PeakTrack.Cli.Output;
using PeakTrack.Journal;
using PeakTrack.Lab;
using PeakTrack.Lab.Files;
using PeakTrack.Lab.Reports;

namespace PeakTrack.Tests;

public sealed class ConditionCommandTests : IDisposable
{
    private const string Problem = "--maximize --var x=0:1 --seed 1 --context load=0:1 --context fuel=gas,oil";
    private const string FirstAsk = """{"op":"ask","context":{"load":0.5,"fuel":"gas"}}""";

    private readonly TempFolder _folder = new();

    private string Journal => _folder.PathOf("run.journal");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("--context load", "NAME=LOW:HIGH")]
    [InlineData("--context load=0-1", "'load=0-1'")]
    [InlineData("--context load=0,5:1,5", "decimal point")]
    [InlineData("--context load=1:0", "low bound first")]
    [InlineData("--context load=0:1:log", "above 0")]
    [InlineData("--context load=0:9:int", "kind of condition 'int'")]
    [InlineData("--context fuel=gas,gas", "twice")]
    [InlineData("--context x=0:1", "'x' has the name of")]
    [InlineData("--context a=0:1 --algorithm mpso", "'mpso' cannot use conditions")]
    [InlineData("--cycle daily", "'daily'")]
    public void A_bad_flag_is_refused(string flags, string part) => Tool.Run($"serve --maximize --var x=0:1 {flags}").AssertRefused(part);

    [Theory]
    [InlineData("""context = ["load=0:1", "fuel=gas,oil"]""")]
    [InlineData("""context = [{ name = "load", low = 0, high = 1 }, { name = "fuel", choices = ["gas", "oil"] }]""")]
    public void A_problem_file_gives_the_run_that_the_flags_give(string line)
    {
        Tool.Run($"serve {Problem} --cycle 86400 --journal", Journal).AssertDone();

        Tool.Run("serve --maximize --var x=0:1", _folder.Write("p.toml", $"{line}\ncycle = \"24h\""), "--journal", Journal).AssertDone();
    }

    [Theory]
    [InlineData("""{"op":"ask"}""", "needs a 'context' with 'load', 'fuel'")]
    [InlineData("""{"op":"ask","context":{}}""", "needs a 'context'")]
    [InlineData("""{"op":"ask","context":{"laod":1}}""", "Did you mean 'load'?")]
    [InlineData("""{"op":"ask","context":[1]}""", "a member for each condition")]
    [InlineData("""{"op":"ask","context":{"fuel":"coal"}}""", "'coal'")]
    [InlineData("""{"op":"ask","context":{"load":"0,5"}}""", "decimal point")]
    [InlineData("""{"op":"predict","point":{"x":0.5}}""", "too few values")]
    [InlineData("""{"op":"predict","point":{"x":2}}""", "from 0 to 1")]
    public void A_bad_request_is_refused_and_the_run_goes_on(string request, string part)
    {
        JsonElement[] replies = Replies(Tool.RunWithInput($"{request}\n{FirstAsk}", $"serve {Problem}"));

        Assert.Contains(part, replies[0].GetProperty("error").GetString());
        Assert.Equal(1, replies[1].GetProperty("trials")[0].GetProperty("trial").GetInt32());
    }

    [Fact]
    public void No_reading_stops_a_live_run_and_each_condition_warns_once()
    {
        string[] loads = ["0.5", "null", "NaN", "-Infinity", "1e300", "1e999", "\"ERR\"", "\"\"", "true"];
        IEnumerable<string> requests = loads.Select((load, i) => $$$"""
            {"op":"ask","context":{"load":{{{load}}},"fuel":"coal"}}
            {"op":"tell","trial":{{{i + 1}}},"value":1,"context":{"load":{{{load}}} }}
            {"op":"optima"}
            """);

        Outcome outcome = Tool.RunWithInput(string.Join('\n', requests), $"serve {Problem} --live --guess 0.5 --journal", Journal);

        Assert.DoesNotContain("error", outcome.Out);
        Assert.Equal(loads.Length, Replies(outcome)[^1].GetProperty("evaluations").GetInt32());
        Assert.Equal(2, outcome.Error.Split("count as missing").Length - 1);
        Assert.Contains("Resumed after 9", Tool.Run($"serve {Problem} --live --guess 0.5 --journal", Journal).Error);
    }

    [Fact]
    public void Answers_of_run_reach_the_export_which_data_reads_back()
    {
        const string Flags = $"{Problem} --constraints 1 --live";
        Run($"{Flags} --budget 6", "1 -1 0.25 gas", "2 -1 nan oil changed", "nan", "4 -1 7 coal", "5 -1", "6 -1 0.5 oil").AssertDone();
        string table = Tool.Run("export", Journal).AssertDone().Out, second = _folder.PathOf("second.journal");
        Tool.Run($"serve {Flags} --data", _folder.Write("t.csv", table), "--journal", second).AssertDone();
        static IEnumerable<string> Cells(string csv) => csv.TrimEnd().Split('\n').Select(row => string.Join(' ', row.Split(',')[4..7]));

        Assert.Equal(["load fuel value", "0.25 gas 1", " oil 2", "  ", "7  4", "  5", "0.5 oil 6"], Cells(table));
        Assert.Equal(Cells(table), Cells(Tool.Run("export", second).Out));
        Outcome again = Tool.RunWithInput("""{"op":"optima"}""", $"serve {Flags} --data", _folder.PathOf("t.csv"), "--journal", second);
        Assert.Equal(6, again.Json.GetProperty("observations").GetInt32());
        Assert.Equal("""{"load":0.5,"fuel":"oil"}""", again.Json.GetProperty("context").GetRawText());
    }

    [Theory]
    [InlineData("--live", "1", "1 word where 3 should be")]
    [InlineData("--live", "1 0.5 gas 7", "4 words where 3 should be")]
    [InlineData("", "1 0.5 coal", "'coal'")]
    public void A_first_answer_that_does_not_fit_fails_the_run(string flags, string answer, string part)
    {
        Outcome outcome = Run($"{Problem} {flags} --budget 1", answer);

        Assert.Equal(ExitStatus.Failed, outcome.Status);
        Assert.Contains(part, outcome.Error);
    }

    [Fact]
    public void The_last_patterns_read_the_conditions()
    {
        string[] command = ["--", Repository.Program("sh"), "-c", "echo v=1 c=-1 l=0.25 f=oil x={x}"];
        const string Line = $@"run {Problem} --budget 1 --once --json --read v=(\S+) --read";

        JsonElement result = Tool.Run($@"{Line} c=(\S+) --read l=(\S+) --read f=(\S+)", command).AssertDone().Json;

        Assert.Equal("""{"load":0.25,"fuel":"oil"}""", result.GetProperty("context").GetRawText());
        Tool.Run($@"{Line} l=(\S+)", command).AssertRefused("--read is missing for 1 condition");
    }

    [Fact]
    public void A_grid_has_round_levels_over_the_range_and_what_was_met_but_not_over_wild_readings()
    {
        double[][] met = [.. Enumerable.Range(0, 50).Select(i => new[] { 0.3 + (0.02 * i) }), [-9999], [double.NaN]];

        Assert.Equal(
            Enumerable.Range(0, 14).Select(k => k / 10.0), new ScheduleGrid([new("load", 0, 1)], met).Rows().Select(row => row[0]));
        Assert.Equal(
            [1, 2.15, 4.64, 10, 21.5, 46.4, 100],
            new ScheduleGrid([new("wind", 1, 100, VariableKind.Log), Variable.Angle("from", 0, 360)], []).Rows()
                .Select(row => row[0]).Distinct());
    }

    [Fact]
    public void A_grid_of_many_conditions_keeps_to_those_that_were_met()
    {
        Random random = new(1);
        Variable[] conditions = [.. SearchSpace.Cube(16, 0, 1).Variables];
        double[][] met = [.. Enumerable.Range(0, 1000).Select(_ => conditions.Select(_ => random.NextDouble()).ToArray())];
        Array.ForEach(met, reading => reading[1] = reading[0]);

        double[][] rows = [.. new ScheduleGrid(conditions, met).Rows()];

        Assert.Equal(100, rows.Length);
        Assert.All(rows, row => Assert.Equal(row[0], row[1]));
        Assert.Equal([0, 0.25, 0.5, 0.75, 1], rows.Select(row => row[0]).Distinct());
    }

    [Fact]
    public void A_schedule_needs_conditions()
    {
        Tool.Run("serve --maximize --var x=0:1 --journal", Journal).AssertDone();

        Tool.Run("export --schedule", Journal).AssertRefused("--context or --cycle");
    }

    [Fact]
    public void The_sample_with_conditions_opens_whole_and_goes_on()
    {
        File.Copy(Repository.PathOf("tests/PeakTrack.Tests/Core/Fixtures/version3-context.journal"), Journal);
        using (JournalReader reader = RecordedRuns.OpenJournal(Journal))
        {
            JournalRecord[] records = [.. reader.Records()];
            Assert.Single(records.OfType<ImportedRecord>());
            Assert.Contains(records, record => record is ContextRecord { Context: [double.NaN, 1] });
            Assert.Equal(14, records.OfType<ReadingRecord>().Count(record => record.Reading.Context is [_, _]));
        }

        JsonElement[] replies = Replies(
            Tool.RunWithInput("{\"op\":\"optima\"}\n{\"op\":\"ask\"}", $"serve {Problem} --cycle 24h --journal", Journal));

        Assert.Equal("""{"load":0.9,"fuel":"oil"}""", replies[0].GetProperty("context").GetRawText());
        Assert.Equal(13, replies[1].GetProperty("trials")[0].GetProperty("trial").GetInt32());
    }

    [Fact]
    public void The_options_of_plants_choose_what_is_told_and_leave_the_machine_alone()
    {
        static (string Told, double Best) Look(Plants plants)
        {
            var plant = (ConstrainedLandscape)(plants with { Problem = PlantProblem.Reactor }).CreateLandscape(new(1));
            return (string.Join(' ', plant.Conditions.Zip(plant.ReadConditions(), (c, _) => c.Name)), plant.OptimumValue);
        }

        (string told, double best) = Look(new());

        Assert.Equal("", told);
        Assert.Equal(("feed noise1 noise2", best), Look(new() { Context = true, NoiseConditions = 2 }));
        Assert.Equal(("noise1", best), Look(new() { Context = true, NoiseConditions = 1, Withhold = true }));
        Tool.Run("bench plants --problem sieve --withhold").AssertRefused("needs the option 'context'");
        Tool.Run("bench plants --problem sieve --context --algorithm spsa").AssertRefused("'spsa' cannot use conditions");
    }

    private static JsonElement[] Replies(Outcome outcome) =>
        [.. outcome.AssertDone().Out.TrimEnd().Split('\n').Select(line => JsonElement.Parse(line))];

    private Outcome Run(string flags, params string[] answers) => Tool.Run(
        $"run {flags} --journal", Journal, "--", Repository.Program("sh"), "-c",
        string.Concat(answers.Select(answer => $"read x; echo {answer}; ")));
}
