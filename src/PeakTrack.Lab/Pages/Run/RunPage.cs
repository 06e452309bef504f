using PeakTrack.Algorithms;
using PeakTrack.Engine;
using PeakTrack.Journal;
using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Files;

namespace PeakTrack.Lab.Pages;

/// <summary>The page of a journal, made in one pass and in bounded memory. Web/run.js shows it.</summary>
internal sealed class RunPage
{
    private const string Script = "run.js", OtherCauses = "other causes";
    private const int MostChanges = 100_000, MostBestValues = 20_000, MostFailures = 10_000, MostCauses = 20;
    private const int MostTimes = 10_000, MostBoundChanges = 1000;

    private readonly JournalHeader _header;
    private readonly JournalSummary _summary;
    private readonly Trajectories _trajectories;
    private readonly ThinnedSeries _changes = ThinnedSeries.OfCounts(MostChanges);
    private readonly ThinnedSeries _failures = ThinnedSeries.OfCounts(MostFailures);
    private readonly ThinnedSeries _bestValues;
    private readonly OrderedDictionary<string, (EvaluationRecord First, long Count)> _causes = [];
    private readonly ThinnedSeries _times = new(MostTimes, (first, _) => first);
    private readonly UnaskedRows _imported = new(), _observed = new();
    private readonly Queue<BoundChange> _boundChanges = [];
    private double? _best, _now;
    private bool _isChangeTold, _hasFailedToReplay;

    public RunPage(JournalHeader header)
    {
        (_header, _summary, _trajectories) = (header, new JournalSummary(header), new Trajectories(header.Space.Dimension));
        _bestValues = new ThinnedSeries(MostBestValues, (first, next) => IsBetter(next.Value, first.Value) ? next : first);
    }

    /// <exception cref="InputException">The file is missing, damaged or no journal.</exception>
    public static string Of(string path, CancellationToken cancellationToken)
    {
        using JournalReader journal = RecordedRuns.OpenJournal(path);
        string title = Path.GetFileName(path);
        if (journal.IsEmpty)
        {
            return Page.Build(Script, new { title, notices = (string[])["The journal is empty: its run has not begun."] });
        }

        RunPage page = new(journal.Header);
        foreach (JournalRecord record in journal.Records())
        {
            cancellationToken.ThrowIfCancellationRequested();
            page.Add(record);
        }

        return page.Build(title, ModelPicture.Of(journal, page._summary, cancellationToken));
    }

    public void Add(JournalRecord record)
    {
        SearchSpace before = _summary.Space;
        _summary.Add(record);
        switch (record)
        {
            case EvaluationRecord told:
                AddEvaluation(told);
                break;
            case ObservationRecord row:
                AddObservation(row);
                break;
            case TimeRecord clock:
                AdvanceTo(clock.Time);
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

    public string Build(string title, ModelPicture? picture = null)
    {
        TrackerResult result = _summary.ToResult();
        if (picture is { Result: var latest } && !_summary.IsClosed)
        {
            // Only a closed journal holds the latest predictions.
            result = result with { Best = latest.Best, BestMeasured = latest.BestMeasured, Optima = latest.Optima };
        }

        return Page.Build(Script, new
        {
            title,
            summary = $"{(_header.Goal == Goal.Maximize ? "Maximized" : "Minimized")} by {Labels.OfAlgorithm(result.Algorithm)} "
                + $"with seed {Text.Of(result.Seed)}; "
                + $"{(_header.Settings.Informed ? "changes are announced" : "it detects changes itself")}.",
            notices = Notices(result).OfType<string>(),
            maximizes = _header.Goal == Goal.Maximize,
            variables = _summary.Space.Variables
                .Select(v => new { v.Name, v.Low, v.High, kind = Text.NameOf(v.Kind), v.Step, v.Choices }),
            settings = Settings(),
            counts = new { result.Evaluations, result.Failures, result.Changes, _trajectories.ShortLives },
            result.Best,
            result.BestMeasured,
            result.Optima,
            pictures = picture?.Views ?? [],
            _trajectories.Lives,
            bestValues = _bestValues.Rows,
            changes = _changes.Rows,
            failures = _failures.Rows,
            causes = _causes.Select(cause => new
            {
                cause = cause.Key,
                cause.Value.Count,
                first = cause.Value.First.Evaluations,
                point = Text.Shorten(_summary.Space.Describe(cause.Value.First.Reading.Point), 300),
            }),
            times = _now is { } now ? _times.Rows.Append([result.Evaluations, now]) : [],
            imported = _imported,
            observed = _observed,
            boundChanges = _boundChanges,
            isThinned = _trajectories.IsThinned || _bestValues.IsThinned || _changes.IsThinned || _failures.IsThinned
                || _times.IsThinned,
        });
    }

    private static string Describe(Variable v) => v.Kind == VariableKind.Choice
        ? $"one of {string.Join(", ", v.Choices)}"
        : v.Kind == VariableKind.Level ? v.Takes
        : $"{v.Format(v.Low)} to {v.Format(v.High)}, {Text.NameOf(v.Kind)}{(v.Step > 0 ? $" by {v.Format(v.Step)}" : "")}";

    private bool IsBetter(double value, double other) => _header.Goal == Goal.Maximize ? value > other : value < other;

    private void AddEvaluation(EvaluationRecord told)
    {
        AdvanceTo(told.Reading.Time);
        if (_now is { } now)
        {
            _times.Add(told.Evaluations, now);
        }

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

    /// <summary>Answers may come out of order, but the run's clock never goes back.</summary>
    private void AdvanceTo(double? time)
    {
        if (_now is null || time > _now)
        {
            _now = time;
        }
    }

    private void AddObservation(ObservationRecord row)
    {
        double score = row.Reading.ScoreFor(_header.Goal);
        bool isUsable = Score.IsFeasible(score) && _summary.Space.Contains(row.Reading.Point, "An observation");
        (row.Imported ? _imported : _observed).Add(row.Evaluations, row.Reading.ToObservation(), score, isUsable);
        if (!row.Imported)
        {
            AdvanceTo(row.Reading.Time);
        }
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

    private string?[] Notices(TrackerResult result) =>
    [
        result.StopReason switch
        {
            StopReason.Budget => null,
            StopReason.Target => "The run reached its target.",
            StopReason.Patience => "The run stopped, as it gained no more.",
            StopReason.Time => "The run stopped at its time limit.",
            StopReason.Interrupted => "The run was interrupted.",
            StopReason.Failed => "The run failed.",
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
