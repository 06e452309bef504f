using PeakTrack.Lab;
using PeakTrack.Lab.Experiments;

namespace PeakTrack.Tests;

/// <summary>What the tests of experiments share.</summary>
internal static class Studies
{
    /// <summary>Two algorithms on three problems: six cells.</summary>
    public static string Small(int runs = 2, int period = 200) => $"""
        runs = {runs}
        [[algorithm]]
        name = "mpso"
        [[algorithm]]
        name = "mqso"
        [[problem]]
        name = "mpb"
        shift = [0.5, 1, 2]
        period = {period}
        environments = 2
        """;

    public static string[] RunFiles(string folder) => Directory.Exists(Path.Combine(folder, "runs"))
        ? Directory.GetFiles(Path.Combine(folder, "runs"), "*.json", SearchOption.AllDirectories)
        : [];

    public static void AssertSameReports(string expected, string actual)
    {
        string[] reports = File.ReadAllLines(Path.Combine(expected, ".reports"));
        Assert.Contains("summary.csv", reports);
        Assert.All(reports, name =>
            Assert.Equal(File.ReadAllText(Path.Combine(expected, name)), File.ReadAllText(Path.Combine(actual, name))));
    }

    public static void CopyFolder(string from, string to)
    {
        foreach (string path in Directory.GetFiles(from, "*", SearchOption.AllDirectories))
        {
            string target = Path.Combine(to, Path.GetRelativePath(from, path));
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Copy(path, target, overwrite: true);
        }
    }

    public static int Count(this Outcome outcome, string name) => outcome.AssertDone().Json.GetProperty(name).GetInt32();

    /// <summary>Waits for another process to get somewhere.</summary>
    public static void Await(Func<bool> condition, int pauseMilliseconds = 5)
    {
        for (long end = Environment.TickCount64 + 120_000; !condition(); Thread.Sleep(pauseMilliseconds))
        {
            Assert.True(Environment.TickCount64 < end, "The other process did not get there.");
        }
    }

    /// <summary>Results whose measures are made up: a function of the algorithm, the problem and the run's number.</summary>
    public static ExperimentResults Invent(
        Design design, Func<Variant, Variant, int, Dictionary<string, double>?> measures, Func<Variant, int>? curveLevel = null)
    {
        var cells = design.Pairs().ToLookup(pair => design.CellOf(pair.Algorithm, pair.Problem).GetKey());
        return new ExperimentResults(design, (key, number) =>
            measures(cells[key].First().Algorithm, cells[key].First().Problem, number) is { } values
                ? new RunResult(1, values, [new(1, number * (curveLevel?.Invoke(cells[key].First().Algorithm) ?? 1))])
                : null);
    }
}
