using System.Collections.ObjectModel;
using PeakTrack.Engine;

namespace PeakTrack;

/// <summary>The settings of a run.</summary>
public sealed record TrackerOptions
{
    internal const int MaxConstraints = 1000;
    internal const int MaxConditions = 16;
    internal const int MaxBatchWidth = 4096;
    internal const int MaxWorkers = 1024;
    internal const int DefaultFailuresInARow = 20;

    /// <summary>An asynchronous run without a budget has trials without end, but one call cannot get them all.</summary>
    internal const int MostAvailable = 1 << 20;

    /// <summary>
    /// The default, as an instance that says that none was chosen. A configuration binder sets each property to what it has just
    /// read from it, and does so before it has set <see cref="Live"/>.
    /// </summary>
    private static readonly Algorithm Unchosen = Algorithm.Default with { };

    /// <summary>The number of evaluations. Null runs without end.</summary>
    public long? Budget { get; init; }

    /// <summary>Ends the run when the best point is as good as this value. One lucky reading does not count.</summary>
    public double? Target { get; init; }

    /// <summary>Ends the run after this many evaluations without a gain beyond the noise.</summary>
    public long? Patience { get; init; }

    /// <summary>
    /// The algorithm, with its options. Unless it is set, it is <see cref="Auto"/>; or <see cref="Model"/> in a run that is
    /// <see cref="Live"/> or has a <see cref="Context"/> or a <see cref="Cycle"/>.
    /// </summary>
    public Algorithm Algorithm
    {
        get => field ?? DefaultAlgorithm(Live || HasConditions);
        init => field = ReferenceEquals(value, Unchosen) ? null : value ?? throw new ArgumentNullException(nameof(value));
    }

    /// <summary>
    /// Says that every evaluation is a machine's real output. The run starts at the first guess, loses as little as it can, and
    /// keeps to points where the constraints very probably hold. That is statistics, and replaces no interlock.
    /// </summary>
    public bool Live { get; init; }

    /// <summary>
    /// How far each variable may move from one trial to the next, in percent of its range; for a logarithmic variable, of the
    /// range of its logarithm. It is measured from the latest trial told, as it was applied, and from all that are out.
    /// An angle is measured the short way round, and a choice is exempt.
    /// </summary>
    public double? MaxStep { get; init; }

