using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using static PeakTrack.Tests.Programs;

namespace PeakTrack.Tests;

/// <summary>Observations, applied points, times and imported data in <c>serve</c>, <c>run</c> and <c>export</c>.</summary>
public sealed class ObservationCommandTests : IDisposable
{
    private const string Ask = """{"op":"ask"}""", Optima = """{"op":"optima"}""";

    private readonly TempFolder _folder = new();

    private string Journal => _folder.PathOf("run.journal");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void An_observation_can_be_best_and_costs_nothing()
    {
        string[] replies = Lines(Serve(
            $"{Square} --budget 1",
            """{"op":"observe","point":{"y":2,"x":1},"value":-3}""",
            """{"op":"observe","point":{"x":9,"y":2},"value":-4}""",
            Optima));

        Assert.Equal("""{"evaluations":0,"finished":false,"events":[],"used":true}""", replies[0]);
        Assert.Equal("""{"evaluations":0,"finished":false,"events":[],"used":false}""", replies[1]);
        Assert.Contains("""{"x":1,"y":2},"value":-3}""", replies[2]);
        Assert.Equal(2, JsonElement.Parse(replies[2]).Whole("observations"));
    }

    [Theory]
    [InlineData("""{"op":"observe","value":1}""", "needs the member 'point'")]
    [InlineData("""{"op":"observe","point":[1,2],"value":1}""", "must be an object")]
    [InlineData("""{"op":"observe","point":{"x":1},"value":1}""", "has no 'y'")]
    [InlineData("""{"op":"observe","point":{"x":1,"yy":1},"value":1}""", "Unknown variable 'yy'")]
    [InlineData("""{"op":"observe","point":{"x":1,"y":1},"value":1,"constraints":[1]}""", "constraint")]
    [InlineData("""{"op":"tell","trial":1,"value":1,"point":{"x":NaN,"y":1}}""", "'x' must be a finite number")]
    [InlineData("""{"op":"tell","trial":1,"value":1,"time":"noon"}""", "'time' must be a finite number")]
    [InlineData("""{"op":"ask","time":Infinity}""", "'time' must be a finite number")]
    public void A_bad_point_or_time_is_refused_and_the_trial_stays_open(string line, string part)
    {
        string[] replies = Lines(Serve(Square, Ask, line, """{"op":"tell","trial":1,"value":1}"""));

        Assert.Contains(part, JsonElement.Parse(replies[1]).Word("error"));
        Assert.Equal(1, JsonElement.Parse(replies[2]).Whole("evaluations"));
    }

    [Fact]
    public void Export_shows_times_sources_and_applied_points()
    {
        _folder.Write("d.csv", "x,y,value,constraint1,time\n0,0,9,1,0.5\n7,0,,,\n");
        Serve(
            $"{Square} --constraints 1 --guess 1,2 --data {_folder.PathOf("d.csv")}",
            """{"op":"ask","time":1}""",
            """{"op":"tell","trial":1,"value":5,"constraints":[0],"point":{"x":1.25,"y":2},"time":2}""",
            """{"op":"observe","point":{"x":3,"y":4},"value":6,"constraints":-1,"time":3}""");

        Assert.Equal(
        [
            "evaluation,changes,trial,x,y,value,constraint1,status,cause,time,source,asked_x,asked_y",
            ",0,,0,0,9,1,infeasible,,0.5,imported,,",
            ",0,,7,0,,,failed,,,imported,,",
            "1,0,1,1.25,2,5,0,ok,,2,trial,1,2",
            ",0,,3,4,6,-1,ok,,3,observed,,",
        ], Lines(Export()));
    }

    [Theory]
    [InlineData("value", "value_", "")]
    [InlineData("time", "Time", ""","time":7""")]
    [InlineData("time", "trial", "")]
    [InlineData("=a,b", "'=c", ""","time":7""")]
    [InlineData("x", "X", "")]
    [InlineData("source", "constraint1", ""","time":7""")]
    public void Data_reads_back_what_export_writes(string first, string second, string time)
    {
        string problem = $"--minimize --var {first}=0:9 --var {second}=0:9 --constraints 1";
        string Observe(string rest) => $$"""{"op":"observe","point":{"{{first}}":1.125,"{{second}}":2},{{rest}}{{time}}}""";
        Serve(problem, Observe("\"value\":3,\"constraints\":-Infinity"), Observe("\"value\":NaN"));
        string table = Export().Out;
        File.Delete(Journal);

        Assert.Equal("", Serve($"{problem} --data {_folder.Write("d.csv", table)}").Error);
        Assert.Equal(table.Replace("observed", "imported", StringComparison.Ordinal), Export().Out);
    }

    [Fact]
    public void A_problem_file_names_its_data_and_its_clock()
    {
        _folder.Write("d.csv", "x;value\n0,5;-1\n2;0\n");
        string file = _folder.Write("p.toml", """
            goal = "minimize"
            variables = [{ name = "x", low = 0, high = 1 }]
            data = "d.csv"
            clock = "wall"
            journal = "run.journal"
            """);
        long before = DateTimeOffset.UtcNow.ToUnixTimeSeconds();

        Outcome outcome = Tool.Run($"run {file} --budget 1 --seed 1", Answering(@"1\n")).AssertDone();

        Assert.Contains("1 evaluation (0 failed), 2 observations, ", outcome.Out);
        Assert.Contains("1 of 2 rows is outside the bounds", outcome.Error);
        double time = double.Parse(Lines(Export())[^1].Split(',')[^2], CultureInfo.InvariantCulture);
        Assert.InRange(time, before, DateTimeOffset.UtcNow.ToUnixTimeSeconds() + 1);
    }

