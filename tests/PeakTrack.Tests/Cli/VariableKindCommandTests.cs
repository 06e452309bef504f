using System.Text.Json;

namespace PeakTrack.Tests;

/// <summary>Steps, angles and choices in flags, files, requests and tables.</summary>
public sealed class VariableKindCommandTests : IDisposable
{
    private const string Serve =
        "serve --maximize --seed 1 --var x=0:10:step=0.1 --choice kind=oak,007,=a --var phase=0:360:wrap";
    private const string Ask = """{"op": "ask"}""", Optima = """{"op": "optima"}""";
    private const string Observe =
        """{"op": "observe", "point": {"x": 0.30000000000000004, "kind": "=a", "phase": -10}, "value": 2}""";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Flags_and_a_file_give_values_in_their_order_with_names_as_text()
    {
        string file = _folder.Write("problem.toml", """
            goal = "maximize"
            guesses = [[0.3, "007", 360]]
            variables = [
              { name = "x", low = 0, high = 10, step = 0.1 },
              { name = "kind", choices = ["oak", "007"] },
              { name = "phase", low = 0, high = 360, kind = "wrap", step = 5 },
            ]
            """);
        const string Point = """{"x":0.3,"kind":"007","phase":0}""";

        Assert.Contains(Point, Tool.RunWithInput(Ask, $"{Serve} --guess 0.3,007,360").AssertDone().Out);
        Assert.Contains(Point, Tool.RunWithInput(Ask, "serve", file).AssertDone().Out);
        Assert.Contains(Point, Tool.RunWithInput(Ask, "serve --choice=kind=007", file).AssertDone().Out);
    }

    [Fact]
    public void A_program_gets_names_and_multiples_on_its_line_and_in_a_template()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs a POSIX shell.");
        string template = _folder.Write("input.txt", "{kind} {x}\n");
        Outcome outcome = Tool.Run(
            "run --maximize --once --budget 1 --json --choice kind=oak,007 --var x=0:1:step=0.1 --guess 007,0.3 --template",
            template, "--", "sh", "-c", """read line; [ "$line" = "007 0.3" ] && [ "$(cat input.txt)" = "$line" ] && echo 5""");

        Assert.Equal(5, outcome.AssertDone().Json.GetProperty("best").GetProperty("value").GetDouble());
    }

    [Fact]
    public void Names_keep_their_meaning_in_a_resume_an_export_and_a_warm_start()
    {
        string journal = _folder.PathOf("run.journal"), reordered = Serve.Replace("oak,007,=a", "=a,oak");
        const string Point = """{"x":0.3,"kind":"=a","phase":350}""";
        string result = Tool.RunWithInput($"{Observe}\n{Optima}", $"{Serve} --journal", journal).AssertDone().Out.Split('\n')[1];
        Assert.Contains(Point, result);

        string wider = Serve.Replace("=a", "=a,pine").Replace("0:360", "-180:180");
        Outcome resumed = Tool.RunWithInput($"{Optima}\n{Observe.Replace("=a", "pine")}", $"{wider} --journal", journal);
        Assert.Contains(Point.Replace("350", "-10"), resumed.AssertDone().Out);
        Tool.Run($"{Serve} --journal", journal).AssertRefused("'kind'", "oak,007,=a,pine");

        string table = _folder.Write("table.csv", Tool.Run("export", journal).AssertDone().Out);
        Outcome imported = Tool.RunWithInput(Optima, $"{reordered} --data", table).AssertDone();
        Assert.Contains(Point, imported.Out);
        Assert.Contains("'pine'", imported.Error);
        Assert.All([journal, _folder.Write("result.json", result)], earlier =>
            Assert.Contains(Point, Tool.RunWithInput(Ask, $"{reordered} --warm-start", earlier).AssertDone().Out));
    }

    [Theory]
    [InlineData("\"oka\"", "Did you mean 'oak'")]
    [InlineData("1", "a name in quotes")]
    public void A_request_needs_a_known_name(string name, string cause)
    {
        JsonElement reply = Tool.RunWithInput(Observe.Replace("\"=a\"", name), Serve).Json;

        Assert.Contains(cause, reply.GetProperty("error").GetString());
    }

    [Theory]
    [InlineData("--choice", "kind=red oak,steel", "'red oak'")]
    [InlineData("--choice", "kind=oak,,steel", "empty name")]
    [InlineData("--choice", "kind=oak,oak", "twice")]
    [InlineData("--choice", "oak,steel", "NAME=")]
    [InlineData("--var", "x=0:1:step=0", "above 0")]
    [InlineData("--var", "x=0:1:step=0,1", "decimal point")]
    [InlineData("--var", "x=0:1:step", ":step=SIZE")]
    [InlineData("--var", "x=0:1:stp=1", ":step=SIZE")]
    [InlineData("--var", "x=0.1:0.2:step=1", "a multiple")]
    [InlineData("--var", "x=0:1:step=1e-300", "1e12 steps")]
    [InlineData("--var", "x=1:9:log:step=1", "log scale")]
    [InlineData("--var", "x=0:360:step=7:wrap", "divides")]
    public void A_bad_variable_is_refused(string flag, string value, string cause) =>
        Tool.Run("serve --maximize", flag, value).AssertRefused(cause);
}
