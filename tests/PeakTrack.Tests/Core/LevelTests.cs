using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

public sealed class LevelTests : IDisposable
{
    private static readonly Variable Part = Variable.Level("r", 1000, 0.001, 0.01, 4.7);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(4.7, true)]
    [InlineData(4.7000001, true)]
    [InlineData(0.0100001, true)]
    [InlineData(0.011, false)]
    [InlineData(5, false)]
    [InlineData(2000, false)]
    public void A_value_is_a_level_if_only_rounding_is_in_the_way(double value, bool isLevel) =>
        Assert.Equal(isLevel, Part.Allows(value) && Part.Levels.Contains(Part.Tidy(value)));

    [Theory]
    [InlineData("--levels r=1,2,1", "the level 1 twice")]
    [InlineData("--levels r=1,2k2", "'2k2'")]
    [InlineData("--levels r=", "Each level of 'r'")]
    [InlineData("--levels r=1,5;2,2", "decimal points")]
    [InlineData("--levels 1,2", "NAME=V1,V2")]
    [InlineData("--levels r=1,2,10 --guess 3", "takes one of 1, 2, 10")]
    [InlineData("--levels r=1,2,11 --live --max-step 50", "Give it at least 90")]
    public void What_is_wrong_is_refused_with_its_cause(string flags, string cause) =>
        Tool.Run($"serve --minimize {flags}").AssertRefused(cause);

    [Fact]
    public void A_flag_and_a_file_give_one_journal_and_a_level_can_be_added_later()
    {
        string file = _folder.Write("p.toml", "variables = [{ name = 'r', levels = [1, 2.2, 4.7] }]");
        string journal = _folder.PathOf("j");
        string requests = """{"op":"ask"}""" + "\n" + """{"op":"tell","trial":1,"value":3}""";
        Tool.RunWithInput(requests, "serve --minimize --levels r=4.7,1,2.2 --guess 2.2 --journal", journal).AssertDone();

        Assert.Contains("Resumed", Tool.Run("serve --minimize --guess 2.2 --journal", journal, file).AssertDone().Error);
        Outcome wider = Tool.RunWithInput("""{"op":"optima"}""", "serve --minimize --levels r=1,1.5,2.2,4.7 --journal", journal);
        Assert.Contains("""{"r":2.2},"value":3""", wider.AssertDone().Out);
        Assert.Contains("1,0,1,2.2,3,ok", Tool.Run("export", journal).Out);
    }

    [Fact]
    public void A_step_limit_is_a_share_of_the_range_and_not_of_the_levels()
    {
        SearchSpace space = new(Variable.Level("r", 0, 1, 2, 3, 30, 60, 80, 100), new("x", -5, 5));
        Tracker tracker = new(space, Goal.Minimize, Options("model", 120) with { MaxStep = 30, Guesses = [[0, 0]] });

        List<double[]> points = tracker.Drive(x => Sphere([(x[0] - 78) / 20, x[1]]));

        Assert.All(points.Zip(points.Skip(1)), step => Assert.InRange(step.Second[0] - step.First[0], -30, 30));
        Assert.Equal(80, tracker.Best!.Point[0]);
    }
}
