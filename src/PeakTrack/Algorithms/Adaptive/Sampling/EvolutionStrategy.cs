namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// A local search by sampling: an evolution strategy with weighted recombination, an adapted step size and a learned shape.
/// It moves by ranks alone, so it also climbs where no model holds: on ripples, steps, cliffs and noise.
/// </summary>
internal sealed class EvolutionStrategy
{
    /// <summary>A few units in the last place of a coordinate.</summary>
    private const double SmallestRadius = 3e-14;

    /// <summary>Straightness of the path: above the first it is on a slope, or a steep one; below the last at rest.</summary>
    private const double Travelling = 1.2, Racing = 2, Resting = 0.8;

    /// <summary>
    /// How the radius grows on flat ground, at least when drowned in noise, and when the resting centre is the best.
    /// </summary>
    private const double FlatGrowth = 2, DrownedGrowth = 1.1, TopShrinkage = 0.8;

    private const int FlatGenerationsOfPlateau = 3;

    /// <summary>
    /// A dip counts if it is deeper than this many deviations of the noise, plus that share of the samples' range.
    /// </summary>
    private const double DipOverNoise = 8, DipOverSpread = 0.05;

    /// <summary>How much dips relax the shape at a restart, lengthen the steps, and slow the shape's learning.</summary>
    private const double DipRelaxation = 3, DipBoldness = 0.5, DipDistrust = 20;

    /// <summary>The boldness has halved after this many generations, times the square of the number of variables.</summary>
    private const double BoldGenerations = 4;

    /// <summary>Below this share of dips the ground is smooth.</summary>
    private const double Smooth = 0.05;

    /// <summary>The share of a generation's evaluations by which the expected top runs ahead, to be right on average.</summary>
    private const double Anticipation = 0.75;

    /// <summary>
    /// In pursuit, the radius grows by this factor at most to keep up, and shrinks while it is more than that many strides
    /// and the samples differ by more than so many deviations.
    /// </summary>
    private const double PursuitGrowth = 1.2, WideStrides = 3, WideSpread = 10;

    /// <summary>
    /// It has lost a best point that is this many radii and that far away, unless it was finer than the last already.
    /// </summary>
    private const double AstrayRadii = 3, AstrayDistance = 0.01, FinestAstray = 0.001;

    private readonly Setup _setup;
    private readonly StrategyRates _rates;
    private readonly double[] _centre, _values;
    private readonly StepSize _stepSize;
    private readonly AugmentedLagrangian? _limits;
    private readonly Pursuit _pursuit;
    private Walls? _walls;
    private double _highest;
    private int _flatGenerations, _stalledGenerations;

    /// <summary>Its generations have <paramref name="breadth"/> times the usual number of samples.</summary>
    public EvolutionStrategy(Setup setup, int breadth = 1)
    {
        (_setup, _rates) = (setup, breadth == 1 ? setup.Rates : new StrategyRates(setup.Dimension, breadth));
        Latest = new Generation(setup.Dimension, _rates, setup.Random, setup.Metric, setup.Fold);
        Shape = new StepShape(setup.Dimension, setup.Uses(Mechanism.Shape));
        NoisyTop = new NoisyTop(setup.Timing, setup.IsCoarseGrid);
        (_centre, _values) = (new double[setup.Dimension], new double[Latest.Size]);
        (_stepSize, _pursuit) = (new StepSize(setup.Dimension), new Pursuit(setup));
        _limits = setup.HasConstraints ? new AugmentedLagrangian(setup, _rates.Pairs) : null;
    }

    /// <summary>The typical distance of a sample from the centre.</summary>
    public double Radius { get; private set; }

    public Generation Latest { get; }

    public StepShape Shape { get; }

    public NoisyTop NoisyTop { get; }

    public Roughness Roughness { get; } = new();

    /// <summary>Whether its generations are larger than usual, to see the trend beneath small hills.</summary>
    public bool IsBroad => _rates != _setup.Rates;

    /// <summary>Whether all its samples fail alike, so that nothing shows the way back.</summary>
    public bool IsBeyondWall => Latest.IsFlat && !Score.IsFeasible(Latest.Median);

