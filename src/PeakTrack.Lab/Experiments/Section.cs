using PeakTrack.Lab.Files;

namespace PeakTrack.Lab.Experiments;

/// <summary>An [[algorithm]] or [[problem]] section: one variant for each combination of the values in its lists.</summary>
internal sealed class Section<T>
    where T : Configurable
{
    private readonly TomlValue _name;
    private readonly string _label;
    private readonly T _defaults;
    private readonly RunMode _mode;
    private readonly OrderedDictionary<string, IReadOnlyList<TomlValue>> _options = [];

    /// <summary>The options written as { problem = "option" }.</summary>
    private readonly Dictionary<string, TomlValue> _links = [];

    /// <param name="section">Its table, or just a name.</param>
    /// <param name="find">Looks the name up.</param>
    /// <param name="mode">The file's choice for algorithms; null for problems.</param>
    public Section(TomlValue section, Func<string, T> find, RunMode? mode)
    {
        TomlTable table = section.IsTable ? section.AsTable() : new TomlTable(section.Place);
        _name = section.IsTable ? table.Get("name") : section;
        _defaults = _name.Locate(() => find(_name.AsText()));
        _label = Labels.OfAlgorithm(_defaults.Name, table.Find("label") is { } label ? Labels.Read(label) : null);
        _mode = mode ?? default;

        string[] known = [.. _defaults.GetSettings().Select(setting => setting.Name), .. mode is null ? [] : RunMode.Keys];
        foreach (TomlValue option in table.Values.Where(value => !Names.Match(value.Key, "name") && !Names.Match(value.Key, "label")))
        {
            if (!known.Any(name => Names.Match(name, option.Key)) && ExperimentFile.Keys.Any(key => Names.Match(key, option.Key)))
            {
                throw option.Error($"{Text.Quote(option.Key)} belongs at the top of the file, above the first section.");
            }

            string key = option.Locate(() => Names.Find([.. known, "label"], name => name, option.Key, $"{_defaults.Name} option"));
            if (option.IsTable && mode is not null && !IsMode(key))
            {
                _links[key] = option.AsTable().Allow("problem").Get("problem");
            }
            else
            {
                _options[key] = option.AsList() is [_, ..] values
                    ? values
                    : throw option.Error($"The list {Text.Quote(option.Key)} is empty.");
            }
        }
    }

    /// <summary>The number of its variants, known without making them.</summary>
    public double Size => _options.Values.Aggregate(1.0, (size, values) => size * values.Count);

    /// <summary>Makes all variants. A label gains the options that tell it from the others of that label.</summary>
    public static (Variant[] Variants, T[] Configured) Expand(Section<T>[] sections, Variant[] problems)
    {
        Choice[] choices = [.. sections.SelectMany((section, index) => section.Combine(index + 1, problems))];
        HashSet<(string Label, string Option)> telling =
        [
            .. from choice in choices
               from option in choice.Values
               group option.Value by (choice.Variant.Label, option.Key) into values
               where values.Distinct().Skip(1).Any()
               select values.Key,
        ];

        HashSet<string> labels = [];
        Variant WithFullLabel(Choice choice)
        {
            Section<T> section = sections[choice.Variant.Section - 1];
            Dictionary<string, string> values = choice.Values.ToDictionary();
            IEnumerable<string> shown = choice.Variant.Chosen.Where(key => telling.Contains((section._label, key)));
            string label = $"{section._label} {Labels.Of(shown.Select(key => KeyValuePair.Create(key, values[key])))}".TrimEnd();
            return labels.Add(label)
                ? choice.Variant with { Label = label }
                : throw section._name.Error($"{Text.Quote(label)} comes twice. Remove one, or give it a label of its own.");
        }

        return ([.. choices.Select(WithFullLabel)], [.. choices.Select(choice => choice.Configured)]);
    }

    private static OrderedDictionary<string, string> OptionsOf(T configured, Dictionary<string, string> links) => new(
        configured.GetSettings().Select(setting => KeyValuePair.Create(
            setting.Name, links.TryGetValue(setting.Name, out string? source) ? $"problem.{source}" : setting.Value)));

    /// <summary>A suite's problems, if their options tell them apart; otherwise just the algorithm or benchmark itself.</summary>
    private static T[] MembersOf(T configured) =>
        configured is Benchmark suite && suite.GetProblems().Cast<T>().ToArray() is [_, _, ..] members
            && members.DistinctBy(member => Labels.Of(OptionsOf(member, []))).Count() == members.Length
            ? members
            : [configured];

    /// <summary>An outside algorithm or benchmark may have had an option named "live" before the switch existed.</summary>
    private bool IsMode(string key) =>
        key == RunMode.InformedKey || (key == RunMode.LiveKey && _defaults.GetSettings().All(setting => setting.Name != key));

    private IEnumerable<Choice> Combine(int number, Variant[] problems)
    {
        IEnumerable<(T Configured, RunMode Mode)> combinations = [(_defaults, _mode)];
        foreach ((string key, IReadOnlyList<TomlValue> values) in _options)
        {
            combinations = combinations.SelectMany(before => values.Select(value => IsMode(key)
                ? (before.Configured, before.Mode.With(key, value.AsSwitch()))
                : (value.Locate(() => before.Configured.With(key, value.AsSetting())), before.Mode)));
        }

        OrderedDictionary<string, string> defaults = OptionsOf(_defaults, []);
        string[] swept = [.. _options.Where(option => option.Value.Count > 1).Select(option => option.Key)];
        foreach ((T configured, RunMode mode) in combinations)
        {
            _name.Locate(configured.Validate);
            if (mode.Live && configured is Algorithm { CanRunLive: false })
            {
                throw _name.Error($"{configured.Name} cannot run live. Set 'live' only in the sections of algorithms that can.");
            }

            Dictionary<string, string> links = Link(configured, problems);
            foreach (T member in MembersOf(configured))
            {
                OrderedDictionary<string, string> options = OptionsOf(member, links);
                IEnumerable<string> ofMember = options.Except(OptionsOf(configured, links)).Select(option => option.Key);
                Variant variant = new(
                    _label, member.Name, member.Description, options, mode.Informed, number, swept, links, member.Revision)
                {
                    Live = mode.Live,
                    Version = (member as Benchmark)?.Version,
                    WhyNotComparable = (member as Benchmark)?.WhyNotComparable,
                    Defaults = defaults,
                    Chosen = [.. _options.Keys.Union(links.Keys).Union(ofMember)],
                };
                yield return new Choice(variant, member);
            }
        }
    }

    /// <summary>Checks that every problem has the linked options, with values that the algorithm allows.</summary>
    private Dictionary<string, string> Link(T configured, Variant[] problems)
    {
        Dictionary<string, string> sources = [];
        foreach (Variant problem in _links.Count > 0 ? problems : [])
        {
            T told = configured;
            foreach ((string key, TomlValue link) in _links)
            {
                sources[key] =
                    link.Locate(() => Names.Find(problem.Options.Keys, name => name, link.AsText(), $"{problem.Name} option"));
                told = link.Locate(() => told.With(key, problem.Options[sources[key]]));
            }

            _name.Locate(told.Validate);
        }

        return sources;
    }

    /// <summary>A variant before its label is complete.</summary>
    private sealed record Choice(Variant Variant, T Configured)
    {
        public IEnumerable<KeyValuePair<string, string>> Values =>
            Variant.Options.Where(option => option.Key != RunMode.InformedKey).UnionBy(
                [new(RunMode.InformedKey, Text.Of(Variant.Informed)), new(RunMode.LiveKey, Text.Of(Variant.Live))],
                option => option.Key);
    }
}
