namespace PeakTrack.Algorithms.Model;

/// <summary>A run of <see cref="PeakTrack.Model"/> in which a poor point costs nothing but its evaluation.</summary>
internal sealed class SearchOptimizer : ModelOptimizer
{
    /// <summary>An earlier top that now loses this share of what a random point does shows a drift.</summary>
    private const double Drifted = 0.15;

    private readonly ReadingJudge _judge;
    private readonly Planner _planner;
    private readonly TrustRegion _trustRegion;
    private readonly NewPoints _new;
    private readonly bool _mayPolish;

    /// <summary>
    /// Before a trial is answered, all samples are earlier data. A run that is started for each trial never gets further.
    /// </summary>
    private bool _hasAnswers;

    /// <summary>Where the best top was when the present calm began.</summary>
    private double[]? _calmTop;

    public SearchOptimizer(Ablation<Mechanism> without, OptimizerContext context)
        : base(without, context, hazards: null)
    {
        _judge = new(Axes, Belief, History, Hills, context, without);
        _planner = new(Axes, Belief, History, Hills, context, without.Uses(Mechanism.Probes));
        _trustRegion = new(Axes, Belief, History, Hills, context);
        _new = new(Axes, Belief, History, Hills, context);
        _mayPolish = context.MaxSteps is null && context.Conditions.Count == 0 && without.Uses(Mechanism.Polish);
    }

    internal override bool IsStill => _judge.IsStill;

    internal override double Noise =>
        Hills.All.Count == 0 ? 0 : Math.Sqrt(Belief.Objective.NoiseVariance) * Belief.Objective.Warp.Slope(Hills.Best.Height);

    /// <summary>So few readings, with no sign of noise, are better answered by the best of them than by a prediction.</summary>
    private bool IsOpening => _judge.IsUntested && History.Count <= Filling.OpeningSize && Context.Conditions.Count == 0
        && History.Samples.All(sample => sample.Sigma == 0);

    public override void NoticeChange()
    {
        Sample? released = _judge.Jump();
        UpdatePolishing();
        if (released is not null)
        {
            Learn(released, doubt: 0);
        }
    }

    protected override void List(OptimaReport report)
    {
        bool areMeasured = _trustRegion.IsActive && Context.Clock.Now <= Belief.Frame.StillUntil;
        Hills.Report(report, areMeasured);
        if (areMeasured)
        {
            // A better value that is still being checked stands as the best measurement.
            if (Hills.All.Select(hill => hill.Summit).MaxBy(summit => summit?.Merit) is { } best
                && !(_judge.Suspect?.Merit > best.Merit))
            {
                report.SetBest(best.Point, best.Merit);
            }
        }
        else if (!IsOpening && Hills.All is [{ IsAdmissible: true } best, ..]
            && TryPredict(best.Top, out double mean, out double deviation))
        {
            report.SetPredictedBest(best.Top, mean, deviation);
        }
    }

    protected override (double[] Point, Purpose Purpose) Choose(double[] present, Batch pending)
    {
        if (IsPaused && (Hills.All.Count > 0 || present.Length > 0))
        {
            return (_planner.Route.Straight(present, Hills.All.Count > 0 ? Hills.Best.Top : present), Purpose.Hold);
        }

        return (Search(present, pending), Purpose.Explore);
    }

    protected override void Take(Sample sample, bool isTrial)
    {
        (bool idles, long epoch) = (_trustRegion.Idles, _judge.Epoch);
        _hasAnswers |= isTrial;

        // The order of rows that have no times of their own says nothing about changes.
        bool isRow = !_hasAnswers && (History.Count == 0 || History.Samples[^1].Time == sample.Time);
        List<(Sample Sample, double Doubt)> admitted = _judge.Judge(sample, compares: !idles && !isRow);
        UpdatePolishing();
        _new.Add(sample);
        if (!_hasAnswers)
        {
            _planner.SkipTurn();
        }

        if (_judge.Epoch > epoch)
        {
            ChangeDetected();
        }

        if (sample.Failed)
        {
            _trustRegion.Take(sample);
        }

        foreach ((Sample each, double doubt) in admitted)
        {
            bool isMereLook = idles && _trustRegion.IsActive && each.Number == sample.Number;
            if (!isMereLook || each.Merit > (Hills.Best.Summit?.Merit ?? Score.Failed))
            {
                Learn(each, doubt);
            }
        }
    }

    protected override void Advance(double now)
    {
        if (_judge.IsStill && now > Belief.Frame.StillUntil)
        {
            _judge.Retest();
            UpdatePolishing();
        }

        double seen = History.Count > 0 ? now - History.Samples[0].Time : 0;
        Belief.Frame.StillUntil = now + Math.Max(LongPause * Belief.Frame.Interval, seen);
        base.Advance(now);
    }

    protected override void Transfer(Checkpoint checkpoint)
    {
        base.Transfer(checkpoint);
        _judge.Transfer(checkpoint);
        _planner.Transfer(checkpoint);
        _trustRegion.Transfer(checkpoint);
        _new.Transfer(checkpoint);
        _hasAnswers = checkpoint.Keep(_hasAnswers);
        _calmTop = checkpoint.KeepOptional(_calmTop);
    }

    private void Learn(Sample sample, double doubt)
    {
        Belief.Add(sample, new(doubt));
        _trustRegion.Take(sample);
        UpdateHills(sample, lists: !_trustRegion.IsActive);
        if (Context.Conditions.Count == 0 && (_calmTop is null || HasFallenBehind(_calmTop)))
        {
            _calmTop = Hills.Best.Top;
            Belief.EndCalm();
        }
    }

    private bool HasFallenBehind(double[] top)
    {
        double HeightOf(double[] point) => Belief.Objective.Predict(point, Belief.Now).Mean;
        return Belief.Objective.Warp.Gap(HeightOf(Hills.Best.Top), HeightOf(top)) > Drifted * Belief.UsualLoss(Hills.Best.Top);
    }

    private void UpdatePolishing() => _trustRegion.Switch(on: _judge.IsStill && _mayPolish);

    private double[] Search(double[] present, Batch pending)
    {
        _new.IsNoisy = _judge.IsNoisy;
        if (Hills.All.Count == 0 || History.Count + pending.Count < Filling.OpeningSize)
        {
            return _new.OrAny(Filling.Next(pending), pending);
        }

        bool MayRepeat(double[] point) => _planner.Route.Length(present, point) <= 1 && !Proposals.IsOut(point, pending);
        if (_hasAnswers && _judge.Repeat(MayRepeat, pending) is { } repeat)
        {
            return repeat;
        }

        if (_trustRegion.Idles)
        {
            return _new.OrAny(Filling.RandomPoint(), pending);
        }

        if (_trustRegion.IsActive && Polish(pending) is { } step)
        {
            return step;
        }

        return Belief.Expecting(
            pending, Belief.Processes, () => _new.OrNextBest(_planner.Next(present, pending, _trustRegion.IsActive), pending));
    }

    /// <summary>The trust region's next step. Those that lead to measured points are answered from memory.</summary>
    private double[]? Polish(Batch pending)
    {
        const int MostRecalled = 8;
        for (int left = MostRecalled; left > 0 && _trustRegion.Next(pending) is { } step; left--)
        {
            if (_new.Recall(step) is not { } known)
            {
                return Proposals.IsOut(step, pending) ? null : step;
            }

            _trustRegion.Take(known with { Asked = step });
        }

        return null;
    }
}
