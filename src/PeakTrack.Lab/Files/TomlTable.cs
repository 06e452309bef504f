namespace PeakTrack.Lab.Files;

/// <summary>A TOML file, or a table in it. Keys are matched as <see cref="Names"/> matches them: in any letter case.</summary>
/// <param name="place">"file:line" of its start.</param>
internal sealed class TomlTable(string place)
{
    private readonly List<TomlValue> _values = [];

    /// <summary>The values, in the file's order.</summary>
    public IEnumerable<TomlValue> Values => _values;

    public static TomlTable Read(string path) => Parse(TextFile.Read(path), path);

    /// <summary>Parses text; <paramref name="file"/> names it in errors.</summary>
    public static TomlTable Parse(string text, string file) => new TomlReader(text, file).Read();

    public TomlValue? Find(string key) => _values.Find(value => Names.Match(value.Key, key));

    public TomlValue Get(string key) => Find(key) ?? throw Error($"The key '{key}' is missing.");

    /// <summary>Refuses any other key, and suggests the nearest. Call it first, or a typo reads as a missing key.</summary>
    public TomlTable Allow(params IReadOnlyCollection<string> keys) =>
        Values.FirstOrDefault(value => !keys.Any(key => Names.Match(key, value.Key))) is { } unknown
            ? throw unknown.Error(Names.Unknown("key", unknown.Key, keys).Message)
            : this;

    public InputException Error(string cause) => new($"{place}: {cause}");

    public TomlValue Add(TomlValue value)
    {
        if (Find(value.Key) is { } first)
        {
            throw value.Error($"{Text.Quote(value.Key)} is given twice; the first is at {first.Place}.");
        }

        _values.Add(value);
        return value;
    }
}
