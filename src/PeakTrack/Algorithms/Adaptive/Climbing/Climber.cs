namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// A local search: an evolution strategy with weighted recombination, an adapted step size and a learned shape.
/// It moves by ranks alone, so the objective's scale is nothing to it.
/// </summary>
internal sealed class Climber(Setup setup)
{
    /// <summary>A few units in the last place of a coordinate.</summary>
    private const double SmallestRadius = 3e-14;

    private readonly NoiseLevel _noise = setup.Noise;
    private readonly double[] _centre = new double[setup.Dimension];
    private readonly Shape _shape = new(setup.Dimension, setup.Uses(Mechanism.Shape));
    private readonly StepSize _stepSize = new(setup.Dimension);
    private readonly Rates _rates = setup.Rates;
    private double _firstRadius;
    private int _flatGenerations, _stalledGenerations;

    /// <summary>The best point since the latest change; under noise, the centre.</summary>
    public double[] Point { get; } = new double[setup.Dimension];

    /// <summary>Its value; under noise, a mean of values that were not picked for being high.</summary>
    public double Value { get; private set; }

    /// <summary>The typical distance of a sample from the centre.</summary>
    public double Radius { get; private set; }

    public Generation Latest { get; } = new(setup.Dimension, setup.Rates, setup.Random);

    public NoisyTop NoisyTop { get; } = new(setup.Noise);

    public Roughness Roughness { get; } = new();

    /// <summary>The generations since the latest start.</summary>
    public int Generations { get; private set; }

    /// <summary>The typical value where it started, which gives a scale to what it has climbed since.</summary>
    public double FirstMedian { get; private set; }

    /// <summary>Whether it is on a slope that is long for its steps.</summary>
    public bool IsTravelling => _stepSize.Straightness > 1.2;

    public bool IsOnPlateau => _flatGenerations >= 3;

    public bool HasConverged { get; private set; }

    /// <summary>Whether its steps are very short, after enough generations to have learned the shape of a valley.</summary>
    public bool IsFinelySettled => HasConverged || NoisyTop.IsSettled || (Radius < 0.004 && !IsTravelling && Generations >= 20);

    public void Start(ReadOnlySpan<double> point, double value, double radius)
    {
        Roughness.Reset();
        _shape.Relax(1);
        Restart(point, value, radius);
    }

    /// <summary>Starts again with the shape learned so far, as far as the ground was smooth enough to trust it.</summary>
    public void Restart(ReadOnlySpan<double> point, double value, double radius)
    {
        for (int j = 0; j < _centre.Length; j++)
        {
            (Point[j], _centre[j]) = (point[j], Fold.OutOfBox(point[j]));
        }

        _shape.Relax(Math.Min(1, 3 * Roughness.Dips));
        _stepSize.Reset();
        ForgetValue();
        (Value, Radius, Generations) = (value, _firstRadius = Math.Min(radius, Optimizer.BoxSize), 0);
    }

    /// <summary>Carries on as it was, on a function that has changed.</summary>
    public void ForgetValue()
    {
        (Value, HasConverged, _flatGenerations, _stalledGenerations) = (Score.Failed, false, 0, 0);
        NoisyTop.Reset();
    }

    public void Propose(Batch batch) => Latest.Draw(_centre, Radius, _shape, batch);

    public void Accept(Batch batch, int first)
    {
        ReadOnlySpan<double> values = batch.Values.Slice(first, Latest.Size);
        Latest.Rank(values);
        FirstMedian = ++Generations == 1 ? Latest.Median : FirstMedian;
        if (setup.Uses(Mechanism.Roughness))
        {
            Roughness.Observe(values, (8 * _noise.UpperBound) + (0.05 * Latest.Spread), Radius);
        }

        Remember(batch, first);
        _flatGenerations = Latest.IsFlat ? _flatGenerations + 1 : 0;
        double growth = Latest.IsFlat ? 2 : Move();
        Radius = Math.Min(Radius * (NoisyTop.IsDrowned ? Math.Max(growth, 1.1) : growth), Optimizer.BoxSize);
        HasConverged = Radius < SmallestRadius || IsOnPlateau || _stalledGenerations > 25 + (3 * _centre.Length);
        if ((Latest.IsFlat || _stalledGenerations > 8 + (2 * _centre.Length)) && values[Latest.Best] < Value && !_noise.IsNoisy)
        {
            ReturnIfAstray(batch.Point(first));
        }
    }

    /// <summary>
    /// Long steps can slide off a narrow hill. Its best point is no top until it has been climbed with shorter ones.
    /// </summary>
    private void ReturnIfAstray(ReadOnlySpan<double> centre)
    {
        double distance = Geometry.Distance(centre, Point);
        if (Math.Max(distance, Radius) > 0.01 && _firstRadius > 0.001 && (Latest.IsFlat || HasConverged || distance > 3 * Radius))
        {
            Restart(Point, Value, Math.Min(_firstRadius, Math.Max(distance, Radius)) / 4);
        }
    }

    private void Remember(Batch batch, int first)
    {
        _stalledGenerations += IsTravelling && !Latest.IsFlat ? 0 : 1;
        double centre = batch.Value(first), best = batch.Value(first + Latest.Best);
        bool noisy = _noise.IsNoisy && setup.Uses(Mechanism.Averaging);
        if (noisy)
        {
            NoisyTop.Observe(Latest, centre, Value);
        }

        if (noisy && Score.IsFeasible(centre))
        {
            Value = Score.IsFeasible(Value) && NoisyTop.Averaged > 1 ? Value + ((centre - Value) / NoisyTop.Averaged) : centre;
            batch.Point(first).CopyTo(Point);
            _stalledGenerations = 0;
        }
        else if (best > Value && !(noisy && Score.IsFeasible(Value)))
        {
            (Value, _stalledGenerations) = (best, 0);
            batch.Point(first + Latest.Best).CopyTo(Point);
        }
    }

    /// <summary>Moves the centre towards the better samples, and returns the factor by which the radius should grow.</summary>
    private double Move()
    {
        double stride = Radius * NoisyTop.StepShare, dips = Roughness.Dips;
        for (int pair = 0; pair < _rates.Pairs; pair++)
        {
            Geometry.AddScaled(_centre, stride * Latest.Pull(pair), Latest.Step(pair));
        }

        // Long steps see the hill under the ripples. That courage fades, or the climber would never come down.
        double boldness = 0.5 * dips / (1 + (Generations / (4.0 * _centre.Length * _centre.Length)));
        double growth = _stepSize.Adapt(Latest, _rates, boldness);
        if (_stepSize.Straightness > 2)
        {
            NoisyTop.Loosen();
        }

        // On smooth ground, a resting centre that beats all its samples is much nearer to the top than they are.
        if (Latest.Best == 0 && _stepSize.Straightness < 0.8 && dips < 0.05 && !_noise.IsNoisy)
        {
            growth *= 0.8;
        }

        return NoisyTop.IsReached ? growth : growth * _shape.Learn(_stepSize.Path, Latest, _rates, trust: 1 / (1 + (20 * dips)));
    }
}
