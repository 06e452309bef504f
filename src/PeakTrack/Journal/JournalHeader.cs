using System.Text.Json;

namespace PeakTrack.Journal;

/// <summary>A journal's first line: every setting on which the run's points depend.</summary>
internal sealed record JournalHeader(
    SearchSpace Space, Goal Goal, string Algorithm, IReadOnlyDictionary<string, string> Options, long Seed, bool Informed,
    int Constraints, int BatchWidth, IReadOnlyList<Optimum> Starts)
{
    public const int Version = 1;

    /// <summary>How every journal begins.</summary>
    public static ReadOnlySpan<byte> Opening => """{"format":"peaktrack-journal","""u8;

    public static JournalHeader Of(Tracker tracker, IReadOnlyList<Optimum> starts)
    {
        TrackerOptions options = tracker.Options;
        OrderedDictionary<string, string> settings =
            new(options.Algorithm.GetSettings().Select(s => KeyValuePair.Create(s.Name, s.Value)));
        return new(tracker.Space, tracker.Goal, options.Algorithm.Name, settings, tracker.Seed, options.Informed,
            options.Constraints, options.BatchWidth, starts);
    }

    public static JournalHeader Read(JsonElement header) => new(
        new SearchSpace(header.GetProperty("variables").EnumerateArray().Select(variable => new Variable(
            variable.GetProperty("name").ToString(), variable.GetProperty("low").GetDouble(),
            variable.GetProperty("high").GetDouble(), variable.GetProperty("kind").ToEnum<VariableKind>()))),
        header.GetProperty("goal").ToEnum<Goal>(),
        header.GetProperty("algorithm").ToString(),
        header.GetProperty("options").EnumerateObject().ToDictionary(option => option.Name, option => option.Value.ToString()),
        header.GetProperty("seed").GetInt64(),
        header.GetProperty("informed").GetBoolean(),
        header.GetProperty("constraints").GetInt32(),
        header.GetProperty("batch").GetInt32(),
        header.GetProperty("starts").ToOptima());

    public void WriteMembers(Utf8JsonWriter writer)
    {
        writer.WriteString("format", "peaktrack-journal");
        writer.WriteNumber("version", Version);
        writer.WriteString("goal", Text.NameOf(Goal));
        writer.WriteStartArray("variables");
        foreach (Variable variable in Space.Variables)
        {
            writer.WriteStartObject();
            writer.WriteString("name", variable.Name);
            writer.WriteNumber("low", variable.Low);
            writer.WriteNumber("high", variable.High);
            writer.WriteString("kind", Text.NameOf(variable.Kind));
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
        writer.WriteString("algorithm", Algorithm);
        writer.WriteStartObject("options");
        foreach ((string name, string value) in Options)
        {
            writer.WriteString(name, value);
        }

        writer.WriteEndObject();
        writer.WriteNumber("seed", Seed);
        writer.WriteBoolean("informed", Informed);
        writer.WriteNumber("constraints", Constraints);
        writer.WriteNumber("batch", BatchWidth);
        writer.WriteOptima("starts", Starts);
    }

    /// <summary>
    /// Names the first setting that differs, or gives null. An option that only one side has comes from another release,
    /// and the replay shows whether it matters.
    /// </summary>
    public string? DifferenceFrom(JournalHeader now)
    {
        Dictionary<string, string> others = new(now.Describe());
        return Describe()
            .Where(setting => others.TryGetValue(setting.Key, out string? other) && other != setting.Value)
            .Select(setting => $"{setting.Key} is {Text.Quote(setting.Value)} there, but {Text.Quote(others[setting.Key])} here")
            .FirstOrDefault();
    }

    private IEnumerable<KeyValuePair<string, string>> Describe() =>
    [
        new("the goal", Text.NameOf(Goal)),
        new("the number of variables", Text.Of(Space.Dimension)),
        .. Space.Variables.Select((v, i) =>
            KeyValuePair.Create($"variable {i + 1}", $"{v.Name}={Text.Of(v.Low)}:{Text.Of(v.High)} ({Text.NameOf(v.Kind)})")),
        new("the algorithm", Algorithm),
        .. Options.Select(option => KeyValuePair.Create($"option '{option.Key}'", option.Value)),
        new("the seed", Text.Of(Seed)),
        new("'informed'", Text.Of(Informed)),
        new("the number of constraints", Text.Of(Constraints)),
        new("the batch width", Text.Of(BatchWidth)),
        new("the number of starting points", Text.Of(Starts.Count)),
        .. Starts.Select((start, i) => KeyValuePair.Create($"starting point {i + 1}", string.Join(',', start.Point.Select(Text.Of)))),
    ];
}
