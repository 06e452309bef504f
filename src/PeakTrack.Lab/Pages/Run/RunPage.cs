using PeakTrack.Algorithms;
using PeakTrack.Engine;
using PeakTrack.Journal;
using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Files;

namespace PeakTrack.Lab.Pages;

/// <summary>The page of a journal, made in one pass and in bounded memory. Web/run.js shows it.</summary>
internal sealed class RunPage
{
    public const string Script = "run.js";

    private const string OtherCauses = "other causes";
    private const int MostChanges = 100_000, MostBestValues = 20_000, MostFailures = 10_000, MostCauses = 20;
    private const int MostBoundChanges = 1000;

    private readonly JournalHeader _header;
    private readonly JournalSummary _summary;
    private readonly Revision _revision = new() { Number = 1 };
    private readonly Chronicle _chronicle;
    private readonly Trajectories _trajectories;
    private readonly Traces _traces;
    private readonly LimitHistory[] _limits;
    private readonly TuningAccount _account;
    private readonly ThinnedSeries _changes, _failures, _bestValues;
    private readonly OrderedDictionary<string, (EvaluationRecord First, long Count)> _causes = [];
    private readonly UnaskedRows _imported, _observed;
    private readonly Queue<BoundChange> _boundChanges = [];
    private readonly HashSet<long> _probesOut = [];
    private ModelPicture? _picture;
    private double? _best;
    private bool _isChangeTold, _hasFailedToReplay;

    public RunPage(JournalHeader header)
    {
        (_header, _summary, _account) = (header, new JournalSummary(header), new TuningAccount(header.Goal));
        (_chronicle, _traces) = (new(header.Settings.BatchWidth, _revision), new(header, _revision));
        (_trajectories, _imported, _observed) = (new(header.Space.Dimension, _revision), new(_revision), new(_revision));
        (_changes, _failures) = (ThinnedSeries.OfCounts(MostChanges, _revision), ThinnedSeries.OfCounts(MostFailures, _revision));
        _bestValues = new(MostBestValues, (first, next) => IsBetter(next.Value, first.Value) ? next : first, _revision);
        _limits = [.. Enumerable.Range(0, header.Settings.Constraints).Select(_ => new LimitHistory())];
    }

    /// <inheritdoc cref="Pages.Revision"/>
    public long Revision => _revision.Number;

    /// <summary>The evaluations and the observed rows.</summary>
    public long Readings => _summary.Evaluations + _observed.Count;

    /// <inheritdoc cref="JournalSummary.IsClosed"/>
    public bool IsClosed => _summary.IsClosed;

    /// <summary>The mean seconds for an evaluation, if the run was told times.</summary>
    public double? Pace =>
        _chronicle.Times.Entries is [var first, .., var last] ? (last.Value - first.Value) / (last.At - first.At) : null;

    /// <exception cref="InputException">The file is missing, damaged or no journal.</exception>
    public static string Of(string path, CancellationToken cancellationToken)
    {
        using JournalReader journal = RecordedRuns.OpenJournal(path);
        string title = Path.GetFileName(path);
        if (journal.IsEmpty)
        {
            return Page.Build(Script, Empty(title));
        }

        RunPage page = new(journal.Header);
        page.Read(journal, cancellationToken);
        page.Show(ModelFollower.Of(path, journal.Header)?.Draw(TimeSpan.MaxValue, cancellationToken));
        return page.Build(title);
    }

    public static object Empty(string title) =>
        new { title, notices = (string[])["The journal is empty: its run has not begun."] };

    public void Read(JournalReader journal, CancellationToken cancellationToken)
    {
        foreach (JournalRecord record in journal.Records())
        {
            cancellationToken.ThrowIfCancellationRequested();
            Add(record);
        }
    }

