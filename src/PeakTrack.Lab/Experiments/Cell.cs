using System.Text.Json.Serialization;
using PeakTrack.Lab.Files;

namespace PeakTrack.Lab.Experiments;

/// <summary>All that decides a run's result, but for its number. Labels are no part of it, so renaming runs nothing again.</summary>
internal sealed record Cell(
    string Algorithm, IReadOnlyDictionary<string, string> AlgorithmOptions, bool Informed,
    string Benchmark, IReadOnlyDictionary<string, string> BenchmarkOptions, long Seed,
    int AlgorithmRevision = 1, int BenchmarkRevision = 1)
{
    /// <inheritdoc cref="BenchmarkRun.Live"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Live { get; init; }

    /// <summary>The defaults when it was first run. They tell a later release which options were left to it.</summary>
    public IReadOnlyDictionary<string, string>? AlgorithmDefaults { get; init; }

    /// <inheritdoc cref="AlgorithmDefaults"/>
    public IReadOnlyDictionary<string, string>? BenchmarkDefaults { get; init; }

    [JsonIgnore]
    public Edition AlgorithmSide =>
        new(Algorithm, AlgorithmRevision, AlgorithmOptions, AlgorithmDefaults ?? StoredFormat.DefaultsOfFormat1(Algorithm));

    [JsonIgnore]
    public Edition BenchmarkSide =>
        new(Benchmark, BenchmarkRevision, BenchmarkOptions, BenchmarkDefaults ?? StoredFormat.DefaultsOfFormat1(Benchmark));

    /// <summary>The name of the folder of its runs. It is part of the stored format.</summary>
    public string GetKey()
    {
        string[] parts =
            [Algorithm, Join(AlgorithmOptions), Text.Of(Informed), Benchmark, Join(BenchmarkOptions), Text.Of(Seed)];
        if (AlgorithmRevision != 1 || BenchmarkRevision != 1)
        {
            parts = [.. parts, Text.Of(AlgorithmRevision), Text.Of(BenchmarkRevision)];
        }

        if (Live)
        {
            parts = [.. parts, RunMode.LiveKey];
        }

        return $"{FileNames.Slug(Algorithm)}-{FileNames.Slug(Benchmark)}-{FileNames.Digest(Join(parts))}";
    }

    /// <summary>One of its runs, given the benchmark and the algorithm with its options.</summary>
    public BenchmarkRun RunOf(Benchmark benchmark, Algorithm algorithm, int number) =>
        new(benchmark, algorithm) { Seed = Seed, Number = number, Informed = Informed, Live = Live };

    private static string Join(IReadOnlyDictionary<string, string> options) =>
        Join(options.OrderBy(option => option.Key, StringComparer.Ordinal).SelectMany(option => new[] { option.Key, option.Value }));

    private static string Join(IEnumerable<string> parts) => string.Concat(parts.Select(part => $"{Text.Of(part.Length)}:{part}"));
}
