using System.CommandLine;
using PeakTrack.Cli.Problems;
using PeakTrack.Engine;

namespace PeakTrack.Cli.Commands;

/// <summary>Gives rows of <see cref="RunSettings"/> their flags, and reads them from those or from the problem file.</summary>
internal sealed class SettingOptions
{
    private readonly (RunSetting Setting, Option Flag)[] _flags;

    public SettingOptions(Command command, IEnumerable<RunSetting> settings)
    {
        _flags = [.. settings.Select(setting => (setting, FlagOf(setting)))];
        Array.ForEach(_flags, pair => command.Options.Add(pair.Flag));
    }

    public Option<T> Flag<T>(string name) => (Option<T>)_flags.Single(pair => pair.Setting.Name == name).Flag;

    /// <summary>Whether a flag or the file gives the setting a value, be it the default.</summary>
    public bool IsGiven(Choices choices, string name) => choices.Read(Flag<string>(name), (_, _) => true);

    public TrackerOptions Read(Choices choices, TrackerOptions options)
    {
        foreach ((RunSetting setting, Option flag) in _flags.Where(pair => pair.Setting.Read is not null))
        {
            // Choices calls this where it can put the file's line before an error.
            TrackerOptions Take(string text, string what) => options = setting.Read!(options, new GivenText(text, what));

            switch (flag)
            {
                case Option<bool> onOrOff:
                    Take(Text.Of(choices.Switch(onOrOff)), flag.Name);
                    break;
                case Option<string[]> entries when setting.Notation == Notation.ByVariable:
                    choices.ByVariable(entries, (text, what) => Take(text, what));
                    break;
                case Option<string[]> list when setting == RunSettings.Context:
                    choices.List(list, (item, _) => Take(item, flag.Name), VariableReader.ToContextText);
                    break;
                case Option<string[]> list:
                    choices.List(list, (item, _) => Take(item, flag.Name));
                    break;
                case Option<string> file when setting.Notation == Notation.Path:
                    options = choices.Path(file) is { } path ? Take(path, flag.Name) : options;
                    break;
                case Option<string> time when setting.Notation == Notation.Duration:
                    choices.Read(time, (text, what) => Take(Text.Of(Duration.Read(text, what).TotalSeconds), what));
                    break;
                case Option<string> value:
                    choices.Read(value, Take);
                    break;
            }
        }

        return options;
    }

    private static Option FlagOf(RunSetting setting) => setting.Notation switch
    {
        Notation.Switch => new Option<bool>($"--{setting.Name}") { Description = setting.Help },
        Notation.List or Notation.ByVariable => CommonOptions.Repeated($"--{setting.Name}", setting.Placeholder!, setting.Help),
        _ => CommonOptions.Value($"--{setting.Name}", setting.Placeholder!, setting.Help),
    };
}
