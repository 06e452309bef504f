namespace PeakTrack.Algorithms.Adaptive;

/// <summary>What a climber's next evaluations are for.</summary>
internal enum ClimbStage
{
    /// <summary>Its start is read, for models that need no attempt where they have nearly always predicted.</summary>
    Opening,
    Sampling,
    Modelling,
    Retesting,

    /// <summary>The top has passed its retest, and samples find its last digits.</summary>
    Polishing,

    /// <summary>The top is reached, and is read once more in case its reading was an outlier.</summary>
    Checking,
    Finished,
}

/// <summary>
/// A local search. It descends by models where they predict, samples where they do not, and tests the top that it reaches.
/// </summary>
internal sealed class Climber(Setup setup)
{
    /// <summary>Steps this short, after enough generations to have learned the shape of a valley, call for the test.</summary>
    private const double FineRadius = 0.004;
    private const int GenerationsToLearn = 20;

    /// <summary>The radius with which it looks again when it has no idea how far the top is, and the least for polishing.</summary>
    private const double FreshRadius = 1, LeastPolish = 1e-7;

    /// <summary>A strategy that has lost its way starts again with this share of the radius at which that happened.</summary>
    private const double Retreat = 0.25;

    /// <summary>Values tie if they differ by less than this share of what has been climbed, or by rounding.</summary>
    private const double TieOfClimb = 1e-12, TieOfValue = 1e-14;

    /// <summary>Deepening starts well within the place that the retest has proved, and ever broader.</summary>
    private const double DeepRadius = 0.05;
    private static readonly int[] DeepBreadths = [2, 4, 8, 8];

    private readonly Incumbent _incumbent = new(setup);
    private readonly LocalModelSchedule _models = new(setup);
    private readonly Retest _retest = new(setup);
    private readonly EvaluatedPoint _centre = new(setup);
    private EvolutionStrategy _strategy = new(setup);
    private Descent? _descent;
    private double _firstRadius, _firstLevel;
    private int _deepenings;

    /// <summary>Whether its hill was listed before the latest change, so that the last digits come before another test.</summary>
    private bool _isOnKnownHill;

    public ClimbStage Stage { get; private set; }

    public EvaluatedPoint Best => _incumbent.Best;

    public double[] Point => Best.Point;

    public double Value => Best.Value;

    /// <inheritdoc cref="Incumbent.Assured"/>
    public double Assured => _incumbent.Assured;

    /// <summary>The generations and model steps since the latest start.</summary>
    public int Steps { get; private set; }

    public TopEstimate Estimate { get; private set; }

    /// <summary>A value that the hill is known to reach around the point.</summary>
    public double Level => Stage is ClimbStage.Sampling or ClimbStage.Polishing ? _strategy.LevelBelow(Value) : Value;

    /// <summary>Whether it has gone as far as the models or fine steps lead, tested or not.</summary>
    public bool HasArrived => Stage >= ClimbStage.Retesting;

    /// <summary>Whether its point has passed the test of an optimum.</summary>
    public bool IsProven => setup.IsSteady
        ? Stage >= ClimbStage.Polishing && Best.IsChecked
        : NoisyTop.IsSettled && NoisyTop.FallsBothWays(Reach);

    /// <summary>How far its samples reach beyond the cells next to its own.</summary>
    public double Reach => Estimate.Radius - setup.Grain;

    public bool IsOnPlateau =>
        _strategy.IsOnPlateau && (_strategy.Latest.Median >= Value - Tie || !Score.IsFeasible(Value) || !setup.IsSteady);

    /// <summary>Models that have found their top leave no radius.</summary>
    public bool CanDeepen => IsProven && Estimate.Radius > 0 && _deepenings < DeepBreadths.Length;

    public bool IsBroad => _strategy.IsBroad;

    public NoisyTop NoisyTop => _strategy.NoisyTop;

