using System.Text.Json;
using System.Text.RegularExpressions;
using PeakTrack.Lab;

namespace PeakTrack.Tests;

/// <summary>Runs that releases finished. Each test holds whether today's algorithm replays them or takes over.</summary>
public sealed class ReleasedJournalTests : IDisposable
{
    /// <summary>The revisions that each release had. While one stands, its journals must replay.</summary>
    private static readonly (string Release, string Algorithm, int Revision)[] Revisions =
    [
        ("268f4ef", "adaptive", 1), ("268f4ef", "mpso", 1),
        ("3a7ea12", "adaptive", 3), ("3a7ea12", "mpso", 2), ("3a7ea12", "model", 1),
    ];

    private static readonly string Fixtures = Repository.PathOf("tests/PeakTrack.Tests/Core/Fixtures");

    private readonly TempFolder _folder = new();

    public ReleasedJournalTests() => Studies.CopyFolder(Fixtures, _folder.Root);

    /// <summary>Each is "RELEASE/NAME", whose problem file made the journal and printed the JSON beside it.</summary>
    public static TheoryData<string> Names =>
    [
        .. from release in Directory.GetDirectories(Fixtures)
           from journal in Directory.GetFiles(release, "*.journal")
           select $"{Path.GetFileName(release)}/{Path.GetFileNameWithoutExtension(journal)}",
    ];

    public void Dispose() => _folder.Dispose();

    [Theory, MemberData(nameof(Names))]
    public void Opening_prints_the_recorded_result_and_leaves_the_file_alone(string name)
    {
        string problem = _folder.PathOf($"{name}.toml"), journal = _folder.PathOf($"{name}.journal");
        byte[] before = File.ReadAllBytes(journal);

        Outcome run = Tool.Run("run --json", problem).AssertDone();
        Outcome serve = Tool.RunWithInput("""{"op":"optima"}""", "serve", problem).AssertDone();
        Assert.Equal(before, File.ReadAllBytes(journal));
        Tool.RunWithInput("""{"op":"ask","time":5}""", "serve --budget unlimited", problem).AssertDone();

        Assert.All([run.Json, serve.Json], result => AssertIsRecordedResult(name, result));

        // A model's points depend on when it was asked, so its asks are recorded.
        byte[] after = File.ReadAllBytes(journal);
        Assert.Equal(before, run.Json.GetProperty("algorithm").GetString() == "model" ? after[..before.Length] : after);
    }

    [Theory, MemberData(nameof(Names))]
    public void It_replays_under_its_own_revision_and_the_ids_last_through_100_more_evaluations(string name)
    {
        Repository.Program("python3");
        long budget = Recorded(name).Whole("evaluations") + 100;
        Outcome Run() => Tool.Run($"run --json --budget {budget}", _folder.PathOf($"{name}.toml")).AssertDone();

        Outcome resumed = Run();
        JsonElement after = resumed.Json;

        Assert.Matches(HasTodaysRevision(name) ? "Resumed after" : "Resumed after|fresh optimizer takes over", resumed.Error);
        Assert.Equal((budget, 0), (after.Whole("evaluations"), after.Whole("failures")));
        Assert.All(Recorded(name).GetProperty("optima").EnumerateArray(), old =>
            Assert.Contains(after.GetProperty("optima").EnumerateArray(), now => IsSameOptimum(old, now)));
        Assert.Equal(after.GetRawText(), Run().Json.GetRawText());
    }

    [Theory, MemberData(nameof(Names))]
    public void A_fresh_optimizer_takes_over_all_its_evaluations_and_optima(string name)
    {
        string problem = File.ReadAllText(_folder.PathOf($"{name}.toml"));
        string wider = _folder.Write($"{name}-wider.toml", Regex.Replace(problem, @"high = (2|5)\b", "high = 6"));

        Outcome serve = Tool.RunWithInput("""{"op":"optima"}""", "serve", wider).AssertDone();

        Assert.Contains("The bounds have changed", serve.Error);
        Assert.Equal(Recorded(name).Whole("evaluations"), serve.Json.Whole("evaluations"));
        Assert.All(Recorded(name).GetProperty("optima").EnumerateArray(), old =>
            Assert.Contains(serve.Json.GetProperty("optima").EnumerateArray(), now => IsSameOptimum(old, now)));
    }

    private void AssertIsRecordedResult(string name, JsonElement result)
    {
        IEnumerable<JsonProperty> unchanged = Recorded(name).EnumerateObject();

        // After a handover a live run keeps its predicted best, and shows a recent measurement in place of an old lucky one.
        // In any other run the best measurement takes the place of a predicted best, under the same id.
        if (name.EndsWith("/live", StringComparison.Ordinal))
        {
            unchanged = unchanged.Where(member => member.Name != "bestMeasured");
            Assert.InRange(result.GetProperty("bestMeasured").Whole("evaluation"), 251, 300);
        }
        else if (!HasTodaysRevision(name) && Recorded(name).TryGetProperty("bestMeasured", out JsonElement measured))
        {
            unchanged = unchanged.Where(member => member.Name is not ("best" or "bestMeasured" or "optima"));
            Assert.Equal(measured.Coordinates(), result.GetProperty("best").Coordinates());
            Assert.Equal(measured.GetProperty("value").GetDouble(), result.GetProperty("best").GetProperty("value").GetDouble());
            Assert.Equal(
                Recorded(name).GetProperty("optima").EnumerateArray(), result.GetProperty("optima").EnumerateArray(), IsSameOptimum);
        }

        // A release printed a negative zero as "-0".
        Assert.All(unchanged, member =>
            Assert.Equal(member.Value.GetRawText().Replace(":-0}", ":0}"), result.GetProperty(member.Name).GetRawText()));
    }

    /// <summary>A top that a model predicts under noise is known less exactly than a measured one.</summary>
    private static bool IsSameOptimum(JsonElement old, JsonElement now)
    {
        static double[] Numbers(JsonElement optimum) =>
        [
            .. optimum.GetProperty("point").EnumerateObject()
                .Where(coordinate => coordinate.Value.ValueKind == JsonValueKind.Number)
                .Select(number => number.Value.GetDouble()),
        ];

        double reach = old.TryGetProperty("predicted", out _) ? 0.2 : 0.01;
        return now.Whole("id") == old.Whole("id") && Geometry.Distance(Numbers(now), Numbers(old)) < reach;
    }

    private bool HasTodaysRevision(string name)
    {
        Algorithm algorithm = Catalog.BuiltIn.FindAlgorithm(Recorded(name).GetProperty("algorithm").GetString()!);
        string release = name.Split('/')[0];
        return algorithm.Revision == Revisions.Single(r => r.Release == release && r.Algorithm == algorithm.Name).Revision;
    }

    private JsonElement Recorded(string name) => JsonElement.Parse(File.ReadAllText(_folder.PathOf($"{name}.json")));
}