    /// <summary>The top is about D/4 spreads above a well-adapted strategy, and twice that above one that still travels.</summary>
    public TopEstimate Estimate => new(
        Radius, NoisyTop.IsReached ? NoisyTop.Gain(_setup.Noise) : (IsTravelling ? 2 : 1) * (_centre.Length + 1) * Latest.Spread / 4,
        IsTravelling);

    /// <summary>Whether a sample since the latest start was infeasible or failed.</summary>
    public bool HasMetWall { get; private set; }

    /// <summary>The generations since the latest start.</summary>
    public int Generations { get; private set; }

    /// <summary>Whether it is on a slope that is long for its steps.</summary>
    public bool IsTravelling => _stepSize.Straightness > Travelling;

    public bool IsOnPlateau => _flatGenerations >= FlatGenerationsOfPlateau;

    public bool HasConverged => Radius < SmallestRadius || IsOnPlateau || _stalledGenerations > GenerationsToGiveUp;

    /// <summary>
    /// Generations without a better sample after which it doubts its place, and gives up. More variables need more.
    /// </summary>
    private int GenerationsToDoubt => 8 + (2 * _centre.Length);

    private int GenerationsToGiveUp => 25 + (3 * _centre.Length);

    /// <summary>The typical value of its latest samples, or the given one if that is lower.</summary>
    public double LevelBelow(double value) => Generations == 0 ? value : Math.Min(Latest.Median, value);

    /// <summary>A strategy with generations so many times the usual, which knows of the same ripples.</summary>
    public EvolutionStrategy WithBreadth(int breadth)
    {
        if (breadth == 1 && !IsBroad)
        {
            return this;
        }

        EvolutionStrategy other = new(_setup, breadth);
        other.Forget();
        other.Roughness.Inherit(Roughness);
        return other;
    }

    /// <summary>How far its centre is from the best point, if it has lost that.</summary>
    public double? DistanceIfAstray(ReadOnlySpan<double> centre, EvaluatedPoint best, double firstRadius)
    {
        if (!(Latest.IsFlat || _stalledGenerations > GenerationsToDoubt) || _values[Latest.Best] >= best.Value)
        {
            return null;
        }

        double distance = _setup.Metric.Distance(centre, best.Point), farthest = Math.Max(distance, Radius);
        bool lost = Latest.IsFlat || HasConverged || distance > AstrayRadii * Radius;
        return lost && farthest > AstrayDistance && firstRadius > FinestAstray ? farthest : null;
    }

    /// <summary>Forgets what it has learned of its hill.</summary>
    public void Forget()
    {
        Roughness.Reset();
        Shape.Relax(1);
        _limits?.Reset();
        _walls?.Reset();
    }

    /// <summary>Starts with the shape learned so far, as far as the ground was smooth enough to trust it.</summary>
    public void Begin(ReadOnlySpan<double> point, double value, double radius)
    {
        MoveTo(point);
        if (Roughness.Dips > 0)
        {
            Shape.Relax(Math.Min(1, DipRelaxation * Roughness.Dips));
        }

        _stepSize.Reset();
        _pursuit.Reset();
        NoisyTop.Reset();
        CarryOn();
        (_highest, Radius, Generations, HasMetWall) = (value, Math.Min(radius, Optimizer.BoxSize), 0, false);
    }

    public void MoveTo(ReadOnlySpan<double> point)
    {
        for (int j = 0; j < _centre.Length; j++)
        {
            _centre[j] = _setup.Fold.OutOfBox(j, point[j]);
        }
    }

    /// <summary>Carries on as it was, on a function that has changed.</summary>
    public void CarryOn() => (_highest, _flatGenerations, _stalledGenerations) = (Score.Failed, 0, 0);

    public void Propose(Batch batch)
    {
        if (_setup.Timing.IsDrifting)
        {
            _pursuit.RunAhead(_centre);
        }

        Latest.Draw(_centre, Radius, Shape, _setup.Timing.IsDrifting, batch);
    }

    /// <summary>Where a moving top is expected to be.</summary>
    public void ExpectTop(Span<double> point)
    {
        _centre.CopyTo(point);
        Geometry.AddScaled(point, Anticipation * Latest.Size, _pursuit.Velocity);
        _setup.Fold.IntoBox(point, point);
    }

