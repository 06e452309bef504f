using System.Text.Json;
using PeakTrack.Tracking;

namespace PeakTrack.Journal;

/// <summary>
/// A tracker's journal: it resumes the run that the file holds, and then records what happens. See docs/journal.md.
/// </summary>
internal sealed class RunJournal : IDisposable
{
    private readonly string _path;
    private readonly JournalFile _file;
    private readonly JournalReader _reader;
    private long _changes;
    private bool _resultIsRecorded;

    public RunJournal(string path)
    {
        (_path, _file) = (path, new JournalFile(path));
        try
        {
            _reader = new JournalReader(_file.Stream, path);
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    /// <summary>The seed of the run in the file, if there is one.</summary>
    public long? Seed => _reader.IsEmpty ? null : _reader.Header.Seed;

    public bool Restarted { get; private set; }

    /// <summary>Brings a fresh tracker to where the journal ends. The file is not touched until all of it has proved sound.</summary>
    public void Resume(Tracker tracker, Origin origin)
    {
        var header = JournalHeader.Of(tracker, origin.Points);
        if (_reader.IsEmpty)
        {
            _file.ContinueAt(_reader.End);
            header.WriteMembers(_file.BeginLine());
            _file.EndLine();
        }
        else if (_reader.Header.DifferenceFrom(header) is { } difference)
        {
            throw new InputException(
                $"The journal {Text.QuotePath(_path)} holds another run: {difference}. Give its settings, or a new journal.");
        }
        else
        {
            Continue(tracker, new JournalSummary(header));
        }

        Commit();
    }

    public void RecordEvaluation(long trial, ReadOnlySpan<double> point, Evaluation evaluation, string? cause)
    {
        Utf8JsonWriter line = Begin("evaluation");
        line.WriteNumber("trial", trial);
        line.WriteExact("point", point);
        line.WriteExact("value", evaluation.Value);
        if (!evaluation.Constraints.IsEmpty)
        {
            line.WriteExact("constraints", evaluation.Constraints.Span);
        }

        if (evaluation.Changed)
        {
            line.WriteBoolean("changed", true);
        }

        if (cause is not null)
        {
            line.WriteString("cause", Text.Shorten(cause, 500));
        }

        _file.EndLine();
    }

    public void RecordNotice(long asked)
    {
        Begin("notice").WriteNumber("asked", asked);
        _file.EndLine();
    }

    public void RecordChange(long number, long evaluations, bool announced)
    {
        // The end of a budget brings a pending change forward, and a run resumed with a larger one sees it a second time.
        for (; _changes < number; _changes++)
        {
            Utf8JsonWriter line = Begin("change");
            line.WriteNumber("evaluations", evaluations);
            line.WriteBoolean("announced", announced);
            _file.EndLine();
        }
    }

    public void RecordOptimum(OptimumNews news, long evaluations, Optimum optimum)
    {
        Utf8JsonWriter line = Begin(Text.NameOf(news));
        line.WriteNumber("evaluations", evaluations);
        line.WriteMembers(optimum);
        _file.EndLine();
    }

    public void Commit() => _file.Commit();

    public void Close(TrackerResult result)
    {
        try
        {
            if (!_resultIsRecorded && !_file.IsDisposed)
            {
                RecordResult(result);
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

    private void Continue(Tracker tracker, JournalSummary summary)
    {
        Replay replay = new(tracker, summary);
        (long needed, bool announced) = (0, false);
        void OnChange(object? sender, ChangeEventArgs change) => announced = change.Announced;
        tracker.ChangeSeen += OnChange;
        foreach (JournalRecord record in _reader.Records())
        {
            replay.Apply(record);
            needed = Math.Max(needed, Replay.BudgetFor(record));
        }

        tracker.ChangeSeen -= OnChange;
        if (tracker.Options.Budget is { } budget && budget < needed)
        {
            throw new InputException($"The journal {Text.QuotePath(_path)} needs a budget of at least {needed}, but it is {budget}.");
        }

        _file.ContinueAt(_reader.End);
        (_changes, _resultIsRecorded) = (summary.Changes, summary.IsClosed);
        if (replay.HasDiverged)
        {
            RestartRecord restart =
                new(summary.Evaluations, new TrackerOptions { WarmStart = summary.ToResult() }.StartingPoints(tracker.Space));
            replay.Apply(restart);
            Begin("restart").WriteOptima("starts", restart.Points);
            _file.EndLine();
            Restarted = true;
        }

        tracker.OfferWaitingTrialsAgain();
        RecordChange(tracker.Changes, tracker.Evaluations, announced);
        Reconcile(tracker, summary.LiveOptima);
    }

    /// <summary>
    /// Records the events by which the journal's optima differ from the tracker's, after a stop, a tear or a restart.
    /// </summary>
    private void Reconcile(Tracker tracker, IReadOnlyDictionary<int, Optimum> recorded)
    {
        Optimum[] live = [.. tracker.PublishedOptima];
        foreach (Optimum gone in recorded.Values.ExceptBy(live.Select(optimum => optimum.Id), optimum => optimum.Id))
        {
            RecordOptimum(OptimumNews.Vanished, tracker.Evaluations, gone);
        }

        foreach (Optimum found in live.ExceptBy(recorded.Values.Select(optimum => optimum.Id), optimum => optimum.Id))
        {
            RecordOptimum(OptimumNews.Appeared, tracker.Evaluations, found);
        }
    }

    private void RecordResult(TrackerResult result)
    {
        Utf8JsonWriter line = Begin("result");
        if (result.StopReason is { } reason)
        {
            line.WriteString("stopReason", Text.NameOf(reason));
        }

        if (result.Best is { } best)
        {
            line.WriteStartObject("best");
            line.WriteMembers(best);
            line.WriteEndObject();
        }

        line.WriteOptima("optima", result.Optima);
        _file.EndLine();
    }

    private Utf8JsonWriter Begin(string type)
    {
        _resultIsRecorded = false;
        Utf8JsonWriter line = _file.BeginLine();
        line.WriteString("type", type);
        return line;
    }
}
