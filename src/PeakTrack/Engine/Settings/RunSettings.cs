using static PeakTrack.TrackerOptions;

namespace PeakTrack.Engine;

/// <summary>
/// The one table of a run's settings. The flags, the problem file, the checks of <see cref="TrackerOptions"/>, the journal's
/// header and the run's page all read it, in this order. The goal, the variables and the algorithm have their own readers.
/// </summary>
internal static class RunSettings
{
    /// <summary>The header records the guesses and the warm start together, as its starting points.</summary>
    public static RunSetting Guess { get; } =
        new("guess", "V1,V2,...", "A point to try first; can be repeated", MayDifferAtResume: true) { Notation = Notation.List };

    public static RunSetting Context { get; } = new("context", "NAME=LOW:HIGH",
        $"A condition that is measured, not set: a usual range, perhaps with :log or :wrap, or NAME=A,B,...; up to {MaxConditions}",
        MayDifferAtResume: false)
    {
        Notation = Notation.List,
        Read = (o, given) => o with { Context = [.. o.Context, ContextText.Read(given)] },
        Value = ("the context", o => o.Context.Select(ContextText.Of)),
        Journal = ("context", IsAlways: false),
        Page = ("conditions", ""),
    };

    public static IReadOnlyList<RunSetting> All { get; } =
    [
        new("budget", "N", "The number of evaluations, or 'unlimited'", MayDifferAtResume: true)
        {
            Read = (o, given) => o with { Budget = IsUnlimited(given) ? null : given.Whole(1, long.MaxValue) },
            Value = ("the budget", o => o.Budget),
        },
        new("target", "V", "End when the best value is as good as V", MayDifferAtResume: true)
        {
            Read = (o, given) => o with { Target = given.Number },
            Value = ("the target", o => o.Target),
        },
        new("patience", "N", "End after N evaluations without a gain beyond the noise", MayDifferAtResume: true)
        {
            Read = (o, given) => o with { Patience = given.Whole(1, long.MaxValue) },
            Value = ("the patience", o => o.Patience),
        },
        new("seed", "N", "Makes the run repeatable [default: drawn, and shown]", MayDifferAtResume: false)
        {
            Read = (o, given) => o with { Seed = given.Whole(long.MinValue, long.MaxValue) },
            Value = ("the seed", o => o.Seed),
            Journal = ("seed", IsAlways: true),
        },
        Guess,
        new("warm-start", "FILE", "Start from the optima of a journal or a --json result", MayDifferAtResume: false),
        new("data", "FILE", "Earlier observations: a CSV table with a column for each variable and condition, and 'value'",
            MayDifferAtResume: true),
        new("value-column", "NAME", "The column of --data that holds the value [default: value]", MayDifferAtResume: true),
        new("informed", null, "Every change will be announced, so spend nothing on detecting", MayDifferAtResume: false)
        {
            Read = (o, given) => o with { Informed = given.IsOn },
            Value = ("'informed'", o => o.Informed),
            Journal = ("informed", IsAlways: true),
        },
        new("constraints", "N", "Constraint values in each answer; feasible when all are <= 0", MayDifferAtResume: false)
        {
            Read = (o, given) => o with { Constraints = (int)given.Whole(0, MaxConstraints) },
            Value = ("the number of constraints", o => o.Constraints),
            Journal = ("constraints", IsAlways: true),
            Page = ("constraints", ""),
        },
        new("rule", "RULE", "A linear rule that no trial breaks, such as 'a + 2*b <= 1'; can be repeated",
            MayDifferAtResume: true)
        {
            Notation = Notation.List,
            Read = (o, given) => o with { Rules = [.. o.Rules, given.Content] },
            Value = ("the rules", o => o.Rules),
            Journal = ("rules", IsAlways: false),
            Page = ("rules", ""),
        },
        Context,
        new("cycle", "TIME", "The function repeats with this period, such as 24h; without times, a number of evaluations",
            MayDifferAtResume: false)
        {
            Notation = Notation.Duration,
            Read = (o, given) => o with { Cycle = Positive(given) },
            Value = ("the cycle", o => o.Cycle),
            Journal = ("cycle", IsAlways: false),
            Page = ("cycle", ""),
        },
        new("batch", "N", "Ask for batches that keep N workers busy; this changes the run", MayDifferAtResume: false)
        {
            Read = (o, given) => o with { BatchWidth = (int)given.Whole(1, MaxBatchWidth) },
            Value = ("the batch width", o => o.BatchWidth),
            Journal = ("batch", IsAlways: true),
            Page = ("batch width", ""),
        },
        new("live", null, "Each evaluation is a machine's real output: start at the first guess, and lose little",
            MayDifferAtResume: false)
        {
            Read = (o, given) => o with { Live = given.IsOn },
            Value = ("'live'", o => o.Live),
            Journal = ("live", IsAlways: false),
            Page = ("live", ""),
        },
        new("max-step", "[NAME=]PERCENT", "Move no variable, or not this one, by more than this share of its range between trials",
            MayDifferAtResume: true)
        {
            Notation = Notation.ByVariable,
            Read = WithStepLimit,
            Value = ("the step limit", o => o.MaxSteps.Count == 0 ? o.MaxStep : StepLimits(o)),
            Journal = ("maxStep", IsAlways: false),
            Page = ("step limit", "% of each range"),
        },
        new("max-loss", "V", "With --live, try nothing that is likely to lose more than V against the best known setting",
            MayDifferAtResume: true)
        {
            Read = (o, given) => o with { MaxLoss = Positive(given) },
            Value = ("the limit on the loss", o => o.MaxLoss),
            Journal = ("maxLoss", IsAlways: false),
            Page = ("loss limit", ""),
        },
        new("async", null, "Hand out trials without waiting for answers; their order then changes the run",
            MayDifferAtResume: false)
        {
            Read = (o, given) => o with { Async = given.IsOn },
            Value = ("'async'", o => o.Async),
            Journal = ("async", IsAlways: false),
            Page = ("asynchronous", ""),
        },
        new("clock", "wall", "Stamp each evaluation with the time, and record it", MayDifferAtResume: true)
        {
            Read = (o, given) => o with { Clock = Names.Find([TimeProvider.System], _ => "wall", given.Content, "clock") },
        },
        new("journal", "FILE", "Record every value there; the same command again resumes", MayDifferAtResume: true)
        {
            Notation = Notation.Path,
            Read = (o, given) => o with { Journal = given.Content },
        },
        new("workers", "N", "Copies of COMMAND at once; only with --async does it change the run [default: 1]",
            MayDifferAtResume: true)
        {
            IsOnlyForRun = true,
            Read = (o, given) => o with { Workers = (int)given.Whole(1, MaxWorkers) },
            Value = ("the number of workers", o => o.Workers),
        },
        new("time-limit", "TIME", "Start no evaluation after this long, such as 5m", MayDifferAtResume: true)
        {
            IsOnlyForRun = true,
            Notation = Notation.Duration,
            Read = (o, given) => o with { TimeLimit = TimeSpan.FromSeconds(given.Number) },
        },
        new("max-failures", "N", $"Crashes and timeouts in a row that stop the run [default: {DefaultFailuresInARow}]",
            MayDifferAtResume: true)
        {
            IsOnlyForRun = true,
            Read = (o, given) => o with { MaxFailuresInARow = (int)given.Whole(1, int.MaxValue) },
            Value = ("the number of failures in a row", o => o.MaxFailuresInARow),
        },
    ];

