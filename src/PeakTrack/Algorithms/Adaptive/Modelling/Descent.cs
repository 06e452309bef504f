namespace PeakTrack.Algorithms.Adaptive;

/// <summary>Where a descent stands after a batch.</summary>
internal enum DescentStatus
{
    /// <summary>In the middle of a step.</summary>
    Busy,

    /// <summary>A step is complete, or the next one is planned.</summary>
    Stepped,

    /// <summary>The gradient vanishes, or is held by the active limits, and the top is round.</summary>
    Stationary,

    /// <summary>No step gains, but the models cannot say why: a pointed top, a ridge or a cliff.</summary>
    Stuck,

    /// <summary>On ground that was taken for smooth, the first step gained far less than the slopes had promised.</summary>
    Rough,

    /// <summary>The models did not predict what the samples had shown.</summary>
    Refuted,
}

/// <summary>
/// A local search by models of the value and of each constraint: sequential quadratic programming with measured slopes, a
/// learned curvature and a line search.
/// </summary>
internal sealed class Descent
{
    /// <summary>A gain below this share of the value is rounding.</summary>
    private const double Rounding = 4e-16;

    /// <summary>A line is given up at this share of the stencil's step, but not before that share of the planned one.</summary>
    private const double ShortestStep = 0.02, ShortestStride = 0.1;

    /// <summary>
    /// The next first stride may be this many times as long as the latest step, or that share of the former limit.
    /// </summary>
    private const double TrustGrowth = 3, TrustDecay = 0.5;

    /// <summary>The curvature is not rescaled by more than this at the tip of a cone, where it has no bound.</summary>
    private const double LeastShareLeft = 1e-3;

    /// <summary>
    /// A remembered curvature is far too high if it plans a first step this many times shorter than the top has moved.
    /// </summary>
    private const double FarTooShort = 30;

    /// <summary>
    /// A curvature is remembered if its step was this share of the first radius, and within that factor of the plan.
    /// </summary>
    private const double Telling = 0.05, Apt = 5;

    /// <summary>After a step within this factor of its plan, the top is near, and that share of the old estimate is kept.</summary>
    private const double AsPlanned = 2, EstimateKept = 0.2;

    /// <summary>A cone's tip is near if less than this share of its height is left. Estimates of it count so many times.</summary>
    private const double NearTip = 0.5, TipOptimism = 2, PlanOptimism = 1.5;

    /// <summary>The most steps, plus so many for each variable: a crawl along a kink is better left to the samples.</summary>
    private const int MostSteps = 300, MostStepsPerVariable = 20;

    /// <summary>A step gains half of what its slope promises on a parabola. Below this share the slope was a ripple's.</summary>
    private const double RippleGain = 0.1;

    /// <summary>How often it aims further inside limits that it keeps missing.</summary>
    private const int MostWidenings = 3;

    /// <summary>
    /// The models cannot see a pass-or-fail limit, so after this many lines in a row into one, samples take over.
    /// </summary>
    private const int MostWalledLines = 2;

    private readonly Setup _setup;
    private readonly int[] _free;
    private readonly Slopes _slopes;
    private readonly StencilSchedule _stencils;
    private readonly Curvature _curvature;
    private readonly LineSearch _line;
    private readonly MeritFunction _merit;
    private readonly EvaluatedPoint _next;

    /// <summary>The planned step and the one taken; the Lagrangian's gradient before that, and its change.</summary>
    private readonly double[] _direction, _step, _gradient, _change;
    private readonly double[] _multipliers, _reading;
    private Generation? _samples;
    private State _state;
    private double _trust, _firstRadius;
    private bool _hasLesson, _isConstrained, _wasAsPlanned, _hasMetWall, _isUntried;
    private int _widenings, _walledLines;

    public Descent(Setup setup)
    {
        int size = setup.Continuous.Length;
        (_setup, _free, _slopes, Here, _next) = (setup, setup.Continuous, new Slopes(setup), new(setup), new(setup));
        (_stencils, _curvature, _line, _merit) = (new(_slopes), new(size), new(size), new(setup.Channels - 1));
        (_direction, _step, _gradient, _change) = (new double[size], new double[size], new double[size], new double[size]);
        (_multipliers, _reading) = (new double[setup.Channels - 1], new double[setup.Channels]);
    }

    private enum State
    {
        MeasuringSlopes,
        SearchingLine,

