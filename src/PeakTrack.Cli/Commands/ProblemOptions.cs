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
    private readonly Option<string> _budget = Value("--budget", "N", "The number of evaluations, or 'unlimited'");
    private readonly Option<string> _seed = Value("--seed", "N", "Makes the run repeatable [default: drawn, and shown]");
    private readonly Option<string[]> _guesses = Repeated("--guess", "V1,V2,...", "A point to try first; can be repeated");
    private readonly Option<string> _warmStart =
        Value("--warm-start", "FILE", "Start from the optima of a journal or a --json result");
    private readonly Option<string> _data =
        Value("--data", "FILE", "Earlier observations: a CSV table with a column for each variable and 'value'");
    private readonly Option<string> _clock = Value("--clock", "wall", "Stamp each evaluation with the time, and record it");
    private readonly Option<string> _constraints =
        Value("--constraints", "N", "Constraint values in each answer; feasible when all are <= 0");
    private readonly Option<bool> _informed =
        new("--informed") { Description = "Every change will be announced, so spend nothing on detecting" };
    private readonly Option<string> _batch = Value("--batch", "N", "Ask for batches that keep N workers busy; this changes the run");
    private readonly Option<bool> _live =
        new("--live") { Description = "Each evaluation is a machine's real output: start at the first guess, and lose little" };
    private readonly Option<string> _maxStep =
        Value("--max-step", "PERCENT", "Move no variable by more than this share of its range between trials");
    private readonly Option<bool> _async =
        new("--async") { Description = "Hand out trials without waiting for answers; their order then changes the run" };
    private readonly Option<string> _journal = Value("--journal", "FILE", "Record every value there; the same command again resumes");
    private readonly AlgorithmOptions _algorithm;

    public ProblemOptions(Command command)
    {
        Array.ForEach<Option>([_maximize, _minimize, _variables, _choices, _budget], command.Options.Add);
        _algorithm = new AlgorithmOptions(command);
        Array.ForEach<Option>(
            [_seed, _guesses, _warmStart, _data, _constraints, _informed, _live, _maxStep, _batch, _async, _clock, _journal],
            command.Options.Add);
    }

    public bool NamesBudget(Choices choices) => choices.Read(_budget, (_, _) => true);

    public bool NamesBatch(Choices choices) => choices.Read(_batch, (_, _) => true);

    public bool NamesAlgorithm(Choices choices) =>
        _algorithm.IsNamed(choices.Parsed) || choices.File?.Find("algorithm") is not null;

    public string?[] InputPaths(Choices choices) => [choices.Path(_warmStart), choices.Path(_data)];

    public TrackerSetup Read(Choices choices, Terminal terminal, int? constraintsInLog = null)
    {
        Goal goal = ReadGoal(choices);
        SearchSpace space = ReadSpace(choices, new VariableReader(terminal.Warn));
        bool live = choices.Switch(_live);
        Algorithm usual = TrackerOptions.DefaultAlgorithm(live);
        TrackerOptions options = new()
        {
            Budget = choices.Read<long?>(_budget, (text, what) =>
                text.Equals("unlimited", StringComparison.OrdinalIgnoreCase)
                    ? null
                    : Require.InRange(Text.ToWhole(text, what), 1, long.MaxValue, what)),
            Algorithm = _algorithm.Read(choices.Parsed, choices.File is { } file ? ReadAlgorithm(file, usual) : usual),
            Live = live,
            MaxStep = choices.Read<double?>(_maxStep, ReadPercent),
            Async = choices.Switch(_async),
            Seed = choices.Whole(_seed, long.MinValue, long.MaxValue),
            Guesses = ReadGuesses(choices, space),
            WarmStart = choices.Path(_warmStart) is { } earlier ? EarlierResult.Read(earlier, space) : null,
            Constraints = ReadConstraints(choices, constraintsInLog),
            Informed = choices.Switch(_informed),
            BatchWidth = (int)(choices.Whole(_batch, 1, TrackerOptions.MaxBatchWidth) ?? 1),
            Clock = choices.Read(_clock, (name, _) => Names.Match(name, "wall")
                ? TimeProvider.System
                : throw Names.Unknown("clock", name, ["wall"])),
            Journal = choices.Path(_journal),
        };
        if (choices.Path(_data) is { } table)
        {
            options = options with { Data = DataTable.Read(table, space, options.Constraints, terminal) };
        }

        return new TrackerSetup(space, goal, options);
    }

    private static double? ReadPercent(string text, string what) =>
        StepLimit.InRange(Text.ToNumber(text.TrimEnd().TrimEnd('%'), what), what);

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

    /// <summary>The variables are in the order of their flags, of whichever of the two kinds.</summary>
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
        }

        return reader.Read([.. flags], choices.File?.Find("variables"));
    }

    private int ReadConstraints(Choices choices, int? inLog)
    {
        int count = (int)(choices.Whole(_constraints, 0, TrackerOptions.MaxConstraints) ?? inLog ?? 0);
        return inLog is { } given && given != count
            ? throw new InputException($"--constraints is {count}, but --read gives {Plural.Of(given, "constraint")}. "
                + "Give one --read for the value, and one for each constraint.")
            : count;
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
        foreach (string flag in choices.Parsed.GetValue(_guesses) ?? [])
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
