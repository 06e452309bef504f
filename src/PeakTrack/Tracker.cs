using PeakTrack.Algorithms;
using PeakTrack.Tracking;

namespace PeakTrack;

/// <summary>
/// Finds the optima of a function and follows them while it changes. Ask for trials, evaluate them and tell their values, or
/// let <c>Run</c> do that. A run depends only on its settings, its seed and the values told. Use it from one thread at a time.
/// </summary>
public sealed partial class Tracker
{
    private readonly double _sign;
    private readonly long _budget;
    private readonly BoxMap _map;
    private readonly Optimizer _optimizer;
    private readonly Driver _driver;
    private readonly Round _round;
    private readonly BestPoint _best;
    private readonly OptimaView _view;

    /// <summary>Trials that were out when a change was announced. They can still be told, but teach the optimizer nothing.</summary>
    private readonly Dictionary<long, double[]> _overtaken = [];
    private bool _reactionDue;
    private long _nextSurvey;
    private StopReason? _stopReason;

    /// <summary>Starts a run.</summary>
    /// <exception cref="InputException">An option is out of its range.</exception>
    public Tracker(SearchSpace space, Goal goal, TrackerOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(space);
        (Space, Goal, Options) = (space, goal, options ?? new());
        Options.Validate(space);
        Seed = Options.Seed ?? System.Security.Cryptography.RandomNumberGenerator.GetInt32(1, int.MaxValue);
        _sign = goal == Goal.Maximize ? 1 : -1;
        _budget = Options.Budget ?? long.MaxValue;
        _map = new BoxMap(space);
        _round = new Round(space.Dimension);
        _best = new BestPoint(space.Dimension);
        _optimizer = Options.Algorithm.CreateOptimizer(new OptimizerContext(_map.Dimension, new RandomSource(Seed).Fork("optimizer"))
        {
            Informed = Options.Informed,
            BatchWidth = Options.BatchWidth,
        });
        _view = new OptimaView(_optimizer, _map, _sign, Publish);

        double[] guessed = [.. Options.Guesses.SelectMany(guess => guess)];
        Batch guesses = new(_map.Dimension);
        for (int start = 0; start < guessed.Length; start += space.Dimension)
        {
            _map.ToBox(guessed.AsSpan(start, space.Dimension), guesses.Add());
        }

        _driver = new Driver(_optimizer, guesses);
        _round.Open(_driver.Next(0), _map);

        // The way through the box rounds, and a guess is to be evaluated exactly as given.
        guessed.CopyTo(_round.Points);
    }

    /// <summary>Raised when a change is announced or detected.</summary>
    public event EventHandler<ChangeEventArgs>? ChangeSeen;

    /// <summary>Raised when an optimum is found, or a lost one found again.</summary>
    public event EventHandler<OptimumEventArgs>? OptimumAppeared;

    /// <summary>Raised when an optimum has moved by 0.05% of the range, or has a new value after a change.</summary>
    public event EventHandler<OptimumEventArgs>? OptimumMoved;

    /// <summary>Raised when an optimum is gone, or no longer followed.</summary>
    public event EventHandler<OptimumEventArgs>? OptimumVanished;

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

    /// <summary>How many trials can be asked for now. At 0, the rest of the budget is out or the algorithm waits for answers.</summary>
    public int Available => (int)Math.Min(_round.Count - _round.Asked, _budget - (_round.FirstId - 1 + _round.Asked));

    /// <summary>Each distinct optimum once, best first, with its latest known value.</summary>
    public IReadOnlyList<Optimum> Optima => GetResult().Optima;

    /// <summary>The best feasible point known for the function as it is now; null if there is none.</summary>
    public Optimum? Best => GetResult().Best;

    /// <summary>Gets the next point to evaluate.</summary>
    /// <exception cref="InvalidOperationException"><see cref="Available"/> is 0.</exception>
    public Trial Ask()
    {
        if (Available == 0)
        {
            throw new InvalidOperationException(_round.Asked < _round.Count || IsFinished
                ? $"All {_budget} evaluations of the budget have been asked for."
                : $"The next points depend on {_round.Asked - _round.Told} unanswered trials: tell them or give them up first.");
        }

        int index = _round.Asked++;
        return new Trial(_round.FirstId + index, _round.Point(index).ToArray());
    }

    /// <summary>Gets all the points that can be evaluated side by side now, up to <paramref name="most"/>; possibly none.</summary>
    public IReadOnlyList<Trial> AskBatch(int most = int.MaxValue)
    {
        Require.InRange(most, 1, int.MaxValue, "The size of a batch");
        return [.. Enumerable.Range(0, Math.Min(most, Available)).Select(_ => Ask())];
    }

    /// <summary>Tells a trial's result. Trials can be told in any order, each once.</summary>
    /// <exception cref="InputException">The trial is not waiting for an answer, or the number of constraints is wrong.</exception>
    public void Tell(Trial trial, Evaluation evaluation)
    {
        ArgumentNullException.ThrowIfNull(trial);
        Tell(trial.Id, evaluation);
    }

    /// <summary>Tells the values of several trials, in the same order.</summary>
    public void Tell(IReadOnlyList<Trial> trials, IReadOnlyList<double> values)
    {
        ArgumentNullException.ThrowIfNull(trials);
        ArgumentNullException.ThrowIfNull(values);
        if (trials.Count != values.Count)
        {
            throw new InputException($"{trials.Count} trials need as many values, but got {values.Count}.");
        }

        for (int i = 0; i < trials.Count; i++)
        {
            Tell(trials[i], values[i]);
        }
    }

