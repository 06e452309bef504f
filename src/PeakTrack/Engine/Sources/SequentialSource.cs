using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// Adapts a <see cref="SequentialOptimizer"/>. An asynchronous run chooses each point when it is asked for, and passes on each
/// value when it is told. Any other run chooses a whole round at its first ask, and passes on the values in the order of their
/// ids when the last is in, so that the order of the tells cannot matter.
/// </summary>
internal sealed class SequentialSource : ProposalSource
{
    private static readonly Expectation Unknown = new(double.NaN, double.NaN);

    private readonly SequentialOptimizer _optimizer;
    private readonly bool _async;
    private readonly Batch _pending;
    private readonly double[] _box;
    private readonly List<double[]> _guesses = [];

    /// <summary>The round's points that have not been asked for, and the answers that wait for the round's end.</summary>
    private readonly Queue<Choice> _chosen = [];
    private readonly SortedDictionary<long, Answer> _held = [];
    private readonly MagnitudeWatch _magnitudes = new();
    private bool _hasStarted;

    /// <summary>Answers predictions until the optimizer has started, from so many readings.</summary>
    private (SequentialOptimizer Optimizer, int Readings)? _standIn;

    public SequentialSource(RunState run, SequentialOptimizer optimizer, IReadOnlyList<Optimum> starts)
        : base(run)
    {
        TrackerOptions options = run.Setup.Options;
        (_optimizer, _async, _pending, _box) = (optimizer, options.Async, new(run.Map.Dimension), new double[run.Map.Dimension]);
        optimizer.Conditions = [.. run.Conditions.All.Select(_ => double.NaN)];
        if (!options.Live)
        {
            _guesses.AddRange(starts.Select(start => start.Point.ToArray()));
        }
        else if (run.Machine.Present.Length == 0 && options.Guesses.Count > 0)
        {
            _guesses.Add(run.Setup.Space.Tidy(options.Guesses[0]));
        }

        // An earlier result does not say under which conditions its values held.
        if (options is { Live: true, HasConditions: false, WarmStart: { } earlier } && run.Handovers == 0)
        {
            Optimum? closest = earlier.ClosestToFeasible is { } near ? run.Setup.Space.Tidy(near) : null;

            // Only the values are known, so the constraints reach the optimizer as NaN.
            foreach (Optimum start in starts.Where(p => double.IsFinite(p.Value) && p != closest))
            {
                AddUnread(new Reading(0, [.. start.Point], start.Value) { Time = run.Clock.DateRow(null) });
            }
        }
    }

    public override long Available => _async ? long.MaxValue : IsBetweenRounds ? Run.Setup.Options.BatchWidth : _chosen.Count;

    public override bool IsBetweenRounds => _chosen.Count + Run.Trials.Pending == 0;

    public override bool ChoosesWhenAsked => true;

    public override bool HasCheckpoints => true;

    /// <summary>Nothing may be on its way to or from the optimizer, and a budget's end cuts a round short.</summary>
    public override bool CanSave => _hasStarted && _chosen.Count + _held.Count == 0 && !Run.IsFinished;

    public override string? HoldReason => _optimizer.HoldReason;

    protected override Optimizer Optimizer => _optimizer;

    protected override bool HasStarted => _hasStarted;

    private bool IsLive => Run.Setup.Options.Live;

    public override OpenTrial Propose(bool paused)
    {
        // Without a guess, a live run starts where the caller has said that the machine stands.
        if (IsLive && Run.Trials.Asked == 0 && _guesses.Count == 0 && Run.Machine.Present.Length > 0)
        {
            _guesses.Add(NearestInBounds(Run.Machine.Present));
        }

        if (_chosen.Count == 0)
        {
            ChooseAhead(Run.Setup.Options.RoundSize, paused);
        }
        else if (!Suits(_chosen.Peek(), paused))
        {
            ChooseAhead(_chosen.Count, paused);
        }

        Choice next = _chosen.Dequeue();
        OpenTrial trial = Run.Trials.Open(next.Point);
        trial.IsProbe = next.IsProbe;
        return trial;
    }