    /// <summary>The range of its latest samples' values.</summary>
    public double Spread => _strategy.Latest.Spread;

    public Roughness Roughness => _strategy.Roughness;

    /// <summary>How far it has risen since its first step.</summary>
    public double Climbed => Score.IsFeasible(_firstLevel) ? Math.Abs(Value - _firstLevel) : 0;

    /// <summary>The difference of values that is too small to matter.</summary>
    public double Tie => (TieOfClimb * Climbed) + (TieOfValue * Math.Abs(Value));

    private Descent Descent => _descent ??= new Descent(setup);

    /// <summary>
    /// Starts on an unknown hill, at a point that is yet to be evaluated, with generations so many times the usual.
    /// </summary>
    public void Start(ReadOnlySpan<double> point, double radius, int breadth)
    {
        _strategy = breadth > 1 || IsBroad ? new EvolutionStrategy(setup, breadth) : _strategy;
        _strategy.Forget();
        _descent?.Forget();
        _models.Forget();
        _incumbent.Forget();
        point.CopyTo(Point);
        (_isOnKnownHill, _deepenings) = (false, 0);
        Begin(radius);
        if (setup.CanModel && setup.Reliability.SkipsAttempt() && !setup.Noise.HasOutliers && !IsBroad)
        {
            Stage = ClimbStage.Opening;
        }
    }

    /// <summary>Starts again at an evaluated point, with what it has learned of the hill.</summary>
    public void Restart(Batch batch, int index, double radius, bool isOnKnownHill = false)
    {
        _isOnKnownHill = isOnKnownHill;
        _strategy = _strategy.WithBreadth(1);
        _incumbent.Forget();
        Best.Set(batch, index);
        Begin(radius);
    }

    /// <summary>Polishes again in large generations, which pass over the fine ripples that small ones are caught in.</summary>
    public void Deepen()
    {
        _strategy = _strategy.WithBreadth(DeepBreadths[_deepenings++]);
        _strategy.Begin(Point, Score.Failed, DeepRadius);
        (Stage, Estimate) = (ClimbStage.Polishing, Estimate with { Radius = DeepRadius });
    }

    /// <summary>Starts again where it stands, since its value has proved wrong.</summary>
    public void Reconsider() => Begin(Math.Max(Estimate.Radius, FreshRadius));

    /// <summary>Carries on as it was, on a function that has changed.</summary>
    public void CarryOn()
    {
        if (Stage != ClimbStage.Sampling)
        {
            StartSampling(Math.Max(Estimate.Radius, Retreat * _firstRadius));
        }

        _strategy.CarryOn();
        _models.HasEndedHere = false;
        if (!setup.Timing.IsDrifting)
        {
            _incumbent.Forget();
            NoisyTop.Reset();
        }
    }

    public void Propose(Batch batch)
    {
        if (Stage != ClimbStage.Sampling && !setup.IsSteady)
        {
            // What was done in the belief that readings are exact does not hold.
            _models.Forget();
            StartSampling(_firstRadius / 2);
        }

        if (Stage is ClimbStage.Opening or ClimbStage.Checking or ClimbStage.Finished)
        {
            batch.Add(Point);
            return;
        }

        if (Stage == ClimbStage.Modelling)
        {
            Descent.Propose(batch);
        }
        else
        {
            _strategy.Propose(batch);
        }

        _incumbent.ProposeCheck(batch);
    }

    /// <summary>Takes the values of its points, and returns whether that completes a step.</summary>
    /// <remarks>The room is the distance to the nearest other optimum.</remarks>
    public bool Accept(Batch batch, int first, int count, double room)
    {
        switch (Stage)
        {
            case ClimbStage.Opening:
                _models.NoteSmooth(_firstRadius);
                Restart(batch, first, _firstRadius);
                return false;
            case ClimbStage.Modelling:
                _incumbent.TakeBest(batch, first, _incumbent.AcceptCheck(batch, first, count));
                return AcceptModelling(batch, first, room);
            case ClimbStage.Checking or ClimbStage.Finished:
                Check(batch, first);
                return true;
            default:
                _incumbent.AcceptCheck(batch, first, count);
                AcceptGeneration(batch, first, room);
                return true;
        }
    }

