using System.Text.Json;
using PeakTrack.Engine;

namespace PeakTrack.Journal;

/// <summary>A journal's first line: every setting on which the run's points depend.</summary>
internal sealed record JournalHeader(
    SearchSpace Space, Goal Goal, string Algorithm, IReadOnlyDictionary<string, string> Options, IReadOnlyList<Optimum> Starts)
{
    public const int Version = 3;

    /// <summary>How every journal begins.</summary>
    public static ReadOnlySpan<byte> Opening => """{"format":"peaktrack-journal","""u8;

    /// <summary>The options that were not at their defaults. Version 1 does not say.</summary>
    public IReadOnlyList<string> Chosen { get; init; } = [];

    /// <summary>Holds the rows of <see cref="RunSettings"/> that a journal records. The rest of it says nothing.</summary>
    public required TrackerOptions Settings { get; init; }

    /// <inheritdoc cref="RunSetup.FirstBudget"/>
    /// <remarks>Only a run of <see cref="Auto"/> depends on it, and records it.</remarks>
    public long? FirstBudget { get; init; }

    public long Seed => Settings.Seed!.Value;

    /// <summary>The starting points that are not the warm start's.</summary>
    public IReadOnlyList<double>[] Guesses =>
        [.. Starts.TakeWhile(start => start is { Id: null, Value: double.NaN }).Select(start => start.Point)];

    /// <summary>The settings that a header holds, and a restart too, as some may have changed.</summary>
    public static IEnumerable<RunSetting> Recorded => RunSettings.All.Where(setting => setting.Journal is not null);

    public static JournalHeader Of(RunSetup setup)
    {
        Algorithm algorithm = setup.Options.Algorithm;
        OrderedDictionary<string, string> options =
            new(algorithm.GetSettings().Select(s => KeyValuePair.Create(s.Name, s.Value)));
        return new(setup.Space, setup.Goal, algorithm.Name, options, setup.Options.StartingPoints(setup.Space))
        {
            Chosen = [.. algorithm.GetChosenSettings().Select(setting => setting.Name)],
            Settings = setup.Options with { Seed = setup.Seed },
            FirstBudget = algorithm is Auto ? setup.FirstBudget : null,
        };
    }

    public static JournalHeader Read(JsonElement header) => new(
        header.GetProperty("variables").ToSpace(),
        header.GetProperty("goal").ToEnum<Goal>(),
        header.GetProperty("algorithm").ToString(),
        header.GetProperty("options").EnumerateObject().ToDictionary(option => option.Name, option => option.Value.ToString()),
        header.GetProperty("starts").ToOptima())
    {
        Chosen = header.Find("chosen")?.EnumerateArray().Select(name => name.ToString()).ToArray() ?? [],
        Settings = Recorded.Aggregate(new TrackerOptions(), (sofar, setting) => setting.ReadFrom(header, sofar)),
        FirstBudget = header.Find("firstBudget")?.GetInt64(),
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
        writer.WriteTexts("chosen", Chosen);
        foreach (RunSetting setting in Recorded)
        {
            setting.WriteTo(writer, Settings);
        }

        if (FirstBudget is { } budget)
        {
            writer.WriteNumber("firstBudget", budget);
        }

        writer.WriteOptima("starts", Starts);
    }

    /// <summary>A run that <c>model</c> or <c>adaptive</c> began goes on with it, if the choice is now left open.</summary>
    public Algorithm InPlaceOf(Algorithm algorithm) => algorithm switch
    {
        Auto auto when Algorithm == auto.Adaptive.Name => auto.Adaptive,
        Auto auto when Algorithm == auto.Model.Name && auto == new Auto() => auto.Model,
        _ => algorithm,
    };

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
    /// Names the first setting that differs and may not, or gives null. An option that only one side has comes from another
    /// release, and the replay shows whether it matters.
    /// </summary>
    public string? DifferenceFrom(JournalHeader now)
    {
        // New bounds or rules can leave the first starting points outside, and a fresh optimizer does not use them.
        bool withStarts = Space.Variables.SequenceEqual(now.Space.Variables) && Settings.Rules.SequenceEqual(now.Settings.Rules);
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
        .. Recorded.Where(setting => !setting.MayDifferAtResume)
            .Select(setting => KeyValuePair.Create(setting.Value!.Value.Title, setting.Describe(Settings))),
        .. withStarts ? DescribeStarts() : [],
    ];

    private IEnumerable<KeyValuePair<string, string>> DescribeStarts() =>
    [
        new("the number of points in the warm start", Text.Of(Starts.Count - Guesses.Length)),
        .. Starts.Skip(Guesses.Length).Select((start, i) =>
            KeyValuePair.Create($"point {i + 1} of the warm start", string.Join(',', start.Point.Select(Text.Of)))),
    ];
}