    public override void Reconsider(OpenTrial trial, bool paused)
    {
        if (!Suits(new(trial.Point, trial.IsProbe, trial.Context), paused))
        {
            (double[] point, trial.IsProbe, _) = AskOptimizer(trial.Id, before: [], paused);
            point.CopyTo(trial.Point, 0);
        }
    }

    public override void Tell(in Reading reading, double? stamp, bool isOvertaken)
    {
        Run.Alert(AlertKind.Magnitude, _magnitudes.See(reading.Value));
        if (!isOvertaken)
        {
            _held.Add(reading.Trial, new(reading.Copy(), stamp));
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
        Run.Alert(AlertKind.Magnitude, _magnitudes.See(reading.Value));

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
        foreach ((Reading reading, _) in _held.Values)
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

    public override Forecast? Forecast(double[] point)
    {
        SequentialOptimizer model = _hasStarted ? _optimizer : StandIn();
        Run.Map.ToBox(point, _box);
        if (!model.TryPredict(_box, out double mean, out double deviation))
        {
            return null;
        }

        Expectation[] constraints = [.. Enumerable.Range(0, Run.Setup.Options.Constraints).Select(index =>
            model.TryPredictConstraint(_box, index, out double level, out double doubt) ? new(level, doubt) : Unknown)];
        return new(new(Score.Sign(Run.Setup.Goal) * Score.ToValue(mean), deviation), constraints, model.HasEvidenceAt(_box));
    }

    public override T Under<T>(double[] conditions, Func<T> answer)
    {
        (double[] measured, _optimizer.Conditions) = (_optimizer.Conditions, conditions);
        try
        {
            return answer();
        }
        finally
        {
            _optimizer.Conditions = measured;
        }
    }

    public override void CatchUp()
    {
        PassUnread();
        SurveyIfDue();
    }

    public override void Transfer(Checkpoint checkpoint)
    {
        base.Transfer(checkpoint);
        _hasStarted = checkpoint.Keep(_hasStarted);
        _magnitudes.Transfer(checkpoint);
        checkpoint.Keep(_guesses, guess => checkpoint.Keep(guess ?? []));
        _optimizer.MoveTo(checkpoint.Keep(_optimizer.Present.ToArray()));
        _optimizer.Conditions = checkpoint.Keep(_optimizer.Conditions);
        _optimizer.WantsSurvey = checkpoint.Keep(_optimizer.WantsSurvey);
        _optimizer.HasDetectedChange = checkpoint.Keep(_optimizer.HasDetectedChange);
        checkpoint.Keep(_optimizer.Save, _optimizer.Load);
    }

    /// <summary>
    /// Whether a point that was chosen earlier may still go out. Where the gate would pull one to, nobody has judged to be safe,
    /// nor the point itself under other conditions.
    /// </summary>
    private bool Suits(Choice choice, bool paused) => !(paused && choice.IsProbe)
        && (!IsLive || (Run.Gate.Admits(choice.Point) && choice.Context.SequenceEqual(Run.Conditions.Latest)));

    /// <summary>The optimizer itself must not read early, as looking would then alter the run.</summary>
    private SequentialOptimizer StandIn()
    {
        if (_standIn?.Readings != Unread.Count)
        {
            _standIn = ((SequentialOptimizer)Run.CreateOptimizer(), Unread.Count);
            _standIn.Value.Optimizer.TakeObservations(Unread);
        }

        _standIn.Value.Optimizer.Conditions = _optimizer.Conditions;
        return _standIn.Value.Optimizer;
    }

    private void ChooseAhead(int count, bool paused)
    {
        _chosen.Clear();
        PassUnread();
        List<double[]> before = [];
        while (_chosen.Count < count)
        {
            Choice next = _guesses.Count > 0
                ? new(ApproachGuess(before), IsProbe: false, Run.Conditions.Latest)
                : AskOptimizer(Run.Trials.Asked + 1 + before.Count, before, paused);
            _chosen.Enqueue(next);
            before.Add(next.Point);
        }
    }

    /// <summary>A guess that the gate does not let through at once is approached step by step.</summary>
    private double[] ApproachGuess(List<double[]> before)
    {
        double[] point = [.. _guesses[0]];
        Run.Gate.Pass(point, before);
        if (point.SequenceEqual(_guesses[0]) || !Run.Gate.CanApproach(_guesses[0], before.LastOrDefault() ?? Run.Machine.Present))
        {
            _guesses.RemoveAt(0);
        }

        return point;
    }

    /// <param name="id">The trial that the point is for.</param>
    /// <param name="before">The points that are chosen for the trials just before it, and have not gone out.</param>
    /// <param name="paused">Whether the caller wants no experiment.</param>
    private Choice AskOptimizer(long id, List<double[]> before, bool paused)
    {
        _pending.Clear();
        foreach (OpenTrial trial in Run.Trials.Out.Where(t => !t.IsOvertaken && t.Id != id).OrderBy(t => t.Id))
        {
            Run.Map.ToBox(trial.Point, _pending.AddTrial(trial.Id));
        }

        for (int i = 0; i < before.Count; i++)
        {
            Run.Map.ToBox(before[i], _pending.AddTrial(id - before.Count + i));
        }

        SetPresent(before.LastOrDefault() ?? Run.Machine.Present);
        (_optimizer.NextTrial, _optimizer.IsPaused, _optimizer.IsProbe) = (id, paused, false);
        double[] measured = _optimizer.Conditions;
        _optimizer.Conditions = Run.Conditions.ToBox(Run.Conditions.Latest, Run.Clock.HasSeconds ? Run.Clock.Now : Run.Clock.TickOf(id));
        _optimizer.Propose(_box, _pending);
        _optimizer.Conditions = measured;
        if (_box.Any(double.IsNaN))
        {
            throw new InvalidOperationException($"{_optimizer.GetType().Name}.Propose gave a coordinate that is not a number.");
        }

        Run.SeeHold(HoldReason);

        // The round's next point is chosen from where this one will really be.
        double[] point = Run.Map.ToUser(_box);
        Run.Gate.Pass(point, before);
        return new(point, IsLive && _optimizer.IsProbe, Run.Conditions.Latest);
    }

    private double[] NearestInBounds(double[] point)
    {
        double[] inside = [.. point.Zip(Run.Setup.Space.Variables, (x, v) => v.Nearest(x))];
        return Run.Setup.Space.Region?.Nearest(inside) ?? inside;
    }

    private void SetPresent(double[] point)
    {
        if (point.Length > 0)
        {
            Run.Map.ToBox(NearestInBounds(point), _box);
            _optimizer.MoveTo(_box);
        }
    }

    private void PassHeld()
    {
        Answer? last = null;
        foreach (Answer answer in _held.Values)
        {
            if (answer.Reading.Changed)
            {
                Announce();
            }

            AddUnread(answer.Reading);
            Run.Conditions.Tell(answer.Reading);
            Consider(answer, Under(Unread.Conditions(Unread.Count - 1), () => Predict(answer.Reading.Point))?.Value ?? double.NaN);
            last = answer;
        }

        _held.Clear();
        PassUnread(last);
    }

    private void Consider(Answer answer, double expected)
    {
        Run.Consider(answer.Reading);
        Run.Measured.Add(answer.Reading with { Time = answer.Stamp }, expected, answer.Reading.Time.GetValueOrDefault());
    }

    private void Announce()
    {
        PassUnread();
        SeeChange(announced: true);
        _optimizer.NoticeChange();
    }

    /// <param name="last">The latest evaluation among them, which alone is known to follow a change found now.</param>
    private void PassUnread(Answer? last = null)
    {
        (_hasStarted, _standIn) = (true, null);
        if (Unread.Count > 0)
        {
            SetPresent(Run.Machine.Present);
            _optimizer.Conditions = Unread.Conditions(Unread.Count - 1);
            _optimizer.TakeObservations(Unread);
            Unread.Clear();
        }

        if (_optimizer.HasDetectedChange)
        {
            _optimizer.HasDetectedChange = false;
            SeeChange(announced: false);
            if (last is { } answer)
            {
                Consider(answer, expected: double.NaN);
            }
        }

        Run.SeeHold(HoldReason);
        if (IsLive && (!Run.NeedsEstimate || Run.InheritedEstimate is not null) && Report().Estimate.Count > 0)
        {
            Run.SeeEstimate();
        }
    }

    private readonly record struct Answer(Reading Reading, double? Stamp);

    private readonly record struct Choice(double[] Point, bool IsProbe, double[] Context);
}
