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

    /// <summary>The round's points that have not been asked for, the trials that are out, and the answers that wait for them.</summary>
    private readonly Queue<double[]> _chosen = [];
    private readonly SortedDictionary<long, double[]> _out = [];
    private readonly SortedDictionary<long, (Measurement Measured, bool Changed)> _held = [];

    /// <summary>The trial that was handed out last. It has the highest id, unless trials were offered again.</summary>
    private long _latest;
    private bool _hasBegun;

    public SequentialDealer(RunState run, SequentialOptimizer optimizer)
    {
        (_run, _optimizer, _course, _measurements) = (run, optimizer, new Course(run, optimizer), run.NewMeasurements());
        (Asked, _async) = (run.Origin.Evaluations, run.Setup.Options.Async);
        if (run.Setup.Options is { Live: true, WarmStart: { } earlier } && run.Origin.Restarts == 0)
        {
            // Only the values are known. The constraints held, so 0 is the worst that they can have been.
            foreach (Optimum start in run.Origin.Points.Where(p => double.IsFinite(p.Value) && !p.Equals(earlier.ClosestToFeasible)))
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
            throw new InputException($"The latest setting, {_run.Setup.Space.Describe(_course.Present)}, is more than one step "
                + "out of bounds. Bring it back and observe it there, or resume with wider bounds.");
        }

        if (!_loose.TryTakeOffer(out id))
        {
            double[] next = _chosen.Count > 0 ? _chosen.Dequeue() : ChooseRound();
            _out.Add(id = ++Asked, next);
        }

        HandOut(id).CopyTo(point);
        return true;
    }

    /// <summary>Has a trial that is out be the one that the machine goes to next, and gives its point.</summary>
    public ReadOnlySpan<double> HandOut(long trialId)
    {
        // The setting may have moved since the point was chosen.
        double[] point = _course.Limit(_out.GetValueOrDefault(trialId) ?? _loose.OvertakenPoint(trialId)!, _course.Present);
        (_latest, _course.Present) = (trialId, [.. point]);
        return point;
    }

    public ReadOnlySpan<double> WaitingPoint(long trialId) => _out.GetValueOrDefault(trialId) ?? _loose.OvertakenPoint(trialId);

    public bool IsOvertaken(long trialId) => _loose.OvertakenPoint(trialId) is not null;

    public void Tell(long trialId, in Evaluation evaluation)
    {
        Measurement measured = _run.Measure(trialId, WaitingPoint(trialId), evaluation);
        if (trialId == _latest && !evaluation.AppliedPoint.IsEmpty)
        {
            _course.Present = evaluation.AppliedPoint.ToArray();
        }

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

    /// <summary>Takes a setting that was seen beside the run. It counts as the machine's if that was lost, or if it is an answer.</summary>
    public void SeeSetting(IReadOnlyList<double> point, long? answered)
    {
        if (_course.IsStranded || (_latest == 0 && answered is not null && answered == _run.Origin.LatestTrial))
        {
            _course.Present = [.. point];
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

    /// <summary>Chooses the round's points, each within a step of the one before, and gives the first.</summary>
    private double[] ChooseRound()
    {
        Flush();
        double[] from = _course.Present;
        while (_chosen.Count < (_async ? 1 : _run.Setup.Options.BatchWidth))
        {
            _chosen.Enqueue(from = _course.Choose(from, _out.Values.Concat(_chosen)));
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

    /// <param name="last">The latest evaluation among the measurements, which is the one known to follow a change found now.</param>
    private void Flush(Measurement? last = null)
    {
        _hasBegun = true;
        if (_measurements.Count > 0)
        {
            _course.Show(_course.Present);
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
