using PeakTrack.Lab.Files;
using PeakTrack.Lab.Measures;

namespace PeakTrack.Lab.Experiments;

/// <summary>Reads an experiment file, and checks all of it before any run starts.</summary>
internal static class ExperimentFile
{
    public const int MaxCells = 10_000, MaxRuns = 250_000;

    public static readonly string[] Keys =
        ["title", "runs", "seed", .. RunMode.Keys, "baseline", "higher-is-better", "algorithm", "problem"];

    /// <summary>Parses the text; <paramref name="file"/> names it, and <paramref name="runs"/> replaces its number of runs.</summary>
    public static Grid Parse(string text, string file, Catalog catalog, int? runs = null)
    {
        TomlTable root = TomlTable.Parse(text, file).Allow(Keys);
        runs ??= (int?)root.Find("runs")?.AsWhole(1, MaxRuns);
        RunMode mode = new(root.Find(RunMode.InformedKey)?.AsSwitch() ?? false, root.Find(RunMode.LiveKey)?.AsSwitch() ?? false);
        Section<Algorithm>[] algorithmSections = ReadSections(root, "algorithm", catalog.FindAlgorithm, mode);
        Section<Benchmark>[] problemSections = ReadSections(root, "problem", catalog.FindBenchmark, null);
        RefuseLargeGrid(root, algorithmSections.Sum(section => section.Size), problemSections.Sum(section => section.Size), runs ?? 1);

        (Variant[] problems, Benchmark[] benchmarks) = Section<Benchmark>.Expand(problemSections, []);
        (Variant[] algorithms, Algorithm[] liveAlgorithms) = Section<Algorithm>.Expand(algorithmSections, problems);

        // A suite has now become its problems, so the grid may have grown.
        runs ??= benchmarks.Max(benchmark => benchmark.DefaultRuns);
        RefuseLargeGrid(root, algorithms.Length, problems.Length, runs.Value);
        string name = Path.GetFileNameWithoutExtension(file);
        Design design = new(
            name,
            root.Find("title") is { } title ? Labels.Read(title) : Text.Printable(name),
            root.Find("seed")?.AsWhole() ?? 1,
            runs.Value,
            root.Find("baseline") is { } baseline
                ? baseline.Locate(() =>
                    Labels.Find([.. algorithms.Select(algorithm => algorithm.Label)], baseline.AsText(), "baseline"))
                : algorithms[0].Label,
            [.. MeasureNames.HigherIsBetter.Union(ReadMeasures(root.Find("higher-is-better"), benchmarks))],
            algorithms,
            problems);
        return new Grid(text, design, liveAlgorithms, benchmarks);
    }

    private static Section<T>[] ReadSections<T>(TomlTable root, string key, Func<string, T> find, RunMode? mode)
        where T : Configurable =>
        root.Find(key)?.AsList() is [_, ..] sections
            ? [.. sections.Select(section => new Section<T>(section, find, mode))]
            : throw root.Error($"The file needs at least one [[{key}]] section.");

    private static void RefuseLargeGrid(TomlTable root, double algorithms, double problems, int runs)
    {
        static string Count(double count, string noun) => count < 1e15 ? Plural.Of((long)count, noun) : $"{Text.Of(count)} {noun}s";

        if (algorithms * problems > MaxCells || algorithms * problems * runs > MaxRuns)
        {
            throw root.Error(
                $"The grid is too large: {Count(algorithms, "algorithm")} on {Count(problems, "problem")}, "
                + $"with {Plural.Of(runs, "run")} each. "
                + $"The limits are {MaxCells} pairs of an algorithm and a problem, and {MaxRuns} runs in all.");
        }
    }

    private static IEnumerable<string> ReadMeasures(TomlValue? list, Benchmark[] benchmarks)
    {
        IEnumerable<string> known = benchmarks.SelectMany(benchmark => benchmark.CreateMeasures())
            .SelectMany(measure => measure.GetResults()).Select(result => result.Key).Distinct();
        return (list?.AsList() ?? [])
            .Select(name => name.Locate(() => Names.Find(known, measure => measure, name.AsText(), "measure")));
    }
}
