using System.Text.Json;
using PeakTrack.Engine;

namespace PeakTrack.Journal;

/// <summary>
/// A run's journal: it resumes the run that the file holds, and then records what happens. See docs/journal.md.
/// </summary>
internal sealed class RunJournal(string path) : IDisposable
{
    private readonly JournalFile _file = new(path);
    private long _changes, _savedAt;
    private long? _lengthBeforeValues;

    /// <summary>
    /// Records that wait for the caller to tell something, since merely opening a run must not change its file.
    /// </summary>
    private List<JournalRecord>? _held;

    /// <summary>The seed of the run in the file, if there is one.</summary>
    public long? Seed => Reader.IsEmpty ? null : Reader.Header.Seed;

    public RestartCause RestartCause { get; private set; }

    /// <summary>Null unless the run was resumed.</summary>
    public LateAnswers? LateAnswers { get; private set; }

    /// <summary>Made at its first use, when the caller holds the journal and can close it if the file is refused.</summary>
    private JournalReader Reader => field ??= new JournalReader(_file.Stream, path);

    /// <summary>Gives an engine that is where the journal ends. The file is not touched until it has proved sound.</summary>
    public RunEngine Resume(RunSetup setup, UnseenRows rows)
    {
        if (Reader.IsEmpty)
        {
            RunEngine fresh = new(setup);
            _file.ContinueAt(Reader.End);
            JournalHeader.Of(setup).WriteMembers(_file.BeginLine());
            _file.EndLine();
            return fresh;
        }

        JournalHeader header = Reader.Header;
        TrackerOptions options = setup.Options with { Algorithm = header.InPlaceOf(setup.Options.Algorithm) };
        options.Validate(setup.Space, setup.Goal);
        setup = setup with { Options = options, FirstBudget = header.FirstBudget };
        if (header.DifferenceFrom(JournalHeader.Of(setup)) is { } difference)
        {
            throw new InputException(
                $"The journal {Text.QuotePath(path)} holds another run: {difference}. Give its settings, or a new journal.");
        }

        setup = setup with { Options = options with { Algorithm = header.WithRecordedDefaults(options.Algorithm) } };
        Resumption resumed = new(setup, header, Reader.AllRecords, rows);
        if (setup.Options.Budget is { } budget && budget < resumed.BudgetNeeded)
        {
            throw new InputException(
                $"The journal {Text.QuotePath(path)} needs a budget of at least {resumed.BudgetNeeded}, but it is {budget}.");
        }

        _file.ContinueAt(Reader.End);
        (RestartCause, LateAnswers) = (resumed.RestartCause, resumed.LateAnswers);
        (_changes, _savedAt, _held) = (resumed.Changes, resumed.SavedAt, resumed.Missing);
        resumed.Engine.Trials.OfferAll();
        if (RestartCause == RestartCause.None)
        {
            resumed.Engine.ExpectLateAnswers();
        }

        if (!resumed.IsClosed && RestartCause == RestartCause.None)
        {
            WriteHeld();
        }

        return resumed.Engine;
    }

    public void RecordEvaluation(in Reading reading, double[] asked, string? cause, IReadOnlyDictionary<string, double> named)
    {
        _lengthBeforeValues ??= _file.Length;
        WriteHeld();
        LateAnswers?.Remember(reading);
        Utf8JsonWriter line = _file.BeginLine();
        RecordFormat.WriteEvaluation(line, reading, asked, cause);
        RecordFormat.WriteNamed(line, named);
        _file.EndLine();
    }

    public void RecordCheckpointIfDue(RunEngine engine)
    {
        if (engine.Evaluations - _savedAt >= LatestCheckpoint.EvaluationsBetweenCheckpoints && engine.TrySave() is { } state)
        {
            _savedAt = engine.Evaluations;
            Write(new CheckpointRecord(_savedAt, engine.Setup.Options.Algorithm.Revision, state));
        }
    }

    /// <summary>Records an ask, or something that the caller said.</summary>
    public void Record(JournalRecord record)
    {
        // The time alone is no news: a client may send it with a request that gets no trial.
        if (record is not TimeRecord)
        {
            WriteHeld();
        }

        Write(record);
    }

    public void Record(RunEvent news)
    {
        if (news is OptimumEvent step)
        {
            Write(new OptimumRecord(step.Evaluations, step.Kind, step.Optimum));
        }
        else if (news is AlertEvent alert)
        {
            Write(new AlertRecord(alert.Evaluations, alert.Kind, alert.Message));
        }
        else if (news is ChangeEvent change && change.Number > _changes)
        {
            // The end of a budget brings a pending change forward, and a run resumed with a larger one sees it a second time.
            _changes = change.Number;
            Write(new ChangeRecord(change.Evaluations, change.Announced));
        }
    }

    public void Commit() => _file.Commit();

    /// <inheritdoc cref="JournalFile.SyncSoon"/>
    public void SyncSoon() => _file.SyncSoon();

    /// <inheritdoc cref="JournalFile.CommitIfLong"/>
    public void CommitIfLong() => _file.CommitIfLong();

    /// <summary>Takes out what was told since the file was opened, and closes it.</summary>
    /// <returns>The path of a copy that still has it all; null if nothing was told.</returns>
    public string? SetValuesAside() => _lengthBeforeValues is { } length ? _file.SetAsideFrom(length) : null;

    public void Close(TrackerResult result)
    {
        try
        {
            if (!_file.IsDisposed)
            {
                Write(new ResultRecord(result.Evaluations, result.StopReason, result.Best, result.Optima)
                {
                    BestMeasured = result.BestMeasured,
                });
                Commit();
            }
        }
        catch (IOException)
        {
            // Replay does not need this record, and a value that could not be written was reported when it was told.
        }
        finally
        {
            Dispose();
        }
    }

    public void Dispose() => _file.Dispose();

    private void WriteHeld()
    {
        (List<JournalRecord>? held, _held) = (_held, null);
        held?.ForEach(Write);
    }

    private void Write(JournalRecord record)
    {
        if (_held is not null)
        {
            _held.Add(record);
            return;
        }

        RecordFormat.Write(_file.BeginLine(), record);
        _file.EndLine();
    }
}