    /// <summary>Holds values that were set in code to the ranges of typed ones.</summary>
    public static void Check(TrackerOptions options)
    {
        foreach (RunSetting setting in All)
        {
            if (setting.Value is { Title: var title })
            {
                setting.ReadAll(options, setting.TextsIn(options), char.ToUpperInvariant(title[0]) + title[1..]);
            }
        }
    }

    private static bool IsUnlimited(GivenText given) => given.Content.Equals("unlimited", StringComparison.OrdinalIgnoreCase);

    private static double Positive(GivenText given) => given.Number is > 0 and < double.PositiveInfinity
        ? given.Number
        : throw new InputException($"{given.What} must be a finite number above 0, but is {Text.Of(given.Number)}.");

    private static TrackerOptions WithStepLimit(TrackerOptions options, GivenText given)
    {
        int equals = given.Content.LastIndexOf('=');
        string? name = equals < 0 ? null : given.Content[..equals].Trim();
        string what = name is null ? given.What : $"{given.What} of {Text.Quote(name)}";
        double percent = StepLimit.InRange(Text.ToNumber(given.Content[(equals + 1)..].TrimEnd().TrimEnd('%'), what), what);
        return name is null
            ? options with { MaxStep = percent }
            : options with { MaxSteps = new Dictionary<string, double>(options.MaxSteps) { [name] = percent } };
    }

    private static IEnumerable<string> StepLimits(TrackerOptions options)
    {
        IEnumerable<string> own = options.MaxSteps.Select(limit => $"{limit.Key}={Text.Of(limit.Value)}").Order(StringComparer.Ordinal);
        return options.MaxStep is { } general ? own.Prepend(Text.Of(general)) : own;
    }
}
