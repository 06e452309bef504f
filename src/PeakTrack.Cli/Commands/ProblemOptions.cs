using System.CommandLine;
using System.CommandLine.Parsing;
using PeakTrack.Cli.Output;
using PeakTrack.Cli.Problems;
using PeakTrack.Engine;
using PeakTrack.Lab;
using PeakTrack.Lab.Files;
using static PeakTrack.Cli.Commands.CommonOptions;

namespace PeakTrack.Cli.Commands;

/// <summary>The options that describe a tracker, which run and serve share.</summary>
internal sealed class ProblemOptions
{
    private readonly Option<bool> _maximize = new("--maximize") { Description = "Higher values are better" };
    private readonly Option<bool> _minimize = new("--minimize") { Description = "Lower values are better" };
    private readonly Option<string[]> _variables =
        Repeated("--var", "NAME=LOW:HIGH", "A variable, perhaps with :int, :log, :wrap or :step=SIZE; repeat it for each");
    private readonly Option<string[]> _choices = Repeated("--choice", "NAME=A,B,...", "A variable that is one of these names");
    private readonly Option<string[]> _levels = Repeated("--levels", "NAME=V1,V2,...", "A variable that is one of these numbers");
    private readonly AlgorithmOptions _algorithm;
    private readonly SettingOptions _settings;

    public ProblemOptions(Command command)
    {
        Array.ForEach<Option>([_maximize, _minimize, _variables, _choices, _levels], command.Options.Add);
        _algorithm = new AlgorithmOptions(command);
        _settings = new SettingOptions(command, RunSettings.All.Where(setting => !setting.IsOnlyForRun));
    }

    public bool NamesBudget(Choices choices) => _settings.IsGiven(choices, "budget");

    public bool NamesBatch(Choices choices) => _settings.IsGiven(choices, "batch");

    public string?[] InputPaths(Choices choices) => [PathOf(choices, "warm-start"), PathOf(choices, "data")];

    public TrackerSetup Read(Choices choices, Terminal terminal, int? furtherPatterns = null)
    {
        Goal goal = ReadGoal(choices);
        SearchSpace space = ReadSpace(choices, new VariableReader(terminal.Warn));
        TrackerOptions options = _settings.Read(choices, new TrackerOptions());
        if (furtherPatterns - options.Context.Count is { } inLog)
        {
            options = WithConstraintsInLog(options, inLog, _settings.IsGiven(choices, "constraints"));
        }

        space = Region.Restrict(space, options.Rules);
        Algorithm usual = options.Algorithm;
        options = options with
        {
            Algorithm = _algorithm.Read(choices.Parsed, choices.File is { } file ? ReadAlgorithm(file, usual) : usual),
            Guesses = ReadGuesses(choices, space),
            WarmStart = PathOf(choices, "warm-start") is { } earlier ? EarlierResult.Read(earlier, space) : null,
        };
        string? valueColumn = choices.Read(_settings.Flag<string>("value-column"),
            (name, what) => CheckValueColumn(name, what, [.. space.Variables, .. options.Context]));
        if (PathOf(choices, "data") is { } table)
        {
            options = options with { Data = DataTable.Read(table, space, options, terminal, valueColumn) };
        }
        else if (valueColumn is not null)
        {
            throw new InputException($"--value-column is {Text.Quote(valueColumn)}, but there is no --data.");
        }

        return new TrackerSetup(space, goal, options);
    }

    private string? PathOf(Choices choices, string setting) => choices.Path(_settings.Flag<string>(setting));

    private static string CheckValueColumn(string name, string what, Variable[] inputs)
    {
        if (string.IsNullOrWhiteSpace(name))
        {
            throw new InputException($"{what} needs the name of a column, but is empty.");
        }

        return name != TableHeader.UsualValueColumn && inputs.Any(input => input.Name == name)
            ? throw new InputException($"{what} is {Text.Quote(name)}, but that column holds a variable or a condition.")
            : name;
    }

    private static TrackerOptions WithConstraintsInLog(TrackerOptions options, int inLog, bool isGiven)
    {
        string advice = $"Give one --read for the value, and one for each constraint{(options.Context.Count > 0 ? " and condition" : "")}.";
        if (inLog < 0)
        {
            throw new InputException($"--read is missing for {Plural.Of(-inLog, "condition")}. {advice}");
        }

        return !isGiven || inLog == options.Constraints
            ? options with { Constraints = inLog }
            : throw new InputException(
                $"--constraints is {options.Constraints}, but --read gives {Plural.Of(inLog, "constraint")}. {advice}");
    }

    private static Algorithm ReadAlgorithm(TomlTable file, Algorithm usual)
    {
        Algorithm algorithm = file.Find("algorithm") is { } name
            ? name.Locate(() => Catalog.BuiltIn.FindAlgorithm(name.AsText()))
            : usual;
        foreach (TomlValue setting in file.Find("set")?.AsTable().Values ?? [])
        {
            algorithm = setting.Locate(() => algorithm.With(setting.Key, setting.AsSetting()));
        }

        return algorithm;
    }

    /// <summary>The variables are in the order of their flags, of whichever kind.</summary>
    private SearchSpace ReadSpace(Choices choices, VariableReader reader)
    {
        List<Variable> flags = [];
        foreach ((Token option, Token value) in choices.Parsed.Tokens.Zip(choices.Parsed.Tokens.Skip(1)))
        {
            if (option.Type == TokenType.Option && option.Value == _variables.Name)
            {
                flags.Add(reader.FromFlag(value.Value));
            }
            else if (option.Type == TokenType.Option && option.Value == _choices.Name)
            {
                flags.Add(VariableReader.FromChoiceFlag(value.Value));
            }
            else if (option.Type == TokenType.Option && option.Value == _levels.Name)
            {
                flags.Add(VariableReader.FromLevelsFlag(value.Value));
            }
        }

        return reader.Read([.. flags], choices.File?.Find("variables"));
    }

    private Goal ReadGoal(Choices choices) => (choices.Parsed.GetValue(_maximize), choices.Parsed.GetValue(_minimize)) switch
    {
        (true, false) => Goal.Maximize,
        (false, true) => Goal.Minimize,
        (false, false) when choices.File?.Get("goal") is { } goal =>
            goal.Locate(() => Names.Find(Enum.GetValues<Goal>(), known => Text.NameOf(known), goal.AsText(), "goal")),
        _ => throw new InputException("Give either --maximize or --minimize."),
    };

    private List<double[]> ReadGuesses(Choices choices, SearchSpace space)
    {
        Variable? ChoiceAt(int i) =>
            space.Variables.ElementAtOrDefault(i) is { Kind: VariableKind.Choice } choice ? choice : null;

        List<double[]> guesses = [];
        foreach (string flag in choices.Parsed.GetValue(_settings.Flag<string[]>(RunSettings.Guess.Name)) ?? [])
        {
            guesses.Add([.. flag.Split(',').Select((word, i) =>
                ChoiceAt(i)?.ToChoice(word.Trim()) ?? Text.ToNumber(word, $"Each value of --guess {Text.Quote(flag)}"))]);
        }

        foreach (TomlValue guess in guesses.Count > 0 ? [] : choices.File?.Find("guesses")?.AsList() ?? [])
        {
            guesses.Add([.. guess.AsList().Select((value, i) =>
                value.Locate(() => ChoiceAt(i)?.ToChoice(value.AsText()) ?? value.AsNumber()))]);
            guess.Locate(() => space.CheckPoint(guesses[^1], $"Guess {guesses.Count}"));
        }

        return guesses;
    }
}
