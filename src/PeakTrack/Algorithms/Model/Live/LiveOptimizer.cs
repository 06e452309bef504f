namespace PeakTrack.Algorithms.Model;

/// <summary>
/// A run of <see cref="PeakTrack.Model"/> on a machine, where every reading is paid for and leaving it alone is the rival. This
/// part chooses the points: it holds the incumbent unless there is a reason to do otherwise.
/// </summary>
internal sealed partial class LiveOptimizer : ModelOptimizer
{
    /// <summary>With fewer samples the model knows nothing, and the first tiny steps are random.</summary>
    private const int FewestSamples = 5;

    /// <summary>The further deviations that a probe keeps from a limit while the model has no track record.</summary>
    private const double UntrustedMargin = 4;

    private readonly Ablation<Mechanism> _without;
    private readonly Walls _walls;
    private readonly Candidates _points;
    private readonly Route _route;
    private readonly Reach _reach;
    private readonly Incumbent _incumbent;
    private readonly NearProbes _near;
    private readonly FarProbes _far;
    private readonly Instruments _instruments;
    private readonly Surprises _surprises;
    private readonly Retreat _retreat;
    private readonly TrackRecord _record = new();
    private bool _hasProposed;

    public LiveOptimizer(Ablation<Mechanism> without, OptimizerContext context)
        : this(without, context, new(new(context.Coordinates)))
    {
    }

    private LiveOptimizer(Ablation<Mechanism> without, OptimizerContext context, Walls walls)
        : base(without, context, walls)
    {
        (_without, _walls, _points, _reach) = (without, walls, new(Axes, Belief, walls, isCautious: true), new(Axes));
        (_route, _incumbent) = (new(Axes, _points, context), new(Axes, Belief, Hills, _points, _reach, context.Random));
        _near = new(Axes, Belief, walls, _incumbent, _reach, _points, _route, context.Random);
        _far = new(Axes, Belief, History, Hills, _incumbent, _reach, _points, _route, context.Random);
        (_instruments, _surprises) = (new(Belief, History, context.Constraints), new(Belief));
        _retreat = new(Axes, Belief, History, _incumbent, _instruments, context);
    }

    internal override string? HoldReason => _incumbent.Point.Length == 0
        ? null
        : _instruments.Fault ?? (_surprises.AreErratic ? "Most of the latest readings are far from what was expected" : null);

    private bool HasModel => Belief.Samples.Count >= FewestSamples;

    /// <summary>What the operator lets one trial lose, in warped values.</summary>
    private double MostLoss => (Context.MaxLoss ?? double.PositiveInfinity) / _incumbent.Scale;

    protected override void List(OptimaReport report)
    {
        Hills.Report(report, areMeasured: false);
        double[] best =
            _incumbent.Point.Length == 0 && Hills.All is [{ IsAdmissible: true } hill, ..] ? hill.Top : _incumbent.Point;
        if (best.Length > 0 && TryPredict(best, out double mean, out double deviation))
        {
            // A setting that is beyond a limit, or keeps failing, is nobody's best.
            bool isUsable = _instruments.Failures < 2 && IsWithinLimits(best);
            report.SetPredictedBest(best, isUsable ? mean : Score.Of(mean, violation: 1), deviation);
        }
    }

    protected override (double[] Point, Purpose Purpose) Choose(double[] present, Batch pending)
    {
        if (_incumbent.Point.Length == 0 && Open(present, pending) is { } opening)
        {
            return opening;
        }

        (double[] Point, Purpose Purpose) hold = (_route.Straight(present, _incumbent.Point), Purpose.Hold);
        if (_retreat.Target is { } refuge && !IsPaused)
        {
            return (_route.Straight(present, refuge), Purpose.Retreat);
        }

        if (_instruments.IsNudgeDue && !IsPaused && _instruments.Failures == 0)
        {
            return (_near.Nudge(present, _instruments.Margin), Purpose.Refine);
        }

        if (IsPaused || HoldReason is not null || _instruments.Failures > 0 || _surprises.Odd is not null
            || AreConditionsUnfamiliar)
        {
            _far.Abandon();
            return hold;
        }

        if (!HasModel)
        {
            return (History.Count + pending.Count) % 3 == 1 ? hold : (_near.Any(present), Purpose.Refine);
        }

        if (_surprises.Find?.Point is { } find && !Proposals.IsOut(find, pending))
        {
            return (_route.Straight(present, find), Purpose.Refine);
        }

        (double[] Point, Purpose Purpose)? probe = Belief.Expecting(pending, [Belief.Objective], () => Probe(present));
        return probe is null || probe.Value.Point.SequenceEqual(_incumbent.Point) ? hold : probe.Value;
    }

