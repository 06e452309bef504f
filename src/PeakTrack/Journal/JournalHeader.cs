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

    public bool Live { get; init; }

    public double? MaxStep { get; init; }

    public bool Async { get; init; }

    public static JournalHeader Of(RunSetup setup)
    {
        TrackerOptions options = setup.Options;
        OrderedDictionary<string, string> settings =
            new(options.Algorithm.GetSettings().Select(s => KeyValuePair.Create(s.Name, s.Value)));
        return new(setup.Space, setup.Goal, options.Algorithm.Name, settings, setup.Seed, options.Informed,
            options.Constraints, options.BatchWidth, options.StartingPoints(setup.Space))
        {
            Chosen = [.. options.Algorithm.GetChosenSettings().Select(setting => setting.Name)],
            Live = options.Live,
            MaxStep = options.MaxStep,
            Async = options.Async,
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
        Live = header.Find("live")?.GetBoolean() ?? false,
        MaxStep = header.Find("maxStep")?.GetDouble(),
        Async = header.Find("async")?.GetBoolean() ?? false,
    };

    /// <summary>The settings under which the run replays, for a reader that has only its journal.</summary>
    /// <param name="algorithm">The algorithm that the header names, with its defaults.</param>
    /// <param name="space">The latest bounds.</param>
    public RunSetup ToSetup(Algorithm algorithm, SearchSpace space)
    {
        IReadOnlyList<double>[] guesses = [.. Starts.TakeWhile(s => s is { Id: null, Value: double.NaN }).Select(s => s.Point)];
        TrackerOptions options = new()
        {
            Algorithm = Options.Aggregate(algorithm, (chosen, option) => chosen.With(option.Key, option.Value)),
            Informed = Informed,
            Constraints = Constraints,
            BatchWidth = BatchWidth,
            Live = Live,
            MaxStep = MaxStep,
            Async = Async,
            Guesses = guesses,
            WarmStart = TrackerResult.OfPoints([.. Starts.Skip(guesses.Length)]),
        };
        return new RunSetup(space, Goal, options, Seed);
    }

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
        writer.WriteTexts("chosen", Chosen);
        writer.WriteNumber("seed", Seed);
        writer.WriteBoolean("informed", Informed);
        writer.WriteNumber("constraints", Constraints);
        writer.WriteNumber("batch", BatchWidth);
        if (Live)
        {
            writer.WriteBoolean("live", true);
        }

        if (MaxStep is { } percent)
        {
            writer.WriteNumber("maxStep", percent);
        }

        if (Async)
        {
            writer.WriteBoolean("async", true);
        }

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
        new("'live'", Text.Of(Live)),
        new("the step limit", MaxStep is { } percent ? Text.Of(percent) : "none"),
        new("'async'", Text.Of(Async)),
        .. withStarts ? DescribeStarts() : [],
    ];

    private IEnumerable<KeyValuePair<string, string>> DescribeStarts() =>
    [
        new("the number of starting points", Text.Of(Starts.Count)),
        .. Starts.Select((start, i) => KeyValuePair.Create($"starting point {i + 1}", string.Join(',', start.Point.Select(Text.Of)))),
    ];
}
