using System.Text.Json.Serialization;

namespace PeakTrack.Lab.Experiments;

/// <summary>An algorithm or a problem of an experiment, with a value for every option.</summary>
/// <param name="Label">Its name in tables and figures; no two algorithms, and no two problems, share one.</param>
/// <param name="Name">Its name in the catalog.</param>
/// <param name="Description">The catalog's line about it.</param>
/// <param name="Options">All its options, the defaults too.</param>
/// <param name="Informed">Whether changes are announced to it; false for a problem.</param>
/// <param name="Section">The number of the file's section that it came from.</param>
/// <param name="Swept">The options that have several values in that section.</param>
/// <param name="FromProblem">An algorithm's options that take the value of a problem's option, and that option's name.</param>
/// <param name="Revision">Its <see cref="Configurable.Revision"/>.</param>
internal sealed record Variant(
    string Label, string Name, string Description, IReadOnlyDictionary<string, string> Options, bool Informed, int Section,
    IReadOnlyList<string> Swept, IReadOnlyDictionary<string, string> FromProblem, int Revision = 1)
{
    /// <inheritdoc cref="BenchmarkRun.Live"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Live { get; init; }

    /// <inheritdoc cref="Benchmark.Version"/>
    public string? Version { get; init; }

    /// <inheritdoc cref="Benchmark.WhyNotComparable"/>
    [JsonPropertyName("caveat")]
    public string? WhyNotComparable { get; init; }

    /// <summary>The catalog's values of its options. Only a variant fresh from a file has them.</summary>
    [JsonIgnore]
    public IReadOnlyDictionary<string, string>? Defaults { get; init; }

    /// <summary>The options that the file sets. Only a variant fresh from a file has them.</summary>
    [JsonIgnore]
    public IReadOnlyList<string> Chosen { get; init; } = [];

    [JsonIgnore]
    public Edition Edition => new(Name, Revision, Options, Defaults);

    /// <summary>An algorithm with the values that it takes from a problem.</summary>
    public Edition On(IReadOnlyDictionary<string, string> problem)
    {
        if (FromProblem.Count == 0)
        {
            return Edition;
        }

        OrderedDictionary<string, string> options = new(Options);
        foreach ((string option, string source) in FromProblem)
        {
            // A problem stored by an earlier release may lack the option; the placeholder then matches nothing.
            options[option] = problem.GetValueOrDefault(source, options[option]);
        }

        return Edition with { Options = options };
    }
}