    protected override void Adapt(bool isQuestion)
    {
        if (_incumbent.Point.Length > 0 && HasModel)
        {
            _incumbent.Adapt(isQuestion || !AreConditionsUnfamiliar ? _record.Trust : null, _instruments.Margin);
        }
    }

    protected override void Transfer(Checkpoint checkpoint)
    {
        _incumbent.Transfer(checkpoint);
        if (checkpoint.IsLoading && _incumbent.HasStart)
        {
            Belief.Guard();
        }

        base.Transfer(checkpoint);
        _walls.Transfer(checkpoint);
        _reach.Transfer(checkpoint);
        _near.Transfer(checkpoint);
        _far.Transfer(checkpoint);
        _instruments.Transfer(checkpoint);
        _surprises.Transfer(checkpoint);
        _retreat.Transfer(checkpoint);
        _record.Transfer(checkpoint);
        (_hasProposed, _epochStart) = (checkpoint.Keep(_hasProposed), checkpoint.Keep(_epochStart));
        _beforeOdd = checkpoint.KeepOptional(_beforeOdd);
    }

    /// <summary>
    /// Finds the first incumbent, and gives the points before it. Where the machine stands is a start to protect. Without one
    /// the box is searched, unless a limit or the operator forbids that.
    /// </summary>
    private (double[] Point, Purpose Purpose)? Open(double[] present, Batch pending)
    {
        bool isFirst = !_hasProposed;
        _hasProposed = true;
        if (isFirst && (present.Length > 0 || Context.Constraints > 0 || Context.MaxLoss is not null))
        {
            Begin(present.Length > 0 ? present : History.Samples.MaxBy(sample => sample.Merit)?.Point ?? Filling.Middle);
            return pending.Count == 0 ? (_incumbent.Point, Purpose.Hold) : null;
        }

        if (Hills.All.Count > 0 && History.Count + pending.Count >= Filling.OpeningSize)
        {
            _incumbent.Point = Hills.Best.Top;
            _incumbent.Improve(trust: 1, _instruments.Margin);
            return null;
        }

        return IsPaused && present.Length > 0
            ? (_route.Straight(present, Hills.All.Count > 0 ? Hills.Best.Top : present), Purpose.Hold)
            : (Filling.Next(pending), Purpose.Explore);
    }

    private void Begin(double[] start)
    {
        _incumbent.Begin(Axes.Snap(start));
        Belief.Guard();
    }

    private (double[] Point, Purpose Purpose)? Probe(double[] present)
    {
        bool isNear = _route.Length(present, _incumbent.Point) <= 1;
        if (!_incumbent.IsSafe)
        {
            bool isBroken = History.Samples.TakeLast(2).All(sample => !Score.IsFeasible(sample.Merit));
            bool seeks = isNear && (isBroken || (!_incumbent.HasBeenSafe && History.Count % 2 == 0));
            return seeks ? (_near.SeekSafety(present, isBroken), Purpose.Refine) : null;
        }

        // Going near a limit is worth its risk only to a model that has shown that there is something to gain.
        double margin = _instruments.Margin + (_incumbent.HasStart ? UntrustedMargin * (1 - _record.Trust) : 0);
        if (_instruments.IsDark && _incumbent.HasStart && Context.MaxLoss is null && _far.Grope(present, margin) is { } unseen)
        {
            return (unseen, Purpose.Refine);
        }

        if (_without.Uses(Mechanism.Probes) && _far.Next(present, MostLoss, margin) is { } far)
        {
            return (far, Purpose.Explore);
        }

        return isNear && _near.AreAffordable ? (_near.Next(present, MostLoss, margin), Purpose.Refine) : null;
    }

    private bool IsWithinLimits(double[] point) =>
        Belief.Processes.Skip(1).All(process => process.IsMute || process.Predict(point, Belief.Now).Mean <= 0);
}
