using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// Adapts a <see cref="SequentialOptimizer"/>. An asynchronous run chooses each point when it is asked for, and passes on each
/// value when it is told. Any other run chooses a whole round at its first ask, and passes on the values in the order of their
/// ids when the last is in, so that the order of the tells cannot matter.
/// </summary>
internal sealed class SequentialSource : ProposalSource
{
    private readonly SequentialOptimizer _optimizer;
    private readonly bool _async;
    private readonly Batch _pending;
    private readonly double[] _box;
    private readonly List<double[]> _guesses = [];

    /// <summary>The round's points that have not been asked for, and the answers that wait for the round's end.</summary>
    private readonly Queue<double[]> _chosen = [];
    private readonly SortedDictionary<long, Reading> _held = [];
    private bool _hasStarted;

    public SequentialSource(RunState run, SequentialOptimizer optimizer, IReadOnlyList<Optimum> starts)
        : base(run)
    {
        TrackerOptions options = run.Setup.Options;
        (_optimizer, _async, _pending, _box) = (optimizer, options.Async, new(run.Map.Dimension), new double[run.Map.Dimension]);
        if (!options.Live)
        {
            _guesses.AddRange(starts.Select(start => start.Point.ToArray()));
        }
        else if (run.Machine.Present.Length == 0 && options.Guesses.Count > 0)
        {
            _guesses.Add(run.Setup.Space.Tidy(options.Guesses[0]));
        }

        if (options is { Live: true, WarmStart: { } earlier } && run.Handovers == 0)
        {
            Optimum? closest = earlier.ClosestToFeasible is { } near ? run.Setup.Space.Tidy(near) : null;

            // Only the values are known. The constraints held, so 0 is the worst that they can have been.
            double[] held = new double[options.Constraints];
            foreach (Optimum start in starts.Where(p => double.IsFinite(p.Value) && p != closest))
            {
                AddUnread(new Reading(0, [.. start.Point], start.Value) { Constraints = held, Time = run.Clock.Now });
            }
        }
    }

    public override long Available => _async ? long.MaxValue : IsBetweenRounds ? Run.Setup.Options.BatchWidth : _chosen.Count;

    public override bool ChoosesWhenAsked => true;

    public override bool HasCheckpoints => true;

    /// <summary>Nothing may be on its way to or from the optimizer, and a budget's end cuts a round short.</summary>
    public override bool CanSave => _hasStarted && _chosen.Count + _held.Count == 0 && !Run.IsFinished;

    protected override Optimizer Optimizer => _optimizer;

    protected override bool HasStarted => _hasStarted;

    private bool IsBetweenRounds => _chosen.Count + Run.Trials.Pending == 0;

    public override ReadOnlySpan<double> Propose()
    {
        if (_chosen.Count == 0)
        {
            PassUnread();
            while (_chosen.Count < (_async ? 1 : Run.Setup.Options.BatchWidth))
            {
                double[] from = _chosen.LastOrDefault() ?? Run.Machine.Present;
                _chosen.Enqueue(_guesses.Count > 0 ? ApproachGuess(from) : AskOptimizer(from));
            }
        }

        return _chosen.Dequeue();
    }

    public override void Tell(in Reading reading, bool isOvertaken)
    {
        if (!isOvertaken)
        {
            _held.Add(reading.Trial, reading.Copy());
            if (_async && reading.Changed)
            {
                Run.Trials.OvertakeBefore(reading.Trial);
            }
        }

        if (_async || IsBetweenRounds || Run.IsFinished)
        {
            PassHeld();
            SurveyIfDue();
        }

        if (Run.IsFinished)
        {
            Survey();
        }
    }

    public override void Observe(in Reading reading)
    {
        // What is known before the first trial comes in one batch, as it may be a long table.
        AddUnread(reading);
        if (_hasStarted)
        {
            PassUnread();
        }
    }

    public override void Notice()
    {
        PassHeld();
        Run.Trials.OvertakeBefore(long.MaxValue);
        _chosen.Clear();
        Announce();
    }

