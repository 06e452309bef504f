using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// Deals the trials of a <see cref="SequentialOptimizer"/>. An asynchronous run chooses each point when it is asked for, and
/// passes on each value when it is told. Any other run chooses a whole round at its first ask, and passes on the values in the
/// order of their ids when the last is in, so that the order of the tells cannot matter.
/// </summary>
internal sealed class SequentialDealer : IDealer, IReporter
{
    private readonly RunState _run;
    private readonly SequentialOptimizer _optimizer;
    private readonly Course _course;
    private readonly LooseTrials _loose = new();
    private readonly Batch _measurements;
    private readonly bool _async;

    /// <summary>
    /// The round's points that have not been asked for, the trials that are out, and the answers that wait for them.
    /// </summary>
    private readonly Queue<double[]> _chosen = [];
    private readonly SortedDictionary<long, double[]> _out = [];
    private readonly SortedDictionary<long, (Measurement Measured, bool Changed)> _held = [];
    private bool _hasBegun;

    public SequentialDealer(RunState run, SequentialOptimizer optimizer)
    {
        (_run, _optimizer, _course, _measurements) = (run, optimizer, new Course(run, optimizer), run.NewMeasurements());
        (Asked, _async) = (run.Origin.Evaluations, run.Setup.Options.Async);
        if (run.Setup.Options is { Live: true, WarmStart: { } earlier } && run.Origin.Restarts == 0)
        {
            Optimum? closest = earlier.ClosestToFeasible is { } near ? run.Setup.Space.Tidy(near) : null;

            // Only the values are known. The constraints held, so 0 is the worst that they can have been.
            foreach (Optimum start in run.Origin.Points.Where(p => double.IsFinite(p.Value) && p != closest))
            {
                Observation known = new(start.Point, start.Value) { Constraints = new double[run.Setup.Options.Constraints] };
                Pass(run.Measure(known, run.Clock.Now));
            }
        }
    }

    public IReporter Reporter => this;

    public Optimizer Optimizer => _optimizer;

    public long Asked { get; private set; }

    public long Available => _loose.Offered + NotAsked;

    public Trail Trail => _course.Trail;

    /// <summary>
    /// Whether nothing is on its way to or from the optimizer. A budget's end cuts a round short, and is no place for it.
    /// </summary>
    public bool CanSave => _hasBegun && _chosen.Count + _held.Count == 0 && !_run.IsFinished;

    private bool IsBetweenRounds => _chosen.Count + _out.Count == 0;

    private long NotAsked =>
        Math.Min(_run.Budget - Asked, _async ? long.MaxValue : IsBetweenRounds ? _run.Setup.Options.BatchWidth : _chosen.Count);

    public void Report(OptimaReport report)
    {
        if (_hasBegun)
        {
            report.Refill(_optimizer);
        }
    }

    public bool TryAsk(Span<double> point, out long id)
    {
        if (Available <= 0)
        {
            id = 0;
            return false;
        }

        if (_course.IsStranded)
        {
            throw new InputException($"The latest setting, {_run.Setup.Space.Describe(Trail.Present)}, is more than one step "
                + "out of bounds. Bring it back and observe it there, or resume with wider bounds.");
        }

        if (_loose.TryTakeOffer(out id))
        {
            HandOutAgain(id).CopyTo(point);
            return true;
        }

        double[] next = _chosen.Count > 0 ? _chosen.Dequeue() : ChooseRound();
        _out.Add(id = ++Asked, next);
        HandOut(id).CopyTo(point);
        return true;
    }

    /// <summary>Gives the point of a trial that is offered again. Only a step limit lets that alter the run.</summary>
    public ReadOnlySpan<double> HandOutAgain(long trialId) =>
        _run.Setup.Options.MaxStep is null ? WaitingPoint(trialId) : HandOut(trialId);

    public ReadOnlySpan<double> WaitingPoint(long trialId) => _out.GetValueOrDefault(trialId) ?? _loose.OvertakenPoint(trialId);

    public bool IsOvertaken(long trialId) => _loose.OvertakenPoint(trialId) is not null;

    public void Tell(long trialId, in Evaluation evaluation)
    {
        Measurement measured = _run.Measure(trialId, WaitingPoint(trialId), evaluation);
        Trail.Settle(trialId, evaluation.AppliedPoint.Span);
        if (!_loose.Settle(trialId))
        {
            _out.Remove(trialId);
            _held.Add(trialId, (measured, evaluation.Changed));
            if (_async && evaluation.Changed)
            {
                OvertakeBefore(trialId);
            }
        }

        if (_async || IsBetweenRounds || _run.IsFinished)
        {
            PassHeld();
            _run.Findings.SurveyIfDue(this);
        }

        if (_run.IsFinished)
        {
            _run.Findings.Survey(this);
        }
    }