    private void Begin(double radius)
    {
        (_firstRadius, _firstLevel, Steps, Estimate) = (radius, Value, 0, default);
        _models.Begin();
        _retest.Reset();
        StartSampling(radius);
        if (Value > Score.Failed && _models.NeedsNoAttempt(radius))
        {
            StartModelling(Best, radius, Descent.Finest, isUntried: _isOnKnownHill);
        }
    }

    private void StartSampling(double radius, ClimbStage stage = ClimbStage.Sampling)
    {
        _strategy.Begin(Point, Value, radius);
        (Stage, Estimate) = (stage, new TopEstimate(_strategy.Radius, Estimate.Gain, IsTravelling: false));
    }

    private void StartModelling(
        EvaluatedPoint start, double radius, Stencil stencil, Generation? samples = null, bool isUntried = false)
    {
        Descent.Begin(start, radius, stencil, samples, isUntried);
        Stage = ClimbStage.Modelling;
    }

    private void AcceptGeneration(Batch batch, int first, double room)
    {
        _strategy.Accept(batch, first);
        _incumbent.TakeGeneration(batch, first, _strategy);
        int centre = first + _strategy.Latest.PlaceOf(0);
        _firstLevel = Steps++ == 0 || !Score.IsFeasible(_firstLevel) ? _strategy.LevelBelow(Value) : _firstLevel;
        if (Stage == ClimbStage.Retesting)
        {
            Conclude(_retest.Judge(_strategy, batch.Point(centre), batch.Value(centre), Best, Tie), room);
            return;
        }

        Estimate = _strategy.Estimate;
        if (setup.IsSteady)
        {
            ChooseNextStage(batch, first, centre, room);
        }
        else if (_strategy.HasConverged && !setup.Timing.IsDrifting)
        {
            StartSampling(Retreat * _firstRadius);
        }
    }

    private void ChooseNextStage(Batch batch, int first, int centre, double room)
    {
        bool isFine = Estimate is { Radius: < FineRadius, IsTravelling: false } && Steps >= GenerationsToLearn;
        if (Score.IsFeasible(Value) && _strategy.IsBeyondWall)
        {
            StartSampling(Retreat * _strategy.Radius, Stage);
        }
        else if (_strategy.DistanceIfAstray(batch.Point(centre), Best, _firstRadius) is { } distance)
        {
            // Long steps can slide off a narrow hill. Its best point is no top until it has been climbed with shorter ones.
            _incumbent.DemandCheck();
            StartSampling(_firstRadius = Retreat * Math.Min(_firstRadius, distance), Stage);
        }
        else if (Stage == ClimbStage.Polishing)
        {
            Stage = _strategy.HasConverged ? ClimbStage.Checking : Stage;
        }
        else if (_strategy.HasConverged || (isFine && !_isOnKnownHill))
        {
            Arrive(room);
        }
        else if (batch.Value(centre) > Score.Failed && _models.IsAttemptDue(_strategy, Steps))
        {
            _strategy.Latest.KeepRises(batch, first);
            _centre.Set(batch, centre);
            StartModelling(_centre, _strategy.Radius, _models.AttemptStencil, _strategy.Latest);
        }
    }

    /// <summary>The search leads no further. The models may, or may vouch for the place; otherwise it is retested.</summary>
    private void Arrive(double room)
    {
        if (Value > Score.Failed && !IsOnPlateau && _models.WantsFinalAttempt(Roughness))
        {
            _models.HasEndedHere = true;
            StartModelling(Best, FreshRadius, Stencil.Forward);
        }
        else if (Score.IsFeasible(Value) && !IsOnPlateau && setup.Uses(Mechanism.Retest))
        {
            _retest.Begin(_strategy, Best, room);
            (Stage, Estimate) = (ClimbStage.Retesting, Estimate with { IsTravelling = false });
        }
        else
        {
            (Stage, Estimate) = (ClimbStage.Checking, new TopEstimate(Estimate.Radius, Gain: 0, IsTravelling: false));
        }
    }

