using PeakTrack.Algorithms;
using PeakTrack.Journal;
using PeakTrack.Tracking;

namespace PeakTrack;

/// <summary>
/// Finds the optima of a function and follows them while it changes. Ask for trials, evaluate them and tell their values, or
/// let <c>Run</c> do that. A run depends only on its settings, its seed and the values told. Any thread may call it; calls
/// take turns. It needs disposing only when it has a journal.
/// </summary>
public sealed partial class Tracker : IDisposable
{
    private readonly double _sign;
    private readonly long _budget;
    private readonly RunJournal? _journal;
    private readonly LooseTrials _loose = new();
    private BoxMap _map;
    private Optimizer _optimizer;
    private Driver _driver;
    private Round _round;
    private BestPoint _best;
    private OptimaView _view;
    private bool _reactionDue;
    private long _nextSurvey;
    private int _restarts;
    private StopReason? _stopReason;

    /// <summary>Starts a run, or resumes the one in <see cref="TrackerOptions.Journal"/>.</summary>
    /// <exception cref="InputException">An option is wrong, or the journal is damaged, in use or of another run.</exception>
    /// <exception cref="IOException">The journal cannot be written.</exception>
    public Tracker(SearchSpace space, Goal goal, TrackerOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(space);
        (Space, Goal, Options) = (space, goal, options ?? new());
        Options.Validate(space);
        _sign = goal switch
        {
            Goal.Maximize => 1,
            Goal.Minimize => -1,
            _ => throw new InputException($"The goal must be Maximize or Minimize, but is {goal}."),
        };
        _budget = Options.Budget ?? long.MaxValue;

        RunJournal? journal = Options.Journal is { } path ? new RunJournal(path) : null;
        try
        {
            Seed = Options.Seed ?? journal?.Seed ?? Random.Shared.Next(1, int.MaxValue);
            Origin origin = new(Options.StartingPoints(space));
            Begin(origin);
            journal?.Resume(this, origin);
            _journal = journal;
        }
        catch
        {
            journal?.Dispose();
            throw;
        }
    }

    /// <summary>The variables.</summary>
    public SearchSpace Space { get; }

    /// <summary>Whether higher or lower values are better.</summary>
    public Goal Goal { get; }

    /// <summary>The settings.</summary>
    public TrackerOptions Options { get; }

    /// <summary>The seed that repeats the run.</summary>
    public long Seed { get; }

    /// <summary>The evaluations told, failed ones included.</summary>
    public long Evaluations { get; private set; }

    /// <summary>The evaluations that gave no finite value.</summary>
    public long Failures { get; private set; }

    /// <summary>The changes announced or detected.</summary>
    public long Changes { get; private set; }

    /// <summary>Whether the whole budget has been told.</summary>
    public bool IsFinished => Evaluations >= _budget;

    /// <summary>
    /// How many trials can be asked for now. At 0, the rest of the budget is out or the algorithm waits for answers.
    /// </summary>
    public int Available
    {
        get
        {
            lock (Gate)
            {
                return _loose.Offered + Unasked;
            }
        }
    }

    /// <summary>Each distinct optimum once, best first, with its latest known value.</summary>
    public IReadOnlyList<Optimum> Optima => GetResult().Optima;

    /// <summary>The best feasible point known for the function as it is now; null if there is none.</summary>
    public Optimum? Best => GetResult().Best;

    internal Lock Gate { get; } = new();

    /// <summary>The highest trial id handed out.</summary>
    internal long Asked => _round.FirstId - 1 + _round.Asked;

    /// <summary>Whether the journal's run could not be replayed, so that this one started warm from its optima.</summary>
    internal bool HasJustRestarted => _journal is { Restarted: true };

    private int Unasked => (int)Math.Min(_round.Count - _round.Asked, _budget - Asked);

    /// <summary>Gets the next point to evaluate.</summary>
    /// <exception cref="InvalidOperationException"><see cref="Available"/> is 0.</exception>
    public Trial Ask()
    {
        lock (Gate)
        {
            double[] point = new double[Space.Dimension];
            return TryAsk(point, out long id) ? new Trial(id, point) : throw new InvalidOperationException(Asked >= _budget
                ? $"All {_budget} evaluations of the budget have been asked for."
                : $"The next points depend on {_round.Asked - _round.Told} unanswered trials: tell them or give them up first.");
        }
    }

    /// <summary>Gets all the points that can be evaluated side by side now, up to <paramref name="most"/>; possibly none.</summary>
    public IReadOnlyList<Trial> AskBatch(int most = int.MaxValue)
    {
        Require.InRange(most, 1, int.MaxValue, "The size of a batch");
        lock (Gate)
        {
            return [.. Enumerable.Range(0, Math.Min(most, Available)).Select(_ => Ask())];
        }
    }

    /// <summary>Tells a trial's result. Trials can be told in any order, each once.</summary>
    /// <exception cref="InputException">The trial is not waiting for an answer, or the number of constraints is wrong.</exception>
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

        lock (Gate)
        {
            HashSet<long> ids = [];
            foreach ((Trial trial, double value) in trials.Zip(values))
            {
                _ = ScoreOf(value);
                if (WaitingPoint(trial.Id).IsEmpty || !ids.Add(trial.Id))
                {
                    throw NotWaiting(trial.Id);
                }
            }

            foreach ((Trial trial, double value) in trials.Zip(values))
            {
                Tell(trial, value);
            }
        }
    }

    /// <inheritdoc cref="Tell(Trial, Evaluation)"/>
    public void Tell(long trialId, Evaluation evaluation)
    {
        lock (Gate)
        {
            Accept(trialId, evaluation, cause: null);
        }
    }

    /// <summary>Gives up a trial that will not be answered. It counts as a failed evaluation.</summary>
    public void GiveUp(Trial trial) => Tell(trial, Evaluation.Failed);

    /// <summary>
    /// Announces that the function has just changed. Trials that are out can still be told and count against the budget,
    /// but are not trusted as current.
    /// </summary>
    public void NotifyChange()
    {
        lock (Gate)
        {
            _journal?.RecordNotice(Asked);
            (_reactionDue, _round.FirstCurrent, _round.CarriesNotice) = (true, _round.Asked, false);
            SeeChange(announced: true);
            if (_driver.CanReact)
            {
                _loose.Overtake(_round);
                OpenNextRound();
            }

            Deliver();
        }
    }

    /// <summary>Gets what has been found so far. Looking does not alter the run.</summary>
    public TrackerResult GetResult()
    {
        lock (Gate)
        {
            BestPoint seen = _best.Including(_round);
            (List<Optimum> optima, Optimum? best) = _view.Read(seen);
            return new TrackerResult
            {
                Algorithm = Options.Algorithm.Name,
                Seed = Seed,
                Evaluations = Evaluations,
                Failures = Failures,
                Changes = Changes,
                StopReason = IsFinished && _stopReason != StopReason.Failed ? StopReason.Budget : _stopReason,
                Best = best,
                Optima = optima,
                ClosestToFeasible = best is null && seen.Score != Score.Failed ? new Optimum(null, seen.Point, seen.Value) : null,
                Restarts = _restarts,
            };
        }
    }

    /// <summary>Closes the journal, if there is one. The result can still be read.</summary>
    public void Dispose()
    {
        lock (Gate)
        {
            _journal?.Close(GetResult());
        }
    }

    /// <summary>The optima and every searcher's best point, for the measure "peaks found".</summary>
    internal IReadOnlyList<double[]> GetCandidates() => _view.ReadCandidates();
}