    public void Pass(Measurement measured)
    {
        // What is known before the first trial comes in one batch, as it may be a long table.
        _run.Append(_measurements, measured);
        if (_hasBegun)
        {
            Flush();
        }
    }

    public void Notice()
    {
        PassHeld();
        OvertakeBefore(Asked + 1);
        _chosen.Clear();
        Announce();
    }

    public void OfferWaitingTrialsAgain() => _loose.OfferAll(_out.Keys);

    public void OfferAgain(long trialId) => _loose.Offer(trialId);

    public BestPoint ReadBest()
    {
        BestPoint best = _run.Findings.CopyBest();
        foreach ((Measurement measured, bool changed) in _held.Values)
        {
            if (changed)
            {
                best.Outdate();
            }

            best.Consider(measured.Point, measured.Value, measured.Score);
        }

        return best;
    }

    /// <summary>What the optimizer expects at a point in the user's units, if it has a model.</summary>
    public Optimum? Predict(double[] point)
    {
        double[] box = new double[_run.Map.Dimension];
        _run.Map.ToBox(point, box);
        return _hasBegun && _optimizer.TryPredict(box, out double mean, out double deviation)
            ? new Optimum(null, [.. point], Score.Sign(_run.Setup.Goal) * Score.ToValue(mean)) { Uncertainty = deviation }
            : null;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(Asked);
        writer.WriteAll(_out, trial => writer.WriteTrial(trial.Key, trial.Value));
        _loose.Save(writer);
        _course.Save(writer);
        writer.WritePoint(_optimizer.Present.ToArray());
        writer.Write(_optimizer.WantsSurvey);
        writer.Write(_optimizer.HasDetectedChange);
        _optimizer.Save(writer);
    }

    public void Load(BinaryReader reader)
    {
        (Asked, _hasBegun) = (reader.ReadInt64(), true);
        _measurements.Clear();
        reader.ReadAll(reader.ReadTrial).ForEach(trial => _out.Add(trial.Id, trial.Point));
        _loose.Load(reader);
        _course.Load(reader);
        _optimizer.MoveTo(reader.ReadPoint());
        (_optimizer.WantsSurvey, _optimizer.HasDetectedChange) = (reader.ReadBoolean(), reader.ReadBoolean());
        _optimizer.Load(reader);
    }

    /// <summary>Has a trial that is out be the one that the machine goes to next, and gives its point.</summary>
    private double[] HandOut(long trialId)
    {
        // The setting may have moved since the point was chosen.
        double[] point = _course.Limit(_out.GetValueOrDefault(trialId) ?? _loose.OvertakenPoint(trialId)!, chosen: []);
        Trail.HandOut(trialId, point);
        return point;
    }

    /// <summary>Chooses the round's points, and gives the first.</summary>
    private double[] ChooseRound()
    {
        Flush();
        while (_chosen.Count < (_async ? 1 : _run.Setup.Options.BatchWidth))
        {
            _chosen.Enqueue(_course.Choose(Asked, _out, _chosen));
        }

        return _chosen.Dequeue();
    }

    private void OvertakeBefore(long trialId)
    {
        foreach (long id in _out.Keys.Where(id => id < trialId).ToArray())
        {
            _loose.Overtake(id, _out[id]);
            _out.Remove(id);
        }
    }

    private void PassHeld()
    {
        foreach ((Measurement measured, bool changed) in _held.Values)
        {
            if (changed)
            {
                Announce();
            }

            _run.Append(_measurements, measured);
            _run.Findings.Consider(measured);
        }

        Measurement? last = _held.Count > 0 ? _held.Values.Last().Measured : null;
        _held.Clear();
        Flush(last);
    }

    private void Announce()
    {
        Flush();
        _run.Findings.SeeChange(this, announced: true);
        _optimizer.NoticeChange();
    }

    /// <param name="last">The latest evaluation among them, which alone is known to follow a change found now.</param>
    private void Flush(Measurement? last = null)
    {
        _hasBegun = true;
        if (_measurements.Count > 0)
        {
            _course.Show(Trail.Present);
            _optimizer.TakeObservations(_measurements);
            _measurements.Clear();
        }

        if (_optimizer.HasDetectedChange)
        {
            _optimizer.HasDetectedChange = false;
            _run.Findings.SeeChange(this, announced: false);
            if (last is not null)
            {
                _run.Findings.Consider(last);
            }
        }
    }
}