        /// <summary>The same, on a line that has been bent along the limits.</summary>
        SearchingCorrectedLine,

        /// <summary>The point is stationary, and the wide stencil looks past a possible point of inflection.</summary>
        LookingAround,
    }

    /// <summary>The point that it has reached. It may be infeasible.</summary>
    public EvaluatedPoint Here { get; }

    public TopEstimate Estimate { get; private set; }

    /// <summary>
    /// Whether it is stuck on smooth ground, where the limits do not hold the gradient. No retest overrules that.
    /// </summary>
    public bool SeesNoTop { get; private set; }

    /// <inheritdoc cref="StencilSchedule.Finest"/>
    public Stencil Finest => _stencils.Finest;

    /// <summary>The steps since it began.</summary>
    public int Steps { get; private set; }

    /// <summary>Forgets what it has learned of its hill.</summary>
    public void Forget()
    {
        _curvature.Forget();
        _line.Forget();
        _stencils.Begin(Stencil.Forward);
    }

    /// <param name="start">A point with its reading.</param>
    /// <param name="radius">How far the top is thought to be.</param>
    /// <param name="finest">The first stencil to use.</param>
    /// <param name="samples">Samples around the start that the slopes must predict, if the ground is not known to be smooth.</param>
    /// <param name="isUntried">Whether the ground was smooth before a change, and has not been tried since.</param>
    public void Begin(EvaluatedPoint start, double radius, Stencil finest, Generation? samples = null, bool isUntried = false)
    {
        Here.Set(start.Point, start.Reading);
        (_state, _samples, _trust, _firstRadius) = (State.MeasuringSlopes, samples, radius, radius);
        (Estimate, Steps, _widenings) = (new TopEstimate(radius, Gain: 0, IsTravelling: true), 0, 0);
        (_hasLesson, _wasAsPlanned, _hasMetWall, _walledLines, SeesNoTop) = (false, false, false, 0, false);
        _isUntried = isUntried;
        _stencils.Begin(finest);

        // After a step in a whole number or a choice, the others may be at their top already, where no slope can show this.
        if (_free.Length < _setup.Dimension && _setup.Reliability.HasResolved)
        {
            _stencils.NotePrediction();
        }

        _merit.Reset();
        _curvature.Recall();
    }

    public void Propose(Batch batch)
    {
        if (_state is State.MeasuringSlopes or State.LookingAround)
        {
            _slopes.Suit(Here.Reading[0], Steps > 0 && !_line.IsPointed && !_setup.HasConstraints ? _curvature.Largest : 0);
            _slopes.Propose(Here.Point, _stencils.Stencil, batch);
            return;
        }

        Span<double> point = batch.Add();
        Here.Point.CopyTo(point);
        for (int k = 0; k < _free.Length; k++)
        {
            point[_free[k]] = _setup.Metric.Move(_free[k], point[_free[k]], _line.Stride * _direction[k]);
        }
    }

    public DescentStatus Accept(Batch batch, int first) => _state switch
    {
        State.MeasuringSlopes => TakeSlopes(batch, first),
        State.LookingAround => LookAround(batch, first),
        _ => TakeStride(batch, first),
    };

    /// <summary>Gives the samples the shape of the hill, as far as it is known.</summary>
    public void Teach(StepShape shape)
    {
        bool known = _curvature.IsKnown && Steps > 0 && !_isConstrained && _free.Length == _setup.Dimension;
        if (known && _setup.Planner.TryFactor(_curvature))
        {
            shape.Fit(_setup.Planner.Factor);
        }
    }

    private DescentStatus TakeSlopes(Batch batch, int first)
    {
        bool measured = _slopes.Accept(Here, _stencils.Stencil, batch, first);
        if (measured && SeemsRounded())
        {
            _stencils.Begin(Stencil.Wide);
            return DescentStatus.Busy;
        }

        if (_samples is not null)
        {
            bool predicted = measured && _samples.IsPredictedBy(_slopes[0], _free, strictly: _setup.Reliability.IsLow);
            _setup.Reliability.Note(predicted);
            if (!predicted)
            {
                return DescentStatus.Refuted;
            }

            _samples = null;
            _stencils.NotePrediction();
        }

        if (!measured || Steps > MostSteps + (MostStepsPerVariable * _free.Length))
        {
            return DescentStatus.Stuck;
        }

        if (_hasLesson)
        {
            Learn();
        }

        return TryPlan() ? BeginLine() : Fail();
    }