    public override BestPoint ReadBest()
    {
        BestPoint best = Run.Best.Read();
        foreach (Reading reading in _held.Values)
        {
            if (reading.Changed)
            {
                best.Outdate();
            }

            best.Consider(reading.Point, reading.Value, reading.ScoreFor(Run.Setup.Goal));
        }

        return best;
    }

    public override Optimum? Predict(double[] point)
    {
        Run.Map.ToBox(point, _box);
        return _hasStarted && _optimizer.TryPredict(_box, out double mean, out double deviation)
            ? new Optimum(null, [.. point], Score.Sign(Run.Setup.Goal) * Score.ToValue(mean)) { Uncertainty = deviation }
            : null;
    }

    public override void Transfer(Checkpoint checkpoint)
    {
        base.Transfer(checkpoint);
        _hasStarted = checkpoint.Keep(_hasStarted);
        checkpoint.Keep(_guesses, guess => checkpoint.Keep(guess ?? []));
        _optimizer.MoveTo(checkpoint.Keep(_optimizer.Present.ToArray()));
        _optimizer.WantsSurvey = checkpoint.Keep(_optimizer.WantsSurvey);
        _optimizer.HasDetectedChange = checkpoint.Keep(_optimizer.HasDetectedChange);
        checkpoint.Keep(_optimizer.Save, _optimizer.Load);
    }

    /// <summary>A guess that the gate does not let through at once is approached step by step.</summary>
    private double[] ApproachGuess(double[] from)
    {
        double[] point = [.. _guesses[0]];
        Run.Gate.Pass(point, _chosen);
        if (point.SequenceEqual(_guesses[0]) || !Run.Gate.CanApproach(_guesses[0], from))
        {
            _guesses.RemoveAt(0);
        }

        return point;
    }

    private double[] AskOptimizer(double[] from)
    {
        _pending.Clear();
        foreach (OpenTrial trial in Run.Trials.Out.Where(trial => !trial.IsOvertaken).OrderBy(trial => trial.Id))
        {
            Run.Map.ToBox(trial.Point, _pending.AddTrial(trial.Id));
        }

        _optimizer.NextTrial = Run.Trials.Asked + 1;
        foreach (double[] chosen in _chosen)
        {
            Run.Map.ToBox(chosen, _pending.AddTrial(_optimizer.NextTrial++));
        }

        SetPresent(from);
        _optimizer.Propose(_box, _pending);
        if (_box.Any(double.IsNaN))
        {
            throw new InvalidOperationException($"{_optimizer.GetType().Name}.Propose gave a coordinate that is not a number.");
        }

        // The round's next point is chosen from where this one will really be.
        double[] point = Run.Map.ToUser(_box);
        Run.Gate.Pass(point, _chosen);
        return point;
    }

    private void SetPresent(double[] point)
    {
        if (point.Length > 0)
        {
            Run.Map.ToBox([.. point.Zip(Run.Setup.Space.Variables, (x, v) => v.Nearest(x))], _box);
            _optimizer.MoveTo(_box);
        }
    }

    private void PassHeld()
    {
        Reading? last = null;
        foreach (Reading reading in _held.Values)
        {
            if (reading.Changed)
            {
                Announce();
            }

            AddUnread(reading);
            Run.Consider(reading);
            last = reading;
        }

        _held.Clear();
        PassUnread(last);
    }

    private void Announce()
    {
        PassUnread();
        SeeChange(announced: true);
        _optimizer.NoticeChange();
    }

    /// <param name="last">The latest evaluation among them, which alone is known to follow a change found now.</param>
    private void PassUnread(Reading? last = null)
    {
        _hasStarted = true;
        if (Unread.Count > 0)
        {
            SetPresent(Run.Machine.Present);
            _optimizer.TakeObservations(Unread);
            Unread.Clear();
        }

        if (_optimizer.HasDetectedChange)
        {
            _optimizer.HasDetectedChange = false;
            SeeChange(announced: false);
            if (last is { } reading)
            {
                Run.Consider(reading);
            }
        }
    }
}
