using System.Text.Json;
using PeakTrack.Engine;

namespace PeakTrack.Journal;

/// <summary>A journal's first line: every setting on which the run's points depend.</summary>
internal sealed record JournalHeader(
    SearchSpace Space, Goal Goal, string Algorithm, IReadOnlyDictionary<string, string> Options, long Seed, bool Informed,
    int Constraints, int BatchWidth, IReadOnlyList<Optimum> Starts)
{
    public const int Version = 2;

    /// <summary>How every journal begins.</summary>
    public static ReadOnlySpan<byte> Opening => """{"format":"peaktrack-journal","""u8;

    /// <summary>The options that were not at their defaults. Version 1 does not say.</summary>
    public IReadOnlyList<string> Chosen { get; init; } = [];

    public static JournalHeader Of(RunSetup setup)
    {
        TrackerOptions options = setup.Options;
        OrderedDictionary<string, string> settings =
            new(options.Algorithm.GetSettings().Select(s => KeyValuePair.Create(s.Name, s.Value)));
        return new(setup.Space, setup.Goal, options.Algorithm.Name, settings, setup.Seed, options.Informed,
            options.Constraints, options.BatchWidth, options.StartingPoints(setup.Space))
        {
            Chosen = [.. options.Algorithm.GetChosenSettings().Select(setting => setting.Name)],
        };
    }

    public static JournalHeader Read(JsonElement header) => new(
        header.GetProperty("variables").ToSpace(),
        header.GetProperty("goal").ToEnum<Goal>(),
        header.GetProperty("algorithm").ToString(),
        header.GetProperty("options").EnumerateObject().ToDictionary(option => option.Name, option => option.Value.ToString()),
        header.GetProperty("seed").GetInt64(),
        header.GetProperty("informed").GetBoolean(),
        header.GetProperty("constraints").GetInt32(),
        header.GetProperty("batch").GetInt32(),
        header.GetProperty("starts").ToOptima())
    {
        Chosen = header.Find("chosen")?.EnumerateArray().Select(name => name.ToString()).ToArray() ?? [],
    };

    public void WriteMembers(Utf8JsonWriter writer)
    {
        writer.WriteString("format", "peaktrack-journal");
        writer.WriteNumber("version", Version);
        writer.WriteString("goal", Text.NameOf(Goal));
        writer.WriteVariables(Space);
        writer.WriteString("algorithm", Algorithm);
        writer.WriteStartObject("options");
        foreach ((string name, string value) in Options)
        {
            writer.WriteString(name, value);
        }

        writer.WriteEndObject();
        writer.WriteStartArray("chosen");
        foreach (string name in Chosen)
        {
            writer.WriteStringValue(name);
        }

        writer.WriteEndArray();
        writer.WriteNumber("seed", Seed);
        writer.WriteBoolean("informed", Informed);
        writer.WriteNumber("constraints", Constraints);
        writer.WriteNumber("batch", BatchWidth);
        writer.WriteOptima("starts", Starts);
    }

    /// <summary>Gives an option that neither run has chosen the default that it had when the journal began.</summary>
    public Algorithm WithRecordedDefaults(Algorithm algorithm)
    {
        string[] chosen = [.. Chosen, .. algorithm.GetChosenSettings().Select(setting => setting.Name)];
        foreach (Setting setting in algorithm.Name == Algorithm ? algorithm.GetSettings() : [])
        {
            if (!chosen.Contains(setting.Name) && Options.TryGetValue(setting.Name, out string? then) && then != setting.Value)
            {
                try
                {
                    algorithm = algorithm.With(setting.Name, then);
                }
                catch (InputException)
                {
                    // This release no longer allows that value. The replay shows whether it matters.
                }
            }
        }

        return algorithm;
    }

    /// <summary>
    /// Names the first setting that differs, bounds aside, or gives null. An option that only one side has comes from another
    /// release, and the replay shows whether it matters.
    /// </summary>
    public string? DifferenceFrom(JournalHeader now)
    {
        // New bounds can leave the first starting points outside, and a fresh optimizer does not use them.
        bool withStarts = Space.Variables.SequenceEqual(now.Space.Variables);
        string[] chosen = [.. Chosen, .. now.Chosen];
        Dictionary<string, string> others = new(now.Describe(chosen, withStarts));
        return Describe(chosen, withStarts)
            .Where(setting => others.TryGetValue(setting.Key, out string? other) && other != setting.Value)
            .Select(setting => $"{setting.Key} is {Text.Quote(setting.Value)} there, but {Text.Quote(others[setting.Key])} here")
            .FirstOrDefault();
    }

    private IEnumerable<KeyValuePair<string, string>> Describe(string[] options, bool withStarts) =>
    [
        new("the goal", Text.NameOf(Goal)),
        new("the number of variables", Text.Of(Space.Dimension)),
        .. Space.Variables.Select((v, i) => KeyValuePair.Create($"variable {i + 1}", $"{v.Name} ({Text.NameOf(v.Kind)})")),
        new("the algorithm", Algorithm),
        .. Options.Where(option => options.Contains(option.Key))
            .Select(option => KeyValuePair.Create($"option '{option.Key}'", option.Value)),
        new("the seed", Text.Of(Seed)),
        new("'informed'", Text.Of(Informed)),
        new("the number of constraints", Text.Of(Constraints)),
        new("the batch width", Text.Of(BatchWidth)),
        .. withStarts ? DescribeStarts() : [],
    ];

    private IEnumerable<KeyValuePair<string, string>> DescribeStarts() =>
    [
        new("the number of starting points", Text.Of(Starts.Count)),
        .. Starts.Select((start, i) => KeyValuePair.Create($"starting point {i + 1}", string.Join(',', start.Point.Select(Text.Of)))),
    ];
}
