using PeakTrack.Algorithms;
using PeakTrack.Engine;

namespace PeakTrack.Journal;

/// <summary>Why a fresh optimizer takes over a journal's run.</summary>
internal enum RestartCause
{
    None,
    Diverged,
    NewBounds,
    NewSettings,
}

/// <summary>Brings an engine to where a journal ends: by replay where that works, and otherwise by a fresh optimizer.</summary>
internal sealed class Resumption
{
    /// <summary>A fresh optimizer gets all observations, but to bound the memory only this many evaluations.</summary>
    private const int MostEvaluationsRecalled = 200_000;

    private readonly Func<IEnumerable<JournalRecord>> _read;
    private readonly JournalSummary _summary;
    private long _records;

    /// <param name="setup">The settings of the run that goes on.</param>
    /// <param name="header">The journal's header.</param>
    /// <param name="read">Reads the journal's records from the first, as often as it is called.</param>
    /// <param name="rows">Gets to see each record once.</param>
    public Resumption(RunSetup setup, JournalHeader header, Func<IEnumerable<JournalRecord>> read, UnseenRows rows)
    {
        (_read, _summary) = (read, new JournalSummary(header));

        // Most journals have one optimizer and no checkpoints, and are replayed while they are read for the first time.
        Replay? replay = ChangeTo(setup) == RestartCause.None && new RunEngine(setup) is { HasCheckpoints: false } engine
            ? new(engine)
            : null;
        LatestCheckpoint checkpoint = new(setup.Options.Algorithm.Revision);
        Restart? latest = null;
        foreach (JournalRecord record in read())
        {
            latest = Add(record) ?? latest;
            rows.See(record);
            LateAnswers.See(record);
            checkpoint.See(record);
            replay?.Apply(record);

            // A handover has led to an optimizer with checkpoints, which spare the rest.
            replay = record is CheckpointRecord ? null : replay;
            BudgetNeeded = Math.Max(BudgetNeeded, Replay.BudgetFor(record));
        }

        CheckChoices(setup.Space);

        // A live run's guess says where the machine stood at the start, and the journal knows where it has gone since.
        if (setup.Options.Live && _summary.HasPosition && !HasGuessesOf(setup))
        {
            setup = setup with { Options = setup.Options with { Guesses = _summary.Settings.Guesses } };
        }

        if (replay is null || latest is not null)
        {
            replay = ChangeTo(setup) == RestartCause.None ? checkpoint.Replay(setup, read) ?? ReplayFrom(latest, setup) : null;
        }

        (IsClosed, SavedAt) = (_summary.IsClosed, checkpoint.Evaluations);
        if (replay is not { HasDiverged: false })
        {
            RestartCause = replay is null ? ChangeTo(setup) : RestartCause.Diverged;
            Missing.Add(RestartFor(setup));
            replay = ReplayFrom(Add(Missing[0]), setup);
        }

        Engine = replay.Engine;
        Reconcile(replay.LatestChange);
    }

    public RunEngine Engine { get; }

    public RestartCause RestartCause { get; }

    public LateAnswers LateAnswers { get; } = new();

    /// <summary>Whether the journal ended with a result.</summary>
    public bool IsClosed { get; }

    /// <inheritdoc cref="LatestCheckpoint.Evaluations"/>
    public long SavedAt { get; }

    public long BudgetNeeded { get; }

    /// <summary>The changes that the journal holds, with the missing ones.</summary>
    public long Changes => Math.Max(_summary.Changes, Engine.Changes);

    /// <summary>The records that bring the journal to the engine's state, after a stop, a tear or a handover.</summary>
    public List<JournalRecord> Missing { get; } = [];

    /// <summary>Reads the records up to a restart as mere data, and has the engine hand them to a fresh optimizer.</summary>
    private static RunEngine HandOver(Restart restart, RunSetup setup, IEnumerator<JournalRecord> records)
    {
        RunEngine engine = new(setup, restart.Counts) { ReadingsKept = int.MaxValue };
        RecordedTimes times = new(engine.Clock);
        for (long left = restart.Records, changes = 0; left > 0 && records.MoveNext(); left--)
        {
            double time = times.Date(records.Current, Wait.Unknown);
            switch (records.Current)
            {
                case ObservationRecord { Outdated: false } observed:
                    engine.Recall(observed.Reading, time, changes);
                    engine.Conditions.Observe(
                        observed.Reading, isPast: observed.Imported || time < engine.Clock.Seconds, asked: 0);
                    break;
                case EvaluationRecord { Reading: var reading } told:
                    engine.Conditions.Tell(reading);

                    // What breaks a new rule by a little would pass for a rounded point that keeps it.
                    bool isAllowed = setup.Space.Region?.Breach(told.Asked) is null;
                    if (isAllowed && engine.Evaluations - told.Evaluations < MostEvaluationsRecalled)
                    {
                        engine.Recall(reading, time, changes);
                    }

                    break;
                case ContextRecord said:
                    engine.Conditions.Say(said.Context, asked: 0);
                    break;
                case ChangeRecord:
                    changes++;
                    break;
            }
        }

        engine.HandOver(setup.Options.Algorithm, restart.Inheritance);
        engine.ReadingsKept = 0;

        // What was wrong with the recorded times and values has been said.
        engine.Clock.TakeWarning();
        engine.Events.Clear();
        return engine;
    }

