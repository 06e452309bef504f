using PeakTrack.Lab;

namespace PeakTrack.Tests;

/// <summary>Stored experiments and checkpoints trust that one revision of an algorithm always does the same.</summary>
public sealed class PinnedPointsTests
{
    private const string HowToRepin = "PEAKTRACK_REPIN=1 dotnet test -c Release --filter-class '*PinnedPointsTests'";

    private static readonly string PinsFile = Repository.PathOf("tests/PeakTrack.Tests/Pins/pins.txt");

    public static TheoryData<string> Names => Functions.Algorithms;

    [Theory, MemberData(nameof(Names))]
    public void An_algorithm_asks_for_the_points_and_lists_the_optima_of_its_revision(string name)
    {
        Pin[] today = [.. PinnedRun.All(Functions.Quick(name))];
        if (Environment.GetEnvironmentVariable("PEAKTRACK_REPIN") == "1")
        {
            Repin(PinsFile, today);
        }

        Pin[] pinned = [.. Pin.ReadAll(PinsFile).Where(pin => pin.Algorithm == name)];
        RefuseSilentChanges(pinned, today);
        Assert.True(pinned.SequenceEqual(today), $"The revision or the scenarios of '{name}' are new. Repin: {HowToRepin}");
    }

    [Fact]
    public void Only_algorithms_of_the_catalog_are_pinned() =>
        Assert.Empty(Pin.ReadAll(PinsFile).Select(pin => pin.Algorithm).Except(Catalog.BuiltIn.Algorithms.Select(a => a.Name)));

    [Theory]
    [InlineData("a 2 plain 99 22")]
    [InlineData("a 2 plain 11 99")]
    [InlineData("a 1 plain 99 99")]
    public void Repinning_refuses_a_new_digest_unless_the_revision_is_raised(string line)
    {
        using TempFolder folder = new();
        string file = folder.Write("pins.txt", "a 2 plain 11 22\nb 1 plain 33 44\n");

        Assert.Contains("raise Revision and repin", Record.Exception(() => Repin(file, [Pin.Parse(line)]))?.Message);
        Assert.Equal("a 2 plain 11 22\nb 1 plain 33 44\n", File.ReadAllText(file));

        Repin(file, [Pin.Parse("a 3 plain 99 99")]);
        Assert.Equal("a 3 plain 99 99\nb 1 plain 33 44\n", File.ReadAllText(file));
    }

    private static void Repin(string file, Pin[] today)
    {
        Pin[] pinned = Pin.ReadAll(file);
        RefuseSilentChanges(pinned, today);
        IEnumerable<Pin> pins = pinned.Where(pin => pin.Algorithm != today[0].Algorithm).Concat(today)
            .OrderBy(pin => pin.Algorithm, StringComparer.Ordinal);
        File.WriteAllText(file, string.Concat(pins.Select(pin => $"{pin}\n")));
    }

    private static void RefuseSilentChanges(Pin[] pinned, Pin[] today)
    {
        string[] changes =
        [
            .. from then in pinned
               join now in today on (then.Algorithm, then.Scenario) equals (now.Algorithm, now.Scenario)
               where now.Revision <= then.Revision && now != then
               select $"{now.Scenario} ({now.DifferenceFrom(then)})",
        ];
        Assert.True(
            changes.Length == 0,
            $"'{today[0].Algorithm}' has changed without a higher revision, in: {string.Join(", ", changes)}. "
            + $"If that is meant, raise Revision and repin: {HowToRepin}");
    }
}
