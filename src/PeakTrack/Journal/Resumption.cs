using PeakTrack.Engine;

namespace PeakTrack.Journal;

/// <summary>Why a fresh optimizer takes over a journal's run.</summary>
internal enum Handover
{
    None,
    Diverged,
    NewBounds,
}

/// <summary>Brings an engine to where a journal ends: by replay where that works, and otherwise by a fresh optimizer.</summary>
internal sealed class Resumption
{
    private readonly Func<IEnumerable<JournalRecord>> _read;
    private readonly JournalSummary _summary;
    private long _records, _latestChange;

    /// <param name="setup">The settings of the run that goes on.</param>
    /// <param name="header">The journal's header.</param>
    /// <param name="read">Reads the journal's records from the first, as often as it is called.</param>
    /// <param name="rows">Gets to see each record once.</param>
    public Resumption(RunSetup setup, JournalHeader header, Func<IEnumerable<JournalRecord>> read, UnseenRows rows)
    {
        (_read, _summary) = (read, new JournalSummary(header));

        // Most journals have one optimizer and no checkpoints, and are replayed while they are read for the first time.
        Replay? replay =
            HasBoundsOf(setup) && new Replay(setup, takeover: null) is { Engine.IsSequential: false } first ? first : null;
        Shortcut shortcut = new(setup.Options.Algorithm.Revision);
        Takeover? latest = null;
        foreach (JournalRecord record in read())
        {
            latest = Add(record) ?? latest;
            rows.See(record);
            LateAnswers.See(record);
            shortcut.See(record);
            replay?.Apply(record);
            BudgetNeeded = Math.Max(BudgetNeeded, Replay.BudgetFor(record));
        }

        CheckChoices(setup.Space);
        if (replay is null || latest is not null)
        {
            replay = HasBoundsOf(setup) ? shortcut.Take(setup, latest?.Origin) ?? ReplayFrom(latest, setup) : null;
        }

        (IsClosed, SavedAt) = (_summary.IsClosed, shortcut.Evaluations);
        if (replay is not { HasDiverged: false })
        {
            Handover = replay is null ? Handover.NewBounds : Handover.Diverged;
            Missing.Add(_summary.ToRestart(setup.Space));
            replay = ReplayFrom(Add(Missing[0]), setup);
        }

        Engine = replay.Engine;
        Engine.OfferWaitingTrialsAgain();
        if (Handover == Handover.None)
        {
            Engine.ExpectLateAnswers();
        }

        Reconcile(replay.LatestChange);
    }

    public RunEngine Engine { get; }

    public Handover Handover { get; }

    public LateAnswers LateAnswers { get; } = new();

    /// <summary>Whether the journal ended with a result.</summary>
    public bool IsClosed { get; }

    /// <inheritdoc cref="Shortcut.Evaluations"/>
    public long SavedAt { get; }

    public long BudgetNeeded { get; }

    /// <summary>The changes that the journal holds, with the missing ones.</summary>
    public long Changes => Math.Max(_summary.Changes, Engine.Changes);

    /// <summary>The records that bring the journal to the engine's state, after a stop, a tear or a handover.</summary>
    public List<JournalRecord> Missing { get; } = [];

    private bool HasBoundsOf(RunSetup setup) => _summary.Space.Variables.SequenceEqual(setup.Space.Variables);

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

    private Takeover? Add(JournalRecord record)
    {
        _summary.Add(record);
        _records++;
        _latestChange = record is ChangeRecord ? _records : _latestChange;
        return record is RestartRecord restart ? new Takeover(_summary.ToOrigin(restart), _records, _latestChange) : null;
    }

    private Replay ReplayFrom(Takeover? takeover, RunSetup setup)
    {
        Replay replay = new(setup, takeover);
        foreach (JournalRecord record in _read())
        {
            replay.Apply(record);
        }

        return replay;
    }

    private void Reconcile(ChangeEvent? latestChange)
    {
        for (long changes = _summary.Changes; changes < Engine.Changes; changes++)
        {
            Missing.Add(new ChangeRecord(Engine.Evaluations, latestChange is { Announced: true }));
        }

        Optimum[] live = [.. Engine.PublishedOptima], recorded = [.. _summary.LiveOptima.Values];
        Missing.AddRange(recorded.ExceptBy(live.Select(optimum => optimum.Id), optimum => optimum.Id)
            .Select(gone => new OptimumRecord(Engine.Evaluations, OptimumNews.Vanished, gone)));
        Missing.AddRange(live.ExceptBy(recorded.Select(optimum => optimum.Id), optimum => optimum.Id)
            .Select(found => new OptimumRecord(Engine.Evaluations, OptimumNews.Appeared, found)));
    }
}