    public void Add(JournalRecord record)
    {
        SearchSpace before = _summary.Space;
        _revision.Number++;
        _summary.Add(record);
        double time = _chronicle.Add(record);
        switch (record)
        {
            case AskRecord { IsProbe: true } ask:
                _probesOut.Add(ask.Trial);
                break;
            case AskRecord ask:
                _probesOut.Remove(ask.Trial);
                break;
            case EvaluationRecord told:
                AddEvaluation(told);
                break;
            case ObservationRecord row:
                AddObservation(row, time);
                break;
            case AlertRecord alert:
                _chronicle.Note(Text.NameOf(alert.Kind), alert.Message);
                break;
            case RestartRecord:
                AddRestart(record.Evaluations, before);
                break;
            case ChangeRecord:
                _changes.Add(record.Evaluations, 1);
                (_best, _isChangeTold) = (_isChangeTold ? _best : null, false);
                break;
            case OptimumRecord step:
                _trajectories.Add(step);
                break;
        }
    }

    /// <summary>Adds an event that the journal does not hold.</summary>
    public void Note(string kind, string text)
    {
        _revision.Number++;
        _chronicle.Note(kind, text);
    }

    public void Show(ModelPicture? picture)
    {
        _revision.Number++;
        _picture = picture;
    }

    public string Build(string title) => Page.Build(Script, ToData(title, seen: 0, isWatched: false));

    /// <summary>The page's data. Its long lists have only what is newer than the <see cref="Revision"/> seen.</summary>
    public object ToData(string title, long seen, bool isWatched)
    {
        TrackerResult result = _summary.ToResult();
        if (_picture is { Result: var latest } && !_summary.IsClosed)
        {
            // Only a closed journal holds the latest predictions.
            result = result with { Best = latest.Best, BestMeasured = latest.BestMeasured, Optima = latest.Optima };
        }

        return new
        {
            title,
            summary = $"{(_header.Goal == Goal.Maximize ? "Maximized" : "Minimized")} by {Labels.OfAlgorithm(result.Algorithm)} "
                + $"with seed {Text.Of(result.Seed)}; "
                + $"{(_header.Settings.Informed ? "changes are announced" : "it detects changes itself")}.",
            notices = Notices(result, isWatched).OfType<string>(),
            maximizes = _header.Goal == Goal.Maximize,
            isLive = _header.Settings.Live,
            variables = _summary.Space.Variables.Select(Page.DataOf),
            conditions = _header.Settings.Context.Select(Page.DataOf),
            settings = Settings(),
            counts = new
            {
                result.Evaluations,
                result.Failures,
                result.Changes,
                result.Breaches,
                _trajectories.ShortLives,
                _chronicle.DroppedEvents,
            },
            result.Best,
            result.BestMeasured,
            result.Optima,
            result.HoldReason,
            model = _picture?.Data,
            _picture?.Schedule,
            limits = _limits,
            account = _account,
            traces = _traces.Since(seen),
            lives = _trajectories.Since(seen),
            bestValues = _bestValues.Since(seen),
            changes = _changes.Since(seen),
            failures = _failures.Since(seen),
            causes = _causes.Select(cause => new
            {
                cause = cause.Key,
                cause.Value.Count,
                first = cause.Value.First.Evaluations,
                point = Text.Shorten(_summary.Space.Describe(cause.Value.First.Reading.Point), 300),
            }),
            times = _chronicle.Times.Since(seen),
            _chronicle.Now,
            events = _chronicle.EventsSince(seen),
            imported = _imported.Since(seen),
            observed = _observed.Since(seen),
            boundChanges = _boundChanges,
            isThinned = _trajectories.IsThinned || _bestValues.IsThinned || _changes.IsThinned || _failures.IsThinned
                || _chronicle.Times.IsThinned,
        };
    }

    private static string Describe(Variable v) => v.Kind == VariableKind.Choice
        ? $"one of {string.Join(", ", v.Choices)}"
        : v.Kind == VariableKind.Level ? v.Takes
        : $"{v.Format(v.Low)} to {v.Format(v.High)}, {Text.NameOf(v.Kind)}{(v.Step > 0 ? $" by {v.Format(v.Step)}" : "")}";

    private bool IsBetter(double value, double other) => _header.Goal == Goal.Maximize ? value > other : value < other;

