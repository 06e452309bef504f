namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Moves a strategy's centre after a top that never stands still. Each pair with the centre gives a parabola, whose top is a
/// better guess than ranks give; and the moves add up to a velocity, by which the centre runs ahead (an α-β filter).
/// </summary>
internal sealed class Pursuit(Setup setup)
{
    /// <summary>α and β: the shares of the way to the parabolas' top that go to the centre, and of that to its velocity.</summary>
    private const double MoveGain = 0.7, VelocityGain = 0.25;

    /// <summary>The share by which the velocity fades in a generation, and in one that shows no top.</summary>
    private const double Fading = 0.03, BlindFading = 0.2;

    /// <summary>
    /// The samples show a top if they bend by this share of their slope, and by that many deviations of the noise.
    /// </summary>
    private const double LeastBendOverSlope = 0.25, LeastBendOverNoise = 0.5;

    /// <summary>A parabola is believed up to this many steps from the centre, and the velocity for that many evaluations.</summary>
    private const double LongestMove = 2, LongestLead = 100;

    /// <summary>The generations over which the curvature and the length of the moves are averaged.</summary>
    private const int CurvatureMemory = 5, StrideMemory = 4;

    private readonly double[] _velocity = new double[setup.Dimension], _move = new double[setup.Dimension];
    private RunningMean _curvature, _stride;
    private long _lastMove, _lastLead;

    /// <summary>The usual length of its moves. Shorter steps than this would fall behind.</summary>
    public double Stride => _stride.Value;

    /// <summary>Per evaluation.</summary>
    public ReadOnlySpan<double> Velocity => _velocity;

    public void Reset()
    {
        Array.Clear(_velocity);
        (_curvature, _stride) = (new(CurvatureMemory), new(StrideMemory));
        _lastMove = _lastLead = setup.Timing.Now;
    }

    /// <summary>Takes the centre to where the top should be by now.</summary>
    public void RunAhead(Span<double> centre)
    {
        Geometry.AddScaled(centre, Math.Min(setup.Timing.Now - _lastLead, LongestLead), _velocity);
        _lastLead = setup.Timing.Now;
    }

    /// <summary>Returns false if the samples show no top, so that ranks must serve.</summary>
    public bool TryMove(Span<double> centre, Generation generation, ReadOnlySpan<double> values, double radius, double deviation)
    {
        if (!Score.IsFeasible(generation.Lowest))
        {
            return false;
        }

        (double bends, double squares, double slopes) = (0, 0, 0);
        for (int pair = 0; pair < generation.Pairs; pair++)
        {
            bends += Generation.Bend(values, pair);
            squares += Squares(generation, pair, radius);
            slopes += Math.Abs(Generation.Slope(values, pair));
        }

        _curvature.Add(bends / squares);
        double elapsed = Math.Max(setup.Timing.Now - _lastMove, 2 * generation.Size);
        _lastMove = setup.Timing.Now;
        double leastBend = Math.Max(LeastBendOverSlope * slopes, LeastBendOverNoise * generation.Pairs * deviation);
        if (_curvature.Count < 2 || !(_curvature.Value * squares > leastBend))
        {
            Geometry.AddScaled(_velocity, -BlindFading, _velocity);
            return false;
        }

        // More pairs than variables measure each direction more than once.
        double gain = MoveGain * Math.Min(1, (double)setup.Dimension / generation.Pairs);
        Array.Clear(_move);
        for (int pair = 0; pair < generation.Pairs; pair++)
        {
            double bend = Math.Max(_curvature.Value * Squares(generation, pair, radius), Generation.Bend(values, pair));
            double steps = Math.Clamp(Generation.Slope(values, pair) / (2 * bend), -LongestMove, LongestMove);
            Geometry.AddScaled(_move, gain * radius * steps, generation.Step(pair));
        }

        Geometry.AddScaled(centre, 1, _move);
        Geometry.AddScaled(_velocity, -Fading, _velocity);
        Geometry.AddScaled(_velocity, VelocityGain / elapsed, _move);
        _stride.Add(Geometry.Length(_move));
        return true;
    }

    private static double Squares(Generation generation, int pair, double radius) =>
        radius * radius * Geometry.Dot(generation.Normal(pair), generation.Normal(pair));
}
