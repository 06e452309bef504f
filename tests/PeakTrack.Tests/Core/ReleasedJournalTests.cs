using System.Text.Json;

namespace PeakTrack.Tests;

/// <summary>Runs that the first release finished. Each test holds whether today's algorithm replays them or takes over.</summary>
public sealed class ReleasedJournalTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public ReleasedJournalTests()
    {
        foreach (string file in Directory.GetFiles(Repository.PathOf("tests/PeakTrack.Tests/Core/Fixtures/268f4ef")))
        {
            File.Copy(file, _folder.PathOf(Path.GetFileName(file)));
        }
    }

    public static TheoryData<string> Names => ["plain", "mixed", "swarm"];

    public void Dispose() => _folder.Dispose();

    [Theory, MemberData(nameof(Names))]
    public void Opening_prints_the_recorded_result_and_leaves_the_file_alone(string name)
    {
        string problem = _folder.PathOf($"{name}.toml"), journal = _folder.PathOf($"{name}.journal");
        byte[] before = File.ReadAllBytes(journal);

        Outcome run = Tool.Run("run --json", problem).AssertDone();
        Outcome serve = Tool.RunWithInput("""{"op":"optima"}""", "serve", problem).AssertDone();
        Tool.RunWithInput("""{"op":"ask","time":5}""", "serve --budget unlimited", problem).AssertDone();

        Assert.All([run.Json, serve.Json], result => Assert.All(Recorded(name).EnumerateObject(), member =>
            Assert.Equal(member.Value.GetRawText(), result.GetProperty(member.Name).GetRawText())));
        Assert.Equal(before, File.ReadAllBytes(journal));
    }

    [Theory, MemberData(nameof(Names))]
    public void The_ids_last_through_100_more_evaluations(string name)
    {
        Repository.Program("python3");
        long budget = Recorded(name).Whole("evaluations") + 100;
        JsonElement Run() => Tool.Run($"run --json --budget {budget}", _folder.PathOf($"{name}.toml")).AssertDone().Json;

        JsonElement after = Run();

        Assert.Equal((budget, 0), (after.Whole("evaluations"), after.Whole("failures")));
        Assert.All(Recorded(name).GetProperty("optima").EnumerateArray(), old =>
            Assert.Contains(after.GetProperty("optima").EnumerateArray(), now =>
                now.Whole("id") == old.Whole("id") && Geometry.Distance(now.Coordinates(), old.Coordinates()) < 0.01));
        Assert.Equal(after.GetRawText(), Run().GetRawText());
    }

    private JsonElement Recorded(string name) => JsonElement.Parse(File.ReadAllText(_folder.PathOf($"{name}.json")));
}
