using PeakTrack.Engine;
using PeakTrack.Journal;
using PeakTrack.Running;

namespace PeakTrack;

/// <summary>
/// Finds the optima of a function and follows them while it changes. Ask for trials, evaluate them and tell their values, or
/// let <c>Run</c> do that. A run depends only on its settings, its seed and what it is told. Any thread may call it; calls
/// take turns. It needs disposing only when it has a journal.
/// </summary>
public sealed partial class Tracker : IDisposable, IRunHost
{
    private static readonly AskOptions PlainAsk = new();

    private readonly RunEngine _engine;
    private readonly RunMetrics _metrics;
    private RunJournal? _journal;
    private readonly Queue<RunEvent> _undelivered = [];

    /// <summary>Starts a run, or resumes the one in <see cref="TrackerOptions.Journal"/>.</summary>
    /// <exception cref="InputException">An option is wrong, or the journal is damaged, in use or of another run.</exception>
    /// <exception cref="IOException">The journal cannot be written.</exception>
    public Tracker(SearchSpace space, Goal goal, TrackerOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(space);
        (Goal, Options) = (goal, options ?? new());
        Space = space = Region.Restrict(space, Options.Rules);
        Options.Validate(space, goal);
        _metrics = new RunMetrics(Options);
        _journal = Options.Journal is { } path ? new RunJournal(path) : null;
        try
        {
            Seed = Options.Seed ?? _journal?.Seed ?? Random.Shared.Next(1, int.MaxValue);
            RunSetup setup = new(space, goal, Options, Seed);
            UnseenRows rows = new(Options.Data);
            _engine = _journal?.Resume(setup, rows) ?? new RunEngine(setup);
            Options = _engine.Setup.Options;
            long known = Observations;
            foreach (Observation row in rows.Rest())
            {
                Observe(new ObservationRecord(Evaluations, Reading.Of(row), Imported: true) { Named = row.Readings });
                _journal?.CommitIfLong();
            }

            // Where the rows show noise, the best of them is the luckiest.
            if (_engine.IsBehind && (Options.HasConditions || (Observations > known && Options.DataShowNoise())))
            {
                _journal?.Record(new ImportedRecord(Evaluations));
                _engine.ReadRows();
            }

            // Nobody listens yet, so an alert about the data waits for the first call.
            CollectEvents();
            _journal?.Commit();
            _undelivered = new(_undelivered.OfType<AlertEvent>());
        }
        catch
        {
            _journal?.Dispose();
            throw;
        }
    }

    /// <summary>Raised when a change is announced or detected.</summary>
    public event EventHandler<ChangeEventArgs>? ChangeSeen;

    /// <summary>Raised when an optimum is found, or a lost one found again.</summary>
    public event EventHandler<OptimumEventArgs>? OptimumAppeared;

    /// <summary>Raised when an optimum has moved by 0.05% of the range, or has a new value after a change.</summary>
    public event EventHandler<OptimumEventArgs>? OptimumMoved;

    /// <summary>Raised when an optimum is gone, or no longer followed.</summary>
    public event EventHandler<OptimumEventArgs>? OptimumVanished;

    /// <summary>
    /// Raised when a live run begins or ends to hold the machine, and when a clock, a value or a trial is amiss.
    /// </summary>
    public event EventHandler<AlertEventArgs>? Alerted;

    /// <summary>Raised by <c>Run</c> and <c>RunAsync</c> when the objective has thrown.</summary>
    public event EventHandler<FailureEventArgs>? ObjectiveFailed;

    /// <summary>The variables.</summary>
    public SearchSpace Space { get; }

    /// <summary>Whether higher or lower values are better.</summary>
    public Goal Goal { get; }

    /// <summary>The settings.</summary>
    public TrackerOptions Options { get; }

    /// <summary>The seed that repeats the run.</summary>
    public long Seed { get; }

    /// <summary>The evaluations told, failed ones included.</summary>
    public long Evaluations => _engine.Evaluations;

    /// <summary>The evaluations that gave no finite value.</summary>
    public long Failures => _engine.Trials.Failures;

    /// <summary>The measurements that were not asked for: imported or observed.</summary>
    public long Observations => _engine.Observations;

    /// <summary>The changes announced or detected.</summary>
    public long Changes => _engine.Changes;

    /// <summary>Whether the whole budget has been told, or the target or the patience has ended the run.</summary>
    public bool IsFinished => _engine.IsFinished;

    /// <summary>
    /// How many trials can be asked for now. At 0, the rest of the budget is out or the algorithm waits for answers.
    /// </summary>
    public int Available
    {
        get
        {
            lock (SyncRoot)
            {
                return _engine.Available;
            }
        }
    }

    /// <summary>Each distinct optimum once, best first, with its latest known value.</summary>
    public IReadOnlyList<Optimum> Optima => GetResult().Optima;

