using PeakTrack.Lab.Files;

namespace PeakTrack.Lab.Experiments;

/// <summary>All that decides a run's result, but for its number. Labels are no part of it, so renaming runs nothing again.</summary>
internal sealed record Cell(
    string Algorithm, IReadOnlyDictionary<string, string> AlgorithmOptions, bool Informed,
    string Benchmark, IReadOnlyDictionary<string, string> BenchmarkOptions, long Seed)
{
    /// <summary>The name of the folder of its runs. It is part of the stored format.</summary>
    public string GetKey()
    {
        string[] parts =
            [Algorithm, Join(AlgorithmOptions), Text.Of(Informed), Benchmark, Join(BenchmarkOptions), Text.Of(Seed)];
        return $"{FileNames.Slug(Algorithm)}-{FileNames.Slug(Benchmark)}-{FileNames.Digest(Join(parts))}";
    }

    private static string Join(IReadOnlyDictionary<string, string> options) =>
        Join(options.OrderBy(option => option.Key, StringComparer.Ordinal).SelectMany(option => new[] { option.Key, option.Value }));

    private static string Join(IEnumerable<string> parts) => string.Concat(parts.Select(part => $"{Text.Of(part.Length)}:{part}"));
}