    [Fact]
    public void Bad_data_and_clocks_are_refused_before_anything_is_written()
    {
        string table = _folder.Write("d.csv", "x,y,value\n1,1,1\n");
        Tool.Run($"serve {Square} --clock sun").AssertRefused("Unknown clock 'sun'", "wall");
        Tool.Run($"serve {Square} --journal {Journal} --data {table}x").AssertRefused("d.csvx", "no such file");
        Tool.Run($"serve {Square} --journal {Journal} --data {table} --constraints 1").AssertRefused("d.csv:1", "'constraint1'");
        Tool.Run($"run {Square} --budget 1 --data {table} --events {table} -- true").AssertRefused("the data");
        Assert.False(File.Exists(Journal));
        Serve(Square);
        Tool.Run($"serve {Square} --data {Journal}").AssertRefused("is a journal", "export");
    }

    [Fact]
    public void A_journal_goes_on_with_changed_bounds_and_says_so_once()
    {
        Serve(Square, Ask, """{"op":"tell","trial":1,"value":1}""");
        string wider = Square.Replace("x=-5:5", "x=-9:9", StringComparison.Ordinal);

        Outcome outcome = Serve(wider, Ask, """{"op":"tell","trial":2,"value":1}""");

        Assert.Contains("The bounds have changed", Assert.Single(outcome.Error.TrimEnd().Split('\n')));
        Assert.Equal(2, JsonElement.Parse(Lines(outcome)[1]).Whole("evaluations"));
        Assert.DoesNotContain("bounds", Serve(wider).Error);
    }

    [Theory]
    [InlineData("adaptive")]
    [InlineData("mpso")]
    public void A_run_that_is_killed_and_resumed_equals_the_unbroken_run(string algorithm)
    {
        Random random = new(11);
        IEnumerable<string> rows = Enumerable.Range(0, 60)
            .Select(i => (X: (random.NextDouble() * 11) - 5, Y: (random.NextDouble() * 10) - 5, Time: i - 60))
            .Select(row => FormattableString.Invariant($"{row.X},{row.Y},{Bowls(row.X, row.Y, 0)},{row.Time}"));
        string table = _folder.Write("d.csv", string.Join('\n', rows.Prepend("x,y,value,time")));
        string command = $"serve --minimize --var x=-5:5 --var y=-5:5 --seed 1 --algorithm {algorithm} --data {table}";

        string[] unbroken = Drive(command, kills: []);
        File.Delete(Journal);

        Assert.Equal(unbroken, Drive(command, kills: [1, .. Enumerable.Range(0, 4).Select(_ => random.Next(2, 1200))]));
    }

    private static double Bowls(double x, double y, int step) => Math.Abs(Math.Abs(x) - 2 - (step / 400 * 0.25)) + (y * y);

    private static string[] Lines(Outcome outcome) => outcome.Out.ReplaceLineEndings("\n").TrimEnd().Split('\n');

    /// <summary>Gives all replies and then the export. The process is killed after each request whose number is listed.</summary>
    private string[] Drive(string command, int[] kills)
    {
        List<string> replies = [];
        Process serve = Tool.Start(command, "--journal", Journal);
        JsonElement Send(object request)
        {
            serve.StandardInput.WriteLine(JsonSerializer.Serialize(request));
            replies.Add(serve.StandardOutput.ReadLine()!);
            Assert.DoesNotContain("error", replies[^1]);
            if (kills.Contains(replies.Count))
            {
                serve.Kill();
                serve.WaitForExit();
                serve.Dispose();
                serve = Tool.Start(command, "--journal", Journal);
            }

            return JsonElement.Parse(replies[^1]);
        }

        for (int step = 0; step < 600; step++)
        {
            JsonElement trial = Send(new { op = "ask", time = step }).GetProperty("trials")[0];
            double[] asked = trial.Coordinates();
            (double x, double y) = (step % 3 == 0 ? Math.Round(asked[0], 2) : asked[0], asked[1]);
            long id = trial.Whole("trial");
            Send(new { op = "tell", trial = id, point = new { x, y }, value = Bowls(x, y, step), time = step + 0.5 });
            if (step % 25 == 0)
            {
                Send(new { op = "observe", point = new { x = y, y = x }, value = Bowls(y, x, step), time = step + 0.75 });
            }
        }

        Send(new { op = "optima" });
        serve.Finish().AssertDone();
        return [.. replies, .. Lines(Export())];
    }

    private Outcome Serve(string options, params string[] lines) =>
        Tool.RunWithInput(string.Join('\n', lines), $"serve {options}", "--journal", Journal).AssertDone();

    private Outcome Export() => Tool.Run("export", Journal).AssertDone();
}