    private void Conclude(RetestResult result, double room)
    {
        switch (result)
        {
            case RetestResult.Passed when _models.HasEndedHere && _descent is { SeesNoTop: true }:
                _retest.Reset();
                _models.HasEndedHere = false;
                Arrive(room);
                break;
            case RetestResult.Passed:
                _descent?.Teach(_strategy.Shape);
                _incumbent.DemandCheck();
                StartSampling(Math.Clamp(Estimate.Radius, LeastPolish, FineRadius), ClimbStage.Polishing);
                break;
            case RetestResult.Failed:
                (Stage, Estimate, _models.HasEndedHere) = (ClimbStage.Sampling, _strategy.Estimate, false);
                _firstRadius = Math.Max(_firstRadius, _retest.Radius);
                break;
            case RetestResult.Inconclusive:
                _incumbent.DemandCheck();
                _models.HasEndedHere = true;
                Arrive(room);
                break;
        }
    }

    private bool AcceptModelling(Batch batch, int first, double room)
    {
        if (Descent.Here.Value > _incumbent.Highest + Tie && Value > Score.Failed)
        {
            // It has stepped onto an outlier.
            Descent.Forget();
            StartModelling(Best, Estimate.Radius, Descent.Finest);
            return false;
        }

        DescentStatus status = Descent.Accept(batch, first);
        if (status == DescentStatus.Rough)
        {
            _models.Forget();
            StartSampling(_firstRadius);
            return false;
        }

        if (status == DescentStatus.Refuted)
        {
            _models.Postpone(_strategy, Steps);
            Stage = ClimbStage.Sampling;
        }

        if (status is DescentStatus.Busy or DescentStatus.Refuted)
        {
            return false;
        }

        if (Descent.Steps == 0 && !_models.HasEndedHere)
        {
            _models.NoteSmooth(_strategy.Radius);
        }

        // Its point may be an earlier one, while the descent is outside a limit.
        Estimate = Descent.Estimate with { Gain = Descent.Estimate.Gain + Math.Max(0, Descent.Here.Reading[0] - Value) };
        Steps++;
        if (status != DescentStatus.Stepped)
        {
            EndModelling(status, room);
        }

        return true;
    }

    private void EndModelling(DescentStatus status, double room)
    {
        _models.Postpone(_strategy, Steps);
        double apart = setup.Metric.Distance(Descent.Here.Point, Point);
        if (apart > FineRadius && Value > Descent.Here.Value + Tie)
        {
            // A point on the way was better than the top that the models led to.
            _incumbent.DemandCheck();
            StartSampling(Math.Min(apart, _firstRadius) / 2);
        }
        else if (status == DescentStatus.Stationary)
        {
            (Stage, Estimate) = (ClimbStage.Checking, default);
        }
        else
        {
            if (Descent.Steps == 0)
            {
                _models.Forget();
            }

            Descent.Teach(_strategy.Shape);
            _models.HasEndedHere |= Descent.Finest == Stencil.Forward;
            Estimate = Estimate with { Radius = Math.Min(Estimate.Radius, FineRadius) };
            if (_isOnKnownHill && !_strategy.HasConverged)
            {
                StartSampling(FineRadius);
            }
            else
            {
                Arrive(room);
            }
        }
    }

    private void Check(Batch batch, int index)
    {
        switch (_incumbent.Holds(batch, index))
        {
            case true:
                Stage = ClimbStage.Finished;
                break;
            case false:
                Reconsider();
                break;
        }
    }
}
