using PeakTrack.Lab.Files;

namespace PeakTrack.Lab.Experiments;

/// <summary>The titles and labels by which reports name things.</summary>
internal static class Labels
{
    private const int Longest = 200;
    private const string Reconstruction = " (reconstruction)";

    public static string Read(TomlValue value) =>
        value.AsText().Trim() is { Length: > 0 and <= Longest } text && !text.Any(char.IsControl)
            ? text
            : throw value.Error(
                $"{Text.Quote(value.Key)} must be one line of 1 to {Longest} characters, but is {Text.Quote(value.AsText())}.");

    /// <summary>Finds a label as <see cref="Names"/> does, but the exact one first: sPSO is not SPSO.</summary>
    public static string Find(IReadOnlyList<string> labels, string label, string what) =>
        labels.FirstOrDefault(known => known == label)
        ?? labels.FirstOrDefault(known => Names.Match(known, label))
        ?? labels.FirstOrDefault(known => Names.Match(known, label + Reconstruction))
        ?? throw Names.Unknown(what, label, labels);

    /// <summary>
    /// An algorithm's name, or the label that a user gave it, as people see it. No result of SOMPSO may pass for the original's.
    /// </summary>
    public static string OfAlgorithm(string name, string? label = null)
    {
        label ??= name;
        return name == new Sompso().Name && !label.Contains("reconstruct", StringComparison.OrdinalIgnoreCase)
            ? label + Reconstruction
            : label;
    }

    /// <summary>"model --live".</summary>
    public static string OfRun(BenchmarkRun run) => OfAlgorithm(run.Algorithm.Name) + (run.Live ? " --live" : "");

    /// <summary>"peaks=10 shift=2".</summary>
    public static string Of(IEnumerable<KeyValuePair<string, string>> options) =>
        Text.Printable(string.Join(' ', options.Select(option => $"{option.Key}={option.Value}")));
}
