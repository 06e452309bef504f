namespace PeakTrack.Algorithms.Adaptive;

internal enum RetestResult
{
    Open,
    Passed,

    /// <summary>The strategy found a better place.</summary>
    Failed,

    /// <summary>It must be repeated.</summary>
    Inconclusive,
}

/// <summary>
/// The test of an optimum that the models cannot vouch for: a fresh start with long steps must come back to the same place.
/// Steps also collapse on a ridge or against a wall, but there they do so at a different place each time.
/// </summary>
internal sealed class Retest(Setup setup)
{
    /// <summary>The first radius of a test, and the least to which inconclusive ones shrink it.</summary>
    private const double LongestRadius = 0.3, ShortestRadius = 0.004;

    /// <summary>As shares of that radius: what counts as the same place, and how far the steps must shrink again.</summary>
    private const double SamePlace = 0.03, Resolved = 0.02;

    /// <summary>Steps that have shrunk by this factor without coming back or passing the point will do neither.</summary>
    private const double Hopeless = 1e-4;

    /// <summary>
    /// The first radius is at most this share of the way to the next optimum, and shrinks so much after each two runs.
    /// </summary>
    private const double ShareOfRoom = 0.05, Shrinkage = 0.25;

    /// <summary>How far the shape is made round first. A needle along the wrong line would come back whatever the ground.</summary>
    private const double Rounding = 0.2;

    /// <summary>With this share of dips the ground is rough, and no convex ridge.</summary>
    private const double Rough = 0.12;

    /// <summary>On a ridge of equal values, the samples must have come within this many ties of each other.</summary>
    private const double LevelTies = 10;

    /// <summary>
    /// On a ridge, one start in twenty comes back by chance, and one of two opposite starts ends higher. So it takes two
    /// returns or four lower ends, and on rough ground half as many.
    /// </summary>
    private const int EvidenceNeeded = 4, ForReturn = 2, ForLowerEnd = 1;

    private readonly double[] _point = new double[setup.Dimension], _start = new double[setup.Dimension];
    private readonly double[] _offset = new double[setup.Dimension];
    private double _value;
    private bool _wasWalled, _hasRetreated, _hasDips;
    private int _runs, _evidence;

    public double Radius { get; private set; }

    public void Reset() => (_runs, _evidence) = (0, 0);

    /// <summary>Starts the strategy afresh beside the best point, with steps well within the room to the next optimum.</summary>
    public void Begin(EvolutionStrategy strategy, EvaluatedPoint best, double room)
    {
        best.Point.CopyTo(_point, 0);
        (_value, _hasRetreated, _hasDips) = (best.Value, false, false);
        Radius = Math.Max(ShortestRadius, Math.Min(LongestRadius, ShareOfRoom * room) * Elementary.Pow(Shrinkage, _runs / 2));
        if (_runs++ % 2 == 0)
        {
            _wasWalled = false;
            setup.Random.FillDirection(_offset);
        }

        for (int j = 0; j < _start.Length; j++)
        {
            _start[j] = setup.Metric.Move(j, _point[j], (_runs % 2 == 0 ? -Radius : Radius) * _offset[j]);
        }

        strategy.Shape.Relax(Rounding);
        strategy.Begin(_start, Score.Failed, Radius);
    }

    /// <summary>Judges by the strategy's latest centre and its value. A difference within the tie does not matter.</summary>
    public RetestResult Judge(
        EvolutionStrategy strategy, ReadOnlySpan<double> centre, double value, EvaluatedPoint best, double tie)
    {
        if (best.Value > _value + tie && !setup.Metric.AreCloser(best.Point, _point, SamePlace * Radius))
        {
            Reset();
            return RetestResult.Failed;
        }

        if (strategy.IsBeyondWall && strategy.Radius > Hopeless * Radius)
        {
            if (_runs % 2 == 1 || !_wasWalled)
            {
                _wasWalled = true;
                return RetestResult.Inconclusive;
            }

            // With walls on both sides, it starts again at the point itself. That may find a better place, but proves nothing.
            _hasRetreated = true;
            strategy.Begin(_point, Score.Failed, Shrinkage * strategy.Radius);
            return RetestResult.Open;
        }

        _hasDips |= strategy.Roughness.Dips > Rough;
        bool rippled = strategy.Roughness.HasRipples || _hasDips;
        bool resolved = strategy.Radius < Resolved * Radius && !strategy.IsTravelling;
        bool ended = strategy.HasConverged || strategy.Radius < Hopeless * Radius;
        if (((resolved || ended) && setup.Metric.AreCloser(centre, _point, SamePlace * Radius))
            || (Math.Abs(value - _value) <= tie && (strategy.Latest.Spread <= LevelTies * tie || ended)))
        {
            return Add(_hasRetreated ? 0 : ForReturn, rippled);
        }

        if (!ended && !(resolved && rippled))
        {
            return RetestResult.Open;
        }

        // Against a wall the steps cannot reach a better place even if there is one.
        bool hindered = !rippled && (strategy.HasMetWall || !Score.IsFeasible(value));
        return Add(hindered ? 0 : ForLowerEnd, rippled);
    }

    private RetestResult Add(int evidence, bool rippled)
    {
        _evidence += rippled ? 2 * evidence : evidence;
        return _evidence >= EvidenceNeeded ? RetestResult.Passed : RetestResult.Inconclusive;
    }
}