    /// <summary>The best feasible point known for the function as it is now; null if there is none.</summary>
    public Optimum? Best => GetResult().Best;

    Lock IRunHost.SyncRoot => SyncRoot;

    RunEngine IRunHost.Engine => _engine;

    /// <inheritdoc cref="RunState.AlgorithmAtWork"/>
    internal Algorithm AlgorithmAtWork => _engine.AlgorithmAtWork;

    internal Lock SyncRoot { get; } = new();

    /// <summary>Why a fresh optimizer has just taken over the journal's data.</summary>
    internal RestartCause RestartCause => _journal?.RestartCause ?? RestartCause.None;

    /// <summary>Gets the next point to evaluate.</summary>
    /// <exception cref="InvalidOperationException"><see cref="Available"/> is 0.</exception>
    /// <exception cref="InputException">The latest setting is more than a step out of bounds.</exception>
    /// <exception cref="IOException">The journal cannot be written. The trial is offered again.</exception>
    public Trial Ask() => Ask(PlainAsk);

    /// <summary>
    /// Gets the next point to evaluate, and says where the machine stands, what the time and the conditions are, or that it must
    /// not probe.
    /// </summary>
    /// <exception cref="InvalidOperationException"><see cref="Available"/> is 0.</exception>
    /// <exception cref="InputException">An option does not fit, or the machine is over a step out of bounds.</exception>
    /// <exception cref="IOException">The journal cannot be written. The trial is offered again.</exception>
    public Trial Ask(AskOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        lock (SyncRoot)
        {
            TakeIn(options);
            return TryAskTrial(options) ?? throw _engine.NoTrial();
        }
    }

    /// <summary>
    /// Gets all the points that can be evaluated side by side now, up to <paramref name="most"/>; possibly none.
    /// </summary>
    /// <remarks>An <see cref="TrackerOptions.Async"/> run gives as many as you ask for, and by default the batch width.</remarks>
#pragma warning disable RS0027 // The other overload has no optional parameter, so no call is ambiguous.
    public IReadOnlyList<Trial> AskBatch(int most = int.MaxValue) => AskBatch(most, PlainAsk);
#pragma warning restore RS0027

    /// <inheritdoc cref="AskBatch(int)"/>
    /// <exception cref="InputException">An option does not fit, or the machine is over a step out of bounds.</exception>
    public IReadOnlyList<Trial> AskBatch(int most, AskOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        Require.InRange(most, 1, int.MaxValue, "The size of a batch");
        most = Options.Async && most == int.MaxValue ? Options.BatchWidth : most;
        lock (SyncRoot)
        {
            TakeIn(options);
            List<Trial> trials = [];
            try
            {
                for (int left = Math.Min(most, Available); left > 0; left--)
                {
                    trials.Add(TryAskTrial(options) ?? throw _engine.NoTrial());
                }
            }
            catch (IOException) when (trials.Count > 0)
            {
                // These are out, so the caller must get them. The next call meets the full disk again.
            }

            return trials;
        }
    }

    /// <summary>Tells a trial's result. Trials can be told in any order, each once.</summary>
    /// <remarks>
    /// A trial that went out before a resume may be unknown now. With an <see cref="Evaluation.AppliedPoint"/>, its value is then
    /// kept as an observation.
    /// </remarks>
    /// <exception cref="InputException">The trial is not waiting for an answer, or the evaluation does not fit the run.</exception>
    /// <exception cref="IOException">The journal cannot be written. The value counts, and is written with the next one.</exception>
    public void Tell(Trial trial, Evaluation evaluation)
    {
        ArgumentNullException.ThrowIfNull(trial);
        Tell(trial.Id, evaluation);
    }

    /// <summary>Tells the values of several trials, in the same order. If one is refused, none is told.</summary>
    public void Tell(IReadOnlyList<Trial> trials, IReadOnlyList<double> values)
    {
        ArgumentNullException.ThrowIfNull(trials);
        ArgumentNullException.ThrowIfNull(values);
        if (trials.Count != values.Count)
        {
            throw new InputException($"{trials.Count} trials need as many values, but got {values.Count}.");
        }

        lock (SyncRoot)
        {
            HashSet<long> ids = [];
            foreach ((Trial trial, double value) in trials.Zip(values))
            {
                _engine.CheckAnswer(trial.Id, value);
                if (!ids.Add(trial.Id))
                {
                    throw _engine.Trials.NotOut(trial.Id);
                }
            }

            foreach ((Trial trial, double value) in trials.Zip(values))
            {
                Accept(trial.Id, value, cause: null);
            }

            // Only now, so that a full disk or a handler that throws cannot cost the later values.
            Deliver();
        }
    }

    /// <inheritdoc cref="Tell(Trial, Evaluation)"/>
    public void Tell(long trialId, Evaluation evaluation)
    {
        lock (SyncRoot)
        {
            if (!TryKeepLate(trialId, evaluation))
            {
                Accept(trialId, evaluation, cause: null);
            }

            Deliver();
        }
    }