    /// <summary>Step limits for single variables, by name. Each takes the place of <see cref="MaxStep"/> for its variable.</summary>
    public IReadOnlyDictionary<string, double> MaxSteps { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>
    /// In a <see cref="Live"/> run, no trial is likely to lose more than this against the best known setting. It is in the
    /// objective's unit.
    /// </summary>
    public double? MaxLoss { get; init; }

    /// <summary>
    /// Hands out trials without waiting for answers. The run then depends on the order of asks and tells.
    /// </summary>
    public bool Async { get; init; }

    /// <summary>Makes the run repeatable. When null, one is drawn and shown in <see cref="TrackerResult.Seed"/>.</summary>
    public long? Seed { get; init; }

    /// <summary>Promises that every change will be announced, so that no evaluation is spent on detecting one.</summary>
    public bool Informed { get; init; }

    /// <summary>How many constraint values each <see cref="Evaluation"/> carries.</summary>
    public int Constraints { get; init; }

    /// <summary>
    /// The conditions that are measured and not set, at most 16: real or logarithmic numbers, angles and choices. Each has its usual
    /// range, and readings beyond it are accepted. Readings come in this order, with the index of its name for a choice.
    /// </summary>
    public IReadOnlyList<Variable> Context { get; init; } = [];

    /// <summary>The period with which the function repeats: in seconds, or in evaluations if no times are told.</summary>
    public double? Cycle { get; init; }

    /// <summary>
    /// Linear rules on the variables, such as <c>a + 2*b &lt;= 1</c>, with <c>&lt;=</c>, <c>&gt;=</c> or <c>=</c>. No trial and
    /// no optimum breaks one by more than rounding.
    /// </summary>
    public IReadOnlyList<string> Rules { get; init; } = [];

    /// <summary>Points to evaluate first and to search from.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Guesses { get; init; } = [];

    /// <summary>
    /// Asks the algorithm for batches that keep this many workers busy. Unlike the number of workers, it changes the run.
    /// </summary>
    public int BatchWidth { get; init; } = 1;

    /// <summary>
    /// An earlier result over the same variables. Its optima are tried first and keep their ids; any out of bounds are left out.
    /// </summary>
    public TrackerResult? WarmStart { get; init; }

    /// <summary>
    /// Earlier measurements, which do not count against the budget. Those out of bounds are kept in the journal, but not used.
    /// A resumed run imports only the rows that its journal does not hold yet.
    /// </summary>
    public IReadOnlyList<Observation> Data { get; init; } = [];

    /// <summary>
    /// Stamps each evaluation and observation that comes without a time, in seconds since 1970 UTC.
    /// <see cref="TimeProvider.System"/> is the wall clock.
    /// </summary>
    public TimeProvider? Clock { get; init; }

    /// <summary>
    /// The path of a file that records every value told. If it holds a run with the same settings, that run is resumed.
    /// The bounds, the rules, the budget, the target, the patience, the guesses, the limits on step and loss, and the options
    /// below may differ from last time. The seed may be left out.
    /// </summary>
    public string? Journal { get; init; }

    /// <summary>How many evaluations <c>Run</c> has under way at once. It affects only an <see cref="Async"/> result.</summary>
    public int Workers { get; init; } = 1;

    /// <summary>How long each call of <c>Run</c> starts new evaluations. Those under way then are finished.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>
    /// How many exceptions in a row stop <c>Run</c>. Fewer only fail their evaluations; NaN and the infinities never stop it.
    /// </summary>
    public int MaxFailuresInARow { get; init; } = DefaultFailuresInARow;

    /// <summary>Gets the result so far from <c>Run</c>: at most ten times a second, and at the end.</summary>
    public IProgress<TrackerResult>? Progress { get; init; }

    internal bool HasEnd => Budget is not null || TimeLimit is not null || Target is not null || Patience is not null;

    internal bool HasStepLimit => MaxStep is not null || MaxSteps.Count > 0;

    /// <summary>How many trials a sequential optimizer chooses at once.</summary>
    internal int RoundSize => Async ? 1 : BatchWidth;

    internal bool CanPause => Live && Algorithm.CanPause;

    internal bool HasConditions => Context.Count > 0 || Cycle is not null;

    /// <summary>Whether the run asks for something that only <see cref="Model"/> can do.</summary>
    internal bool NeedsModel => Live || HasConditions || HasStepLimit;

    internal static Algorithm DefaultAlgorithm(bool needsModel) => needsModel ? new Model() : Unchosen;

    /// <summary>Refuses readings that do not fit the <see cref="Context"/>. A live run takes an unknown choice as missing.</summary>
    internal void CheckContext(ReadOnlySpan<double> readings, string what, bool isQuestion = false)
    {
        if (readings.Length != Context.Count)
        {
            throw new InputException($"{what} has {Plural.Of(readings.Length, "condition")}, but the run has {Context.Count}.");
        }

        for (int j = 0; j < readings.Length && (isQuestion || !Live); j++)
        {
            if (Context[j].Kind == VariableKind.Choice && double.IsFinite(readings[j]) && !Context[j].Allows(readings[j]))
            {
                throw new InputException(
                    $"{what} has {Text.Of(readings[j])} for {Text.Quote(Context[j].Name)}, which takes {Context[j].Takes}.");
            }
        }
    }

    /// <summary>Whether a row has a sigma, or another value than a row at the same point.</summary>
    internal bool DataShowNoise()
    {
        Dictionary<long, double> values = [];
        return Data.Where(row => double.IsFinite(row.Value)).Any(row => row.Sigma > 0
            || (Geometry.Hash(row.Point) is var point && !values.TryAdd(point, row.Value) && values[point] != row.Value));
    }

    /// <summary>The guesses, then what the warm start has inside the space.</summary>
    internal List<Optimum> StartingPoints(SearchSpace space)
    {
        List<Optimum> points = [.. Guesses.Select(guess => new Optimum(null, space.Tidy(guess), double.NaN))];
        if (WarmStart is { } earlier)
        {
            Optimum? loner = earlier.Best is { Id: null } best ? best : earlier.ClosestToFeasible;
            points.AddRange(earlier.Optima.Append(loner).OfType<Optimum>()
                .Where(start => space.Contains(start.Point, "The warm start")).Select(space.Tidy));
        }

        return points;
    }

    internal void Validate(SearchSpace space, Goal goal)
    {
        ArgumentNullException.ThrowIfNull(Data);
        ArgumentNullException.ThrowIfNull(MaxSteps);
        ArgumentNullException.ThrowIfNull(Context);
        if (goal is not (Goal.Maximize or Goal.Minimize))
        {
            throw new InputException($"The goal must be Maximize or Minimize, but is {goal}.");
        }

        Algorithm.Validate();
        ValidateAlgorithmFor(space);
        RunSettings.Check(this);
        ValidateConditions(space);
        StepLimit.Of(space, this)?.Validate();
        if (MaxLoss is { } loss && !Live)
        {
            throw new InputException($"A limit on the loss, here {Text.Of(loss)}, needs a live run.");
        }

        if (TimeLimit is { Ticks: <= 0 } limit)
        {
            throw new InputException($"The time limit must be above 0, but is {Text.Of(limit.TotalSeconds)} s.");
        }

        for (int i = 0; i < Guesses.Count; i++)
        {
            space.CheckPoint(Guesses[i], $"Guess {i + 1}");
        }

        for (int i = 0; i < Data.Count; i++)
        {
            if (Data[i].Flaw(space, Constraints) is { } flaw)
            {
                throw new InputException($"Row {i + 1} of the data {flaw}.");
            }
        }
    }

    private void ValidateConditions(SearchSpace space)
    {
        Require.InRange(Context.Count, 0, MaxConditions, "The number of conditions");
        HashSet<string> names = [.. space.Variables.Select(variable => variable.Name)];
        if (Context.FirstOrDefault(condition => !names.Add(condition.Name)) is { } twin)
        {
            throw new InputException($"The condition {Text.Quote(twin.Name)} has the name of a variable or of another condition.");
        }

        for (int i = 0; i < Data.Count; i++)
        {
            CheckContext(Data[i].Context.Span, "A row of the data");
            if (Cycle is not null && Data[i].Time is null)
            {
                throw new InputException($"Row {i + 1} of the data has no time, which a cycle needs.");
            }
        }
    }

    private void ValidateAlgorithmFor(SearchSpace space)
    {
        string name = Text.Quote(Algorithm.Name);
        if (HasConditions && !Algorithm.CanUseConditions)
        {
            string what = Context.Count > 0 ? "use conditions" : "follow a cycle";
            throw new InputException($"The algorithm {name} cannot {what}, but {Text.Quote(new Model().Name)} can.");
        }

        int free = space.Variables.Count(variable => !variable.IsFixed);
        Algorithm used = Algorithm is Auto auto && NeedsModel ? auto.Model : Algorithm;
        if (free > used.MaxVariables)
        {
            throw new InputException(
                $"The algorithm {Text.Quote(used.Name)} takes at most {used.MaxVariables} variables, but there are {free}. "
                + (NeedsModel ? "Fix some." : $"Fix some, or use {Text.Quote(new Adaptive().Name)}."));
        }

        if (!Algorithm.CanRunLive && (Live || HasStepLimit))
        {
            string what = HasStepLimit ? "keep a step limit" : "run live";
            throw new InputException($"The algorithm {name} cannot {what}, but {Text.Quote(new Model().Name)} can.");
        }
    }
}
