using System.Text.Json;

namespace PeakTrack.Tests;

public sealed class NamedReadingsTests : IDisposable
{
    private const string Serve = "serve --maximize --var x=0:1 --seed 1 --guess 0.5 --journal", Ask = """{"op":"ask"}""";

    private readonly TempFolder _folder = new();

    private string Journal => _folder.PathOf("run.journal");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Readings_are_exported_under_names_that_data_passes_over()
    {
        string[] requests =
        [
            Ask,
            """{"op":"tell","trial":1,"value":2,"readings":{"nox":41,"x":7,"Time (ms)":3,"sigma":9}}""",
            """{"op":"observe","point":{"x":0.25},"value":1,"readings":{"=co, raw":"1e-3","nox":null}}""",
        ];
        Tool.RunWithInput(string.Join('\n', requests), Serve, Journal).AssertDone();
        string table = Tool.Run("export", Journal).AssertDone().Out;

        Assert.Equal(
            """
            evaluation,changes,trial,x,value,status,cause,source,nox,reading_x,reading_Time (ms),reading_sigma,"'=co, raw"
            1,0,1,0.5,2,ok,,trial,41,7,3,9,
            ,0,,0.25,1,ok,,observed,,,,,0.001

            """,
            table);
        Outcome again = Tool.RunWithInput(
            """{"op":"optima"}""", "serve --maximize --var x=0:1 --data", _folder.Write("table.csv", table)).AssertDone();
        Assert.Equal(("", 2), (again.Error, again.Json.GetProperty("best").GetProperty("value").GetDouble()));
    }

    [Theory]
    [InlineData("[41]", "'readings' must be an object")]
    [InlineData("""{"nox":"41 ppm"}""", "'nox' must be a number")]
    [InlineData("""{" ":41}""", "needs a name")]
    public void Bad_readings_are_refused_and_the_trial_stays_open(string readings, string cause)
    {
        const string Tell = """{"op":"tell","trial":1,"value":2""";
        JsonElement[] replies = [.. Tool.RunWithInput($"{Ask}\n{Tell},\"readings\":{readings}}}\n{Tell}}}", Serve, Journal)
            .Out.Trim().Split('\n').Select(reply => JsonElement.Parse(reply))];

        Assert.Contains(cause, replies[1].GetProperty("error").GetString(), StringComparison.Ordinal);
        Assert.Equal(1, replies[2].GetProperty("evaluations").GetInt32());
    }

    [Fact]
    public void Readings_alter_neither_a_run_nor_its_resume()
    {
        SearchSpace line = SearchSpace.Cube(1, 0, 1);
        Dictionary<string, double> readings = new() { ["nox"] = 41, ["half a pair \ud800"] = double.PositiveInfinity };
        TrackerOptions options = new() { Seed = 1, Budget = 300, Data = [new Observation([0.1], -1) { Readings = readings }] };
        TrackerResult Run(TrackerOptions chosen, Dictionary<string, double> told) =>
            Tracker.Maximize(x => new Evaluation(Math.Sin(9 * x[0])) { Readings = told }, line, chosen, CancellationToken.None);

        Run(options with { Budget = 100, Journal = Journal }, readings);
        TrackerResult resumed = Run(options with { Journal = Journal }, readings), plain = Run(options, []);

        Assert.Equal((plain.Best, 1, 0), (resumed.Best, resumed.Observations, resumed.Restarts));
        Assert.Equal(301, Tool.Run("export", Journal).Out.Split(",41,Infinity").Length - 1);
    }
}