    /// <summary>The climber goes on from any better point that the look shows. Beside a wall it shows no slopes.</summary>
    private DescentStatus LookAround(Batch batch, int first)
    {
        if (!_slopes.Accept(Here, Stencil.Wide, batch, first) || !TryPlan() || Stationarity.IsBorneOut(_slopes, _setup.Planner))
        {
            return DescentStatus.Stationary;
        }

        _stencils.Begin(Stencil.Wide);
        return BeginLine();
    }

    /// <summary>Whether tiny steps mostly change nothing, although long ones do.</summary>
    private bool SeemsRounded() =>
        _stencils is { Stencil: Stencil.Forward, IsResolved: false } && _slopes[0].Count(0.0) > _free.Length / 2
        && _samples?.IsPredictedBy(_slopes[0], _free, strictly: false) != true;

    /// <summary>
    /// On a pointed top it is the conic's transform of the value that is quadratic, so the lesson is taken in that.
    /// </summary>
    private void Learn()
    {
        double left = _isConstrained ? 1 : Math.Max(_line.ShareLeft, LeastShareLeft);
        _slopes.Lagrangian(_multipliers, _change);
        for (int k = 0; k < _free.Length; k++)
        {
            _change[k] = (left * _change[k]) - _gradient[k];
        }

        _curvature.Learn(_step, _change);
        _curvature.Scale(1 / left);
        _hasLesson = false;
    }

    private bool TryPlan()
    {
        StepPlanner planner = _setup.Planner;
        _merit.Aim(Here.Reading, _slopes);
        if (!_curvature.IsKnown || !Solve())
        {
            // Where the loss is flat, any curvature gives the shortest step to the feasible region.
            _curvature.MakeRound(Geometry.Length(_slopes[0]) is > 0 and var slope ? slope / _trust : 1);
            return Solve();
        }

        double planned = Geometry.Length(planner.Step);
        bool isFirst = Steps == 0 && _stencils.Stencil == Finest;
        if (isFirst && planned > 0 && (_line.IsPointed || planned < _trust / FarTooShort))
        {
            // After a change only the shape of the curvature still holds: on a pointed top its size depends on the distance.
            _curvature.Scale(planned / _trust);
            _curvature.Keep();
            return Solve();
        }

        return true;
    }

    private bool Solve() => _setup.Planner.TryPlan(Here.Point, _free, _slopes, _merit.Levels, _curvature);

    /// <summary>Follows the plan, unless the point is stationary or the plan promises no gain that could be seen.</summary>
    private DescentStatus BeginLine()
    {
        _setup.Reliability.HasResolved |= _stencils.IsResolved;
        StepPlanner plan = _setup.Planner;
        plan.Step.CopyTo(_direction);
        plan.Multipliers.CopyTo(_multipliers);
        _slopes.Lagrangian(_multipliers, _gradient);
        _merit.SetPrices(_multipliers, _slopes);
        _isConstrained = _multipliers.AsSpan().ContainsAnyExcept(0);
        if (_stencils is { Stencil: Stencil.Central or Stencil.Narrow, IsResolved: true } && Score.IsFeasible(Here.Value)
            && Stationarity.Holds(_slopes, _stencils.Step, plan, Here.Reading[0]))
        {
            return Escalate(Stencil.Wide, State.LookingAround);
        }

        double length = Geometry.Length(_direction);
        double promise = (plan.Ambition * _merit.Penalty(Here.Reading)) - Geometry.Dot(_direction, _slopes[0]);
        if (!(promise > Rounding * Math.Abs(Here.Reading[0]) && promise < double.PositiveInfinity))
        {
            return Fail();
        }

        // On a cone, the length of a plan says nothing of the distance to the tip.
        bool believed = _wasAsPlanned && !_line.IsPointed;
        double kept = believed ? EstimateKept : 1;
        Estimate = new TopEstimate(
            Math.Max(length, kept * Estimate.Radius), Math.Max(PlanOptimism * promise, kept * Estimate.Gain),
            Estimate.IsTravelling && !believed);
        _state = State.SearchingLine;
        double shortest = Math.Min(ShortestStep * _stencils.Step / length, ShortestStride);
        _line.Begin(promise, Math.Min(1, _trust / length), shortest, _isConstrained ? 1 : plan.Room());
        return DescentStatus.Stepped;
    }

