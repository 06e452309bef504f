using System.CommandLine;
using PeakTrack.Cli.Problems;
using PeakTrack.Engine;
using PeakTrack.Lab.Files;

namespace PeakTrack.Cli.Commands;

/// <summary>
/// What the user chose for each option: the flag if it is given, and else the problem file's key of the same name.
/// </summary>
internal sealed class Choices
{
    /// <summary>One file serves both run and serve, so each allows the other's keys.</summary>
    private static readonly string[] Keys =
    [
        "goal", "variables", "algorithm", "set",
        .. RunSettings.All.Select(setting => setting == RunSettings.Guess ? "guesses" : setting.Name),
        "command", "timeout", "once", "template", "read", "keep-failed", "events",
    ];

    public Choices(ParseResult parsed, string? file)
    {
        Parsed = parsed;
        if (file is not null)
        {
            (File, Folder) = (TomlTable.Read(file).Allow(Keys), System.IO.Path.GetDirectoryName(file) ?? "");
        }
    }

    public ParseResult Parsed { get; }

    public TomlTable? File { get; }

    /// <summary>The folder that the file's paths are relative to.</summary>
    public string Folder { get; } = "";

    /// <param name="option">The option.</param>
    /// <param name="read">Reads the text; its second argument names the option in errors.</param>
    public T? Read<T>(Option<string> option, Func<string, string, T> read) =>
        Parsed.GetValue(option) is { } text ? read(text, option.Name)
        : InFile(option) is { } value ? value.Locate(() => read(value.AsSetting(), Text.Quote(value.Key)))
        : default;

    public TimeSpan? Seconds(Option<string> option) => Read<TimeSpan?>(option, static (text, what) => Duration.Read(text, what));

    public bool Switch(Option<bool> option) =>
        Parsed.GetResult(option) is { Implicit: false } ? Parsed.GetValue(option) : InFile(option)?.AsSwitch() ?? false;

    public string? Path(Option<string> option)
    {
        if (Parsed.GetValue(option) is { } typed)
        {
            return NotEmpty(typed, option.Name);
        }

        if (InFile(option) is not { } value)
        {
            return null;
        }

        string path = value.Locate(() => NotEmpty(value.AsText(), Text.Quote(value.Key)));
        return path == "-" ? path : System.IO.Path.Combine(Folder, path);
    }

    /// <summary>A repeated option. Its flags replace the file's whole list.</summary>
    /// <param name="option">The option.</param>
    /// <param name="read">Reads one text; its second argument is the folder that a path in it is relative to.</param>
    /// <param name="toText">Spells an item of the file as its flag would, if it need not be a text.</param>
    public T[] List<T>(Option<string[]> option, Func<string, string, T> read, Func<TomlValue, string>? toText = null) =>
        Parsed.GetValue(option) is [_, ..] typed
            ? [.. typed.Select(text => read(text, ""))]
            : [.. (InFile(option)?.AsList() ?? []).Select(item => item.Locate(() => read(toText?.Invoke(item) ?? item.AsText(), Folder)))];

    /// <summary>
    /// A value for all variables, and NAME=VALUE for single ones, which a file may write as a table. The flags come last, so each
    /// replaces only the file's entry of its name.
    /// </summary>
    /// <param name="option">The option.</param>
    /// <param name="take">Takes one text; its second argument names the option in errors.</param>
    public void ByVariable(Option<string[]> option, Action<string, string> take)
    {
        HashSet<string> names = [];
        void TakeOnce(string text, string what)
        {
            string name = text[..(text.LastIndexOf('=') + 1)].TrimEnd('=').Trim();
            take(text, what);
            if (!names.Add(name))
            {
                throw new InputException($"{what} is given twice for {(name == "" ? "all variables" : Text.Quote(name))}.");
            }
        }

        string key = Text.Quote(option.Name.TrimStart('-'));
        foreach (TomlValue item in InFile(option)?.AsList() ?? [])
        {
            foreach (TomlValue entry in item.IsTable ? item.AsTable().Values : [item])
            {
                entry.Locate(() => TakeOnce(item.IsTable ? $"{entry.Key}={entry.AsSetting()}" : entry.AsSetting(), key));
            }
        }

        names.Clear();
        Array.ForEach(Parsed.GetValue(option) ?? [], text => TakeOnce(text, option.Name));
    }

    public T[] Files<T>(Option<string[]> option, Func<string, T> open) =>
        List(option, (path, folder) => open(System.IO.Path.Combine(folder, NotEmpty(path, option.Name))));

    private static string NotEmpty(string path, string what) =>
        string.IsNullOrWhiteSpace(path) ? throw new InputException($"{what} needs a file, but its name is empty.") : path;

    private TomlValue? InFile(Option option) => File?.Find(option.Name);
}