    /// <inheritdoc cref="Tell(Trial, Evaluation)"/>
    public void Tell(long trialId, Evaluation evaluation)
    {
        long index = trialId - _round.FirstId;
        if (!_round.IsWaiting(index) && !_overtaken.ContainsKey(trialId))
        {
            throw new InputException(trialId >= 1 && index < _round.Asked
                ? $"Trial {trialId} has been told already."
                : $"Trial {Text.Of(trialId)} has not been asked for.");
        }

        double score = ScoreOf(evaluation);
        Count(score);
        if (_overtaken.Remove(trialId))
        {
            SurveyIfFinished();
            return;
        }

        _round.Record((int)index, evaluation.Value, score);
        if (evaluation.Changed)
        {
            _best.Outdate();
            (_round.FirstCurrent, _round.CarriesNotice) = (Math.Max(_round.FirstCurrent, (int)index), true);
        }

        AfterTelling();
    }

    /// <summary>Gives up a trial that will not be answered. It counts as a failed evaluation.</summary>
    public void GiveUp(Trial trial) => Tell(trial, Evaluation.Failed);

    /// <summary>
    /// Announces that the function has just changed. Trials that are out can still be told and count against the budget,
    /// but are not trusted as current.
    /// </summary>
    public void NotifyChange()
    {
        (_reactionDue, _round.FirstCurrent, _round.CarriesNotice) = (true, _round.Asked, false);
        SeeChange(announced: true);
        if (_driver.CanReact)
        {
            for (int i = 0; i < _round.Asked; i++)
            {
                if (_round.IsWaiting(i))
                {
                    _overtaken.Add(_round.FirstId + i, _round.Point(i).ToArray());
                }
            }

            OpenNextRound();
        }
    }

    /// <summary>Gets what has been found so far. Looking does not alter the run.</summary>
    public TrackerResult GetResult()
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
            StopReason = IsFinished ? StopReason.Budget : _stopReason,
            Best = best,
            Optima = optima,
            ClosestToFeasible = best is null && seen.Score != Score.Failed ? new Optimum(null, seen.Point, seen.Value) : null,
        };
    }

    /// <summary>The optima and every searcher's best point, for the measure "peaks found".</summary>
    internal IReadOnlyList<double[]> GetCandidates() => _view.ReadCandidates();

    /// <summary>
    /// Asks, evaluates and tells up to <paramref name="most"/> points of the batch under way, without allocating.
    /// </summary>
    internal void Advance(Func<ReadOnlySpan<double>, double> objective, long most)
    {
        Round round = _round;
        for (long left = Math.Min(most, Available); left > 0; left--)
        {
            double value = objective(round.Point(round.Asked));
            double score = Score.Of(_sign * value);
            Count(score);
            round.Record(round.Asked++, value, score);
        }

        AfterTelling();
    }

    /// <summary>Ends a run early, and gives the optima found since the latest survey their ids.</summary>
    internal TrackerResult Stop(StopReason reason)
    {
        _stopReason = reason;
        Survey();
        return GetResult();
    }

    private double ScoreOf(Evaluation evaluation)
    {
        if (evaluation.Constraints.Length != Options.Constraints && double.IsFinite(evaluation.Value))
        {
            throw new InputException($"The run has {Options.Constraints} constraints, but {evaluation.Constraints.Length} were told.");
        }

        return Score.Of(_sign * evaluation.Value, evaluation.Violation);
    }

    private void Count(double score)
    {
        Evaluations++;
        Failures += score == Score.Failed ? 1 : 0;
    }

    private void AfterTelling()
    {
        // Notices that come with values wait for the whole round, so that the order of the tells cannot matter.
        bool complete = _round.Told == _round.Count;
        if (_round.CarriesNotice && (complete || IsFinished))
        {
            (_reactionDue, _round.CarriesNotice) = (true, false);
            SeeChange(announced: true);
        }

        if (complete)
        {
            OpenNextRound();
        }

        SurveyIfFinished();
    }

    private void OpenNextRound()
    {
        _best.Consider(_round, _round.FirstCurrent);
        Batch next;
        if (_reactionDue && _driver.CanReact)
        {
            next = React();
        }
        else
        {
            _round.Scores.CopyTo(_round.Batch.Values);
            next = _driver.Next(_round.Count);
        }

        while (next == Batch.ChangeDetected)
        {
            if (!_reactionDue)
            {
                SeeChange(announced: false);
                _best.Consider(_round, _round.Count - 1);
            }

            next = React();
        }

        _round.Open(next, _map);
        if (Evaluations >= _nextSurvey || _optimizer.WantsSurvey)
        {
            Survey();
        }
    }

    private Batch React()
    {
        _reactionDue = false;
        _driver.React();
        return _driver.Next(0);
    }

    private void SeeChange(bool announced)
    {
        Survey();
        Changes++;
        _best.Outdate();
        ChangeSeen?.Invoke(this, new ChangeEventArgs(Evaluations, announced));
    }

    private void SurveyIfFinished()
    {
        if (IsFinished)
        {
            Survey();
        }
    }

    private void Survey()
    {
        _optimizer.WantsSurvey = false;
        _view.Survey(Changes);

        // Often at first, for short runs; later rarely enough that comparing all pairs of optima costs little.
        _nextSurvey = Evaluations + Math.Min(Evaluations / 20, 1000 + ((long)_view.Count * _view.Count));
    }

    private void Publish(OptimumNews news, Identity identity)
    {
        EventHandler<OptimumEventArgs>? handlers = news switch
        {
            OptimumNews.Appeared => OptimumAppeared,
            OptimumNews.Moved => OptimumMoved,
            _ => OptimumVanished,
        };
        handlers?.Invoke(this, new OptimumEventArgs(Evaluations, _view.ToOptimum(identity.Id, identity.Point, identity.Score)));
    }
}