    private DescentStatus TakeStride(Batch batch, int index)
    {
        ReadingRow.Copy(batch, index, _reading);
        double gain = ReadingRow.HasFailed(_reading) ? double.NegativeInfinity : _merit.Gain(Here.Reading, _reading);
        _hasMetWall |= double.IsInfinity(gain);
        if (gain > _line.BestGain)
        {
            _next.Set(batch, index);
        }
        else if (_isConstrained && _state == State.SearchingLine && _line is { StridesTried: 0, Stride: 1 }
            && double.IsFinite(gain) && TryCorrect())
        {
            return DescentStatus.Busy;
        }

        if (_line.GoesOn(gain, anyGainWillDo: _isConstrained))
        {
            return DescentStatus.Busy;
        }

        (_walledLines, _hasMetWall) = (_hasMetWall ? _walledLines + 1 : 0, false);
        if (_walledLines > MostWalledLines)
        {
            return DescentStatus.Stuck;
        }

        return _line.BestGain > 0 ? Move() : Fail();
    }

    /// <summary>
    /// A whole step along a curved limit leaves it, and would be refused (Maratos). The corrected one bends with it.
    /// </summary>
    private bool TryCorrect()
    {
        _state = State.SearchingCorrectedLine;
        _merit.AimPast(_reading, _slopes, _direction);
        if (!Solve() || !Geometry.AreCloser(_setup.Planner.Step, _direction, Geometry.Length(_direction) / 2))
        {
            return false;
        }

        _setup.Planner.Step.CopyTo(_direction);
        return true;
    }

    private DescentStatus Move()
    {
        for (int k = 0; k < _free.Length; k++)
        {
            _step[k] = _setup.Metric.Gap(_free[k], Here.Point[_free[k]], _next.Point[_free[k]]);
        }

        double length = Geometry.Length(_step), left = _isConstrained ? 1 : _line.ShareLeft;
        Here.Set(_next.Point, _next.Reading);
        if (Steps == 0 && _isUntried && !_isConstrained && _line.BestGain < -RippleGain * Geometry.Dot(_step, _slopes[0]))
        {
            return DescentStatus.Rough;
        }

        _curvature.Keep();
        _trust = Math.Max(TrustDecay * _trust, TrustGrowth * length);
        if (length > Telling * _firstRadius && _line.BestStride is > 1 / Apt and < Apt)
        {
            _curvature.Remember();
        }

        double share = left < NearTip ? TipOptimism * left : 1;
        Estimate = new TopEstimate(share * length, share * _line.BestGain, IsTravelling: left >= NearTip);
        (_state, _hasLesson, _wasAsPlanned, Steps) = (State.MeasuringSlopes, true, _line.BestStride < AsPlanned, Steps + 1);
        return _stencils.NoteStep(length) ? DescentStatus.Stepped : Fail();
    }

    /// <summary>No step gains with these slopes. It tries better ones, and in the end judges the place.</summary>
    private DescentStatus Fail()
    {
        if (_stencils.Stencil == Stencil.Central && _isConstrained)
        {
            // Along linear limits the curvature has fallen so low that the multipliers drown in its rounding.
            _curvature.Forget();
        }

        if (_stencils.Stencil != Stencil.Wide)
        {
            return Escalate(_stencils.Stencil + 1, State.MeasuringSlopes);
        }

        bool feasible = Score.IsFeasible(Here.Value);
        if (!feasible && Steps > 0 && _widenings++ < MostWidenings)
        {
            _merit.Widen(Here.Reading);
            return Escalate(Finest, State.MeasuringSlopes);
        }

        _curvature.Revert();
        if (_isConstrained)
        {
            _curvature.Forget();
        }

        bool held = Finest == Stencil.Wide && _isConstrained && feasible
            && TryPlan() && Stationarity.HoldsRoughly(_slopes, _setup.Planner);
        SeesNoTop = !held && _isConstrained && Stationarity.IsSmooth(_slopes, channel: 0);
        return held ? DescentStatus.Stationary : DescentStatus.Stuck;
    }

    private DescentStatus Escalate(Stencil stencil, State state)
    {
        _curvature.Revert();
        _stencils.Move(stencil);
        (_state, _hasLesson) = (state, false);
        Estimate = new TopEstimate(Math.Min(Estimate.Radius, _slopes.StepOf(Stencil.Wide)), Estimate.Gain, IsTravelling: false);
        return DescentStatus.Stepped;
    }
}