    /// <summary>Gives up a trial that will not be answered. It counts as a failed evaluation.</summary>
    public void GiveUp(Trial trial) => Tell(trial, Evaluation.Failed);

    /// <summary>
    /// Tells a measurement that was not asked for. It can be <see cref="Best"/>, and does not count against the budget.
    /// </summary>
    /// <returns>False if its point is out of bounds. It is then kept in the journal, but not used.</returns>
    /// <exception cref="InputException">The observation does not fit the run.</exception>
    /// <exception cref="IOException">The journal cannot be written. The value counts, and is written with the next one.</exception>
    public bool Observe(Observation observation)
    {
        ArgumentNullException.ThrowIfNull(observation);
        lock (SyncRoot)
        {
            if (observation.Flaw(Space, Options.Constraints) is { } flaw)
            {
                throw new InputException($"The observation {flaw}.");
            }

            CheckContext(observation.Context.Span, "The observation");
            var reading = Reading.Of(observation);
            reading.Time ??= ReadClock();
            bool used = Observe(new ObservationRecord(Evaluations, reading, Imported: false) { Named = observation.Readings });
            Deliver();
            return used;
        }
    }

    /// <summary>
    /// Announces that the function has just changed. Trials that are out can still be told and count against the budget,
    /// but are not trusted as current.
    /// </summary>
    public void NotifyChange()
    {
        lock (SyncRoot)
        {
            Notice();
            Deliver();
        }
    }

    /// <summary>Says what time it is, in seconds on the caller's clock; for example before asking, after a pause.</summary>
    /// <exception cref="InputException">The time is not finite.</exception>
    public void NotifyTime(double seconds)
    {
        lock (SyncRoot)
        {
            if (SetTime(seconds))
            {
                Deliver();
            }
        }
    }

    /// <summary>Gets what has been found so far. Looking does not alter the run.</summary>
    public TrackerResult GetResult()
    {
        lock (SyncRoot)
        {
            return _engine.GetResult().In(Space);
        }
    }

    /// <summary>Gets the optima under given conditions, with the ids that they have under all. Looking does not alter the run.</summary>
    /// <param name="context">A value for each of <see cref="TrackerOptions.Context"/>; NaN stands for the latest.</param>
    /// <exception cref="InputException">The conditions do not fit the run.</exception>
    public TrackerResult GetResult(IReadOnlyList<double> context)
    {
        lock (SyncRoot)
        {
            return _engine.GetResult(ContextOfQuestion(context)).In(Space);
        }
    }

    /// <summary>Gets what the model expects at a point now. Looking does not alter the run.</summary>
    /// <param name="point">The variables' values.</param>
    /// <param name="context">A value for each of <see cref="TrackerOptions.Context"/>; null and NaN stand for the latest.</param>
    /// <returns>Null if the algorithm has no model, or too few values for one.</returns>
    /// <exception cref="InputException">The point is out of bounds, or the conditions do not fit the run.</exception>
    public Forecast? Predict(IReadOnlyList<double> point, IReadOnlyList<double>? context = null)
    {
        ArgumentNullException.ThrowIfNull(point);
        Space.CheckPoint(point, "The point");
        lock (SyncRoot)
        {
            return _engine.Forecast(Space.Tidy(point), context is null ? null : ContextOfQuestion(context));
        }
    }

    /// <summary>Closes the journal, if there is one. The result can still be read.</summary>
    public void Dispose()
    {
        lock (SyncRoot)
        {
            _journal?.Close(GetResult());
        }
    }

    /// <summary>The run goes on unrecorded.</summary>
    internal void CloseJournal()
    {
        lock (SyncRoot)
        {
            _journal?.Close(GetResult());
            _journal = null;
        }
    }

    /// <inheritdoc cref="RunEngine.Stop"/>
    internal TrackerResult Stop(StopReason reason)
    {
        lock (SyncRoot)
        {
            _engine.Stop(reason);
            Deliver();
            return GetResult();
        }
    }

    /// <inheritdoc cref="RunJournal.SetValuesAside"/>
    internal string? SetValuesAside()
    {
        lock (SyncRoot)
        {
            return _journal?.SetValuesAside();
        }
    }

    /// <summary>
    /// The laboratory's hot path, which takes no lock and writes no journal. See <see cref="RunEngine.Advance"/>.
    /// </summary>
    internal void Advance(Func<ReadOnlySpan<double>, double> objective, long most)
    {
        if (_journal is not null)
        {
            throw new InvalidOperationException("A run with a journal must ask and tell.");
        }

        _engine.Advance(objective, most);
        Deliver();
    }

    /// <summary>The optima and every searcher's best point, for the measure "peaks found".</summary>
    internal IReadOnlyList<double[]> GetCandidates() => _engine.GetCandidates();
}