    private static IReadOnlyList<double>[] GuessesOf(RunSetup setup) => JournalHeader.Of(setup).Guesses;

    private bool HasGuessesOf(RunSetup setup) => !_summary.KnowsGuesses
        || GuessesOf(setup).SelectMany(guess => guess).SequenceEqual(_summary.Settings.Guesses.SelectMany(guess => guess));

    /// <summary>What differs from the journal as far as it has been read, and calls for a fresh optimizer.</summary>
    private RestartCause ChangeTo(RunSetup setup)
    {
        if (!_summary.Space.Variables.SequenceEqual(setup.Space.Variables))
        {
            return RestartCause.NewBounds;
        }

        bool hasLimits = JournalHeader.Recorded
            .All(row => !row.MayDifferAtResume || row.Describe(setup.Options) == row.Describe(_summary.Settings));
        return hasLimits && HasGuessesOf(setup) ? RestartCause.None : RestartCause.NewSettings;
    }

    private RestartRecord RestartFor(RunSetup setup)
    {
        var inheritance = Inheritance.Of(_summary.ToResult(), _summary.Space, setup);
        IEnumerable<Optimum> added = GuessesOf(setup)
            .Where(guess => _summary.KnowsGuesses && !_summary.Settings.Guesses.Any(earlier => earlier.SequenceEqual(guess)))
            .Select(guess => new Optimum(null, guess, double.NaN));
        return new(_summary.Evaluations, inheritance with { Starts = [.. added, .. inheritance.Starts] }, setup.Space)
        {
            Settings = setup.Options with { Guesses = GuessesOf(setup), Seed = setup.Seed },
        };
    }

    /// <summary>The records hold the index of each name, which must keep its meaning.</summary>
    private void CheckChoices(SearchSpace space)
    {
        foreach ((Variable before, Variable now) in _summary.Space.Variables.Zip(space.Variables))
        {
            if (!now.Choices.Take(before.Choices.Count).SequenceEqual(before.Choices))
            {
                throw new InputException(
                    $"The choice {Text.Quote(now.Name)} is {Text.Quote(string.Join(',', before.Choices))} in the journal, but "
                    + $"{Text.Quote(string.Join(',', now.Choices))} here. Add names only at the end, or start a new journal "
                    + "with this one's export as its data.");
            }
        }
    }

    private Restart? Add(JournalRecord record)
    {
        Restart? restart = record is RestartRecord fresh ? new(_summary.ToCounts(), fresh.Inheritance, _records + 1) : null;
        _summary.Add(record);
        _records++;
        return restart;
    }

    private Replay ReplayFrom(Restart? restart, RunSetup setup)
    {
        using IEnumerator<JournalRecord> records = _read().GetEnumerator();
        Replay replay = new(restart is null ? new RunEngine(setup) : HandOver(restart, setup, records));
        while (records.MoveNext())
        {
            replay.Apply(records.Current);
        }

        return replay;
    }

    private void Reconcile(ChangeEvent? latestChange)
    {
        for (long changes = _summary.Changes; changes < Engine.Changes; changes++)
        {
            Missing.Add(new ChangeRecord(Engine.Evaluations, latestChange is { Announced: true }));
        }

        Optimum[] listed = [.. Engine.PublishedOptima], recorded = [.. _summary.ListedOptima.Values];
        Missing.AddRange(recorded.ExceptBy(listed.Select(optimum => optimum.Id), optimum => optimum.Id)
            .Select(gone => new OptimumRecord(Engine.Evaluations, OptimumEventKind.Vanished, gone)));
        Missing.AddRange(listed.ExceptBy(recorded.Select(optimum => optimum.Id), optimum => optimum.Id)
            .Select(found => new OptimumRecord(Engine.Evaluations, OptimumEventKind.Appeared, found)));
    }

    /// <summary>Where a fresh optimizer's part of the journal begins: after that many records.</summary>
    private sealed record Restart(RunCounts Counts, Inheritance Inheritance, long Records);
}