    public void Accept(Batch batch, int first)
    {
        double deviation = ReadValues(batch, first);
        Latest.Rank(_values);
        Generations++;
        if (_setup.Uses(Mechanism.Roughness))
        {
            Roughness.Observe(_values, (DipOverNoise * deviation) + (DipOverSpread * Latest.Spread), Radius);
        }

        _stalledGenerations += IsTravelling && !Latest.IsFlat ? 0 : 1;
        if (!_setup.IsSteady && _setup.Uses(Mechanism.Averaging))
        {
            NoisyTop.Observe(Latest, _values, deviation);
            _stalledGenerations = Score.IsFeasible(_values[0]) ? 0 : _stalledGenerations;
        }
        else if (_values[Latest.Best] > _highest)
        {
            (_highest, _stalledGenerations) = (_values[Latest.Best], 0);
        }

        _flatGenerations = Latest.IsFlat ? _flatGenerations + 1 : 0;
        double growth = Latest.IsFlat ? FlatGrowth : Move(deviation);
        if (_setup.IsSteady && Score.IsFeasible(_values[Latest.Best]) && !Score.IsFeasible(Latest.Lowest))
        {
            HasMetWall = true;
            _walls ??= _setup.Uses(Mechanism.Walls) ? new Walls(_setup) : null;
            _walls?.Avoid(Latest, batch, first, Shape);
        }

        Radius = Math.Min(Radius * (NoisyTop.IsDrowned ? Math.Max(growth, DrownedGrowth) : growth), Optimizer.BoxSize);
    }

    /// <summary>Takes the values to rank by, and returns their noise.</summary>
    private double ReadValues(Batch batch, int first)
    {
        if (_limits is not null && !_setup.IsSteady)
        {
            _limits.Apply(Latest, batch, first, NoisyTop.StepShare, _values);
            return _limits.Deviation;
        }

        for (int i = 0; i < _values.Length; i++)
        {
            _values[i] = batch.Value(first + Latest.PlaceOf(i));
        }

        return _setup.Noise.Deviation;
    }

    /// <summary>Moves the centre towards the better samples, and returns the factor by which the radius should grow.</summary>
    private double Move(double deviation)
    {
        double stride = Radius * NoisyTop.StepShare, dips = Roughness.Dips;
        bool pursued = _setup.Timing.IsDrifting && _setup.Uses(Mechanism.Pursuit)
            && _pursuit.TryMove(_centre, Latest, _values, Radius, deviation);
        for (int pair = 0; pair < _rates.Pairs && !pursued; pair++)
        {
            Geometry.AddScaled(_centre, stride * Latest.Pull(pair), Latest.Step(pair));
        }

        // Long steps see the hill under the ripples. That courage fades, or the strategy would never come down.
        double boldness = DipBoldness * dips / (1 + (Generations / (BoldGenerations * _centre.Length * _centre.Length)));
        double growth = _stepSize.Adapt(Latest, _rates, boldness);
        growth = pursued ? SuitPursuit(growth, deviation) : growth;
        if (_stepSize.Straightness > Racing)
        {
            NoisyTop.Loosen();
        }

        // On smooth ground, a resting centre that beats all its samples is much nearer to the top than they are.
        if (Latest.Best == 0 && _stepSize.Straightness < Resting && dips < Smooth && _setup.IsSteady)
        {
            growth *= TopShrinkage;
        }

        // After a moving top the path is the top's own. A shape stretched along it could not follow the next turn.
        double trust = 1 / (1 + (DipDistrust * dips)), pathTrust = _setup.Timing.IsDrifting ? 0 : trust;
        return NoisyTop.IsReached ? growth : growth * Shape.Learn(_stepSize.Path, Latest, _rates, pathTrust, trust);
    }

    /// <summary>Parabolas leave the centre on the top, where the path no longer tells whether the steps are too long.</summary>
    private double SuitPursuit(double growth, double deviation)
    {
        if (Radius > WideStrides * _pursuit.Stride && Latest.Spread > WideSpread * deviation)
        {
            NoisyTop.NoteTooWide();
            return Math.Min(growth, TopShrinkage);
        }

        return Math.Max(growth, Math.Min(PursuitGrowth, _pursuit.Stride / Radius));
    }
}
