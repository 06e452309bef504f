using System.Globalization;
using System.Text.Json;

namespace PeakTrack.Engine;

/// <summary>How a setting is typed. A duration reaches its row as seconds, and a list as one item after another.</summary>
internal enum Notation
{
    Value,
    Switch,
    Path,
    Duration,
    List,

    /// <summary>A value for all variables, or NAME=VALUE for one, or several of these.</summary>
    ByVariable,
}

/// <summary>A row of <see cref="RunSettings"/>.</summary>
/// <param name="Name">The flag without its dashes, which is also the key in a problem file.</param>
/// <param name="Placeholder">What stands for the value in the help; null for a switch.</param>
/// <param name="Help">The flag's line in the help.</param>
/// <param name="MayDifferAtResume">If not, a journal that recorded another value is refused.</param>
internal sealed record RunSetting(string Name, string? Placeholder, string Help, bool MayDifferAtResume)
{
    public Notation Notation { get; init; } = Placeholder is null ? Notation.Switch : Notation.Value;

    /// <summary>Whether it steers the loop of <c>run</c>, which the caller of <c>serve</c> owns.</summary>
    public bool IsOnlyForRun { get; init; }

    /// <summary>Puts a text into the options, or refuses it. Null where the tool reads the setting with the variables.</summary>
    public Func<TrackerOptions, GivenText, TrackerOptions>? Read { get; init; }

    /// <summary>What messages call it, and its value: a switch, a number, a list of texts, or null.</summary>
    public (string Title, Func<TrackerOptions, object?> Get)? Value { get; init; }

    /// <summary>Its member in a journal's header. One that not every journal has is left out at its default.</summary>
    public (string Key, bool IsAlways)? Journal { get; init; }

    /// <summary>What stands before and after its value on the run's page.</summary>
    public (string Label, string Unit)? Page { get; init; }

    /// <summary>The value as texts that <see cref="Read"/> takes.</summary>
    public string[] TextsIn(TrackerOptions options) => Value?.Get(options) switch
    {
        null => [],
        bool on => [Text.Of(on)],
        IEnumerable<string> items => [.. items],
        var number => [Convert.ToString(number, CultureInfo.InvariantCulture)!],
    };

    public string Describe(TrackerOptions options) => TextsIn(options) is [_, ..] texts ? string.Join("; ", texts) : "none";

    public bool IsRecordedFor(TrackerOptions options) =>
        Journal is { } member && (member.IsAlways || !TextsIn(options).SequenceEqual(TextsIn(new())));

    public TrackerOptions ReadAll(TrackerOptions options, IEnumerable<string> texts, string what) =>
        texts.Aggregate(options, (sofar, text) => Read!(sofar, new GivenText(text, what)));

    public void WriteTo(Utf8JsonWriter header, TrackerOptions options)
    {
        if (IsRecordedFor(options))
        {
            string[] texts = TextsIn(options);
            header.WritePropertyName(Journal!.Value.Key);
            header.WriteRawValue(Value!.Value.Get(options) is IEnumerable<string>
                ? $"[{string.Join(',', texts.Select(text => $"\"{JsonEncodedText.Encode(text)}\""))}]"
                : texts[0]);
        }
    }

    public TrackerOptions ReadFrom(JsonElement header, TrackerOptions options)
    {
        (string key, bool isAlways) = Journal!.Value;
        if (!isAlways && !header.TryGetProperty(key, out _))
        {
            return options;
        }

        JsonElement member = header.GetProperty(key);
        JsonElement[] items = member.ValueKind == JsonValueKind.Array ? [.. member.EnumerateArray()] : [member];
        try
        {
            return ReadAll(options, items.Select(item => item.ToString()), key);
        }
        catch (InputException failure)
        {
            // Nobody typed this value, so it is the journal that is damaged.
            throw new FormatException(failure.Message, failure);
        }
    }
}

/// <summary>A setting as it was typed, and what an error calls it.</summary>
internal sealed record GivenText(string Content, string What)
{
    public bool IsOn => bool.Parse(Content);

    public double Number => Text.ToNumber(Content, What);

    public long Whole(long min, long max) => Require.InRange(Text.ToWhole(Content, What), min, max, What);
}