    private void AddEvaluation(EvaluationRecord told)
    {
        bool isProbe = _probesOut.Remove(told.Reading.Trial);
        _account.Add(told.Reading.Value, isProbe);
        AddReading(told, isProbe ? Marks.Probe : Marks.None, time: double.NaN);

        // An announced change is recorded only when its batch ends, but it holds from this evaluation on.
        (_best, _isChangeTold) = told.Reading.Changed ? (null, true) : (_best, _isChangeTold);
        if (told.Reading.IsFailed)
        {
            _failures.Add(told.Evaluations, 1);
            string cause = told.Cause ?? "no finite value";
            cause = _causes.Count < MostCauses || _causes.ContainsKey(cause) ? cause : OtherCauses;
            (EvaluationRecord first, long count) = _causes.GetValueOrDefault(cause, (told, 0));
            _causes[cause] = (first, count + 1);
        }
        else if (told.Reading.IsFeasible && (_best is not { } best || IsBetter(told.Reading.Value, best)))
        {
            _best = told.Reading.Value;
            _bestValues.Add(told.Evaluations, told.Reading.Value);
        }
    }

    private void AddObservation(ObservationRecord row, double time)
    {
        double score = row.Reading.ScoreFor(_header.Goal);
        bool isUsable = Score.IsFeasible(score) && _summary.Space.Contains(row.Reading.Point, "An observation");
        if (row.Imported)
        {
            _imported.Add(row.Evaluations, row.Reading.Value, row.Reading.Time, score, isUsable);
            return;
        }

        _observed.Add(row.Evaluations, row.Reading.Value, double.IsNaN(time) ? null : time, score, isUsable);
        AddReading(row, Marks.Observed, time);
    }

    private void AddReading(ReadingRecord record, Marks marks, double time)
    {
        ReadOnlySpan<double> constraints = record.Reading.Constraints.Span;
        for (int i = 0; i < Math.Min(constraints.Length, _limits.Length); i++)
        {
            _limits[i].Add(record.Evaluations, constraints[i], marks);
            marks |= constraints[i] > 0 ? Marks.OverLimit : Marks.None;
        }

        _traces.Add(record, marks, time);
    }

    private void AddRestart(long at, SearchSpace before)
    {
        if (before.Variables.SequenceEqual(_summary.Space.Variables))
        {
            _hasFailedToReplay = true;
            return;
        }

        // The best so far may lie outside the new bounds.
        _best = null;
        foreach ((int i, (Variable old, Variable now)) in before.Variables.Zip(_summary.Space.Variables).Index())
        {
            if (old != now)
            {
                _boundChanges.Enqueue(new BoundChange(at, i, [old.Low, old.High], [now.Low, now.High]));
            }

            if (_boundChanges.Count > MostBoundChanges)
            {
                _boundChanges.Dequeue();
            }
        }
    }

    private string?[] Notices(TrackerResult result, bool isWatched) =>
    [
        result.StopReason switch
        {
            StopReason.Budget => null,
            StopReason.Target => "The run reached its target.",
            StopReason.Patience => "The run stopped, as it gained no more.",
            StopReason.Time => "The run stopped at its time limit.",
            StopReason.Interrupted => "The run was interrupted.",
            StopReason.Failed => "The run failed.",
            _ when isWatched => null,
            _ => "The run is unfinished. This is how it stood when the page was made.",
        },
        result switch
        {
            { Evaluations: 0 } => "Nothing has been evaluated yet.",
            { Best: null, ClosestToFeasible: null } when result.Failures == result.Evaluations =>
                "Every evaluation failed, so there is no valid point.",
            _ when result.Failures == result.Evaluations => "Every evaluation failed.",
            { ClosestToFeasible: { } closest } =>
                $"No feasible point was found. The closest to feasible is {_summary.Space.Describe(closest.Point)}.",
            _ => null,
        },
        _hasFailedToReplay ? "A resumed run had other limits or could not be replayed, and started warm from its optima." : null,
    ];

    private string[][] Settings() =>
    [
        .. _summary.Space.Variables.Select(v => new[] { $"variable {v.Name}", Describe(v) }),
        ["algorithm", $"{Labels.OfAlgorithm(_header.Algorithm)} {Labels.Of(_header.Options)}"],
        .. from setting in RunSettings.All
           where setting.Page is not null && setting.IsRecordedFor(_summary.Settings)
           let page = setting.Page!.Value
           let value = setting.Notation == Notation.Switch ? "yes" : setting.Describe(_summary.Settings)
           select new[] { page.Label, value + page.Unit },
    ];

    private sealed record BoundChange(long At, int Variable, double[] Before, double[] After);
}
