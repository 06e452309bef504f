namespace PeakTrack.Algorithms.Adaptive;

/// <summary>What a change usually does to an optimum, learned from the optima that were found again.</summary>
internal sealed class Dynamics(Setup setup)
{
    private const double FirstShift = 2, SmallestShift = 0.002;
    private readonly double[] _move = new double[setup.Dimension];
    private RunningMean _logShift = new(40), _loss = new(40), _heightChange = new(40), _agreement = new(100), _speed = new(100);

    /// <summary>The number of changes so far.</summary>
    public long Environment { get; private set; }

    /// <summary>How far an optimum lands from where it was expected.</summary>
    public double Shift { get; private set; } = FirstShift;

    /// <summary>How much lower the expected place is than the optimum itself; 0 until known.</summary>
    public double Loss => _loss.Value;

    /// <summary>The share of its latest move that an optimum repeats. A weak likeness is taken for chance.</summary>
    private double Persistence => setup.Uses(Mechanism.Prediction) && _speed.Count > 10 && _agreement.Value > 0.2 * _speed.Value
        ? _agreement.Value / _speed.Value
        : 0;

    public bool IsCurrent(Searcher searcher) => searcher.Environment == Environment;

    /// <summary>Learns from the environment that has ended, and begins the next.</summary>
    public void Change(List<Searcher> optima)
    {
        foreach (Searcher optimum in optima)
        {
            if (IsCurrent(optimum) && optimum.IsSettled && optimum.Track is { } track)
            {
                Learn(optimum, track);
            }
        }

        Environment++;
        foreach (Searcher optimum in optima)
        {
            // Changes add up as a random walk does, with the root of their number.
            double top = optimum.Value + (optimum.IsSettled ? 0 : Loss), age = Environment - optimum.Environment;
            optimum.Potential = _heightChange.Count == 0 ? double.MaxValue : top + (2.5 * _heightChange.Value * Math.Sqrt(age));
            optimum.Rival = null;
        }
    }

    /// <summary>Where an optimum is expected to be now.</summary>
    public void Expect(Searcher optimum, Span<double> point)
    {
        double changes = (Environment - optimum.Environment) * Persistence;
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = Geometry.Clamp(optimum.Point[j] + (changes * optimum.Track!.Velocity[j]));
        }
    }

    /// <summary>How far an optimum may be from where its searcher expects it.</summary>
    public double Uncertainty(Searcher optimum)
    {
        double left = optimum.IsSettled ? 0 : optimum.Climber.Radius, age = Environment - optimum.Environment;

        // Random moves add up with the root of their number, and persistent ones with their number.
        double shift = Shift * (age <= 1 ? age : Elementary.Pow(age, 0.5 + (0.5 * Persistence)));
        return Math.Sqrt((left * left) + (shift * shift));
    }

    /// <summary>The most that an optimum is likely to gain over its first value in this environment.</summary>
    public double PlausibleGain(Track track) => _loss.Count == 0
        ? double.MaxValue
        : 1.5 * (track.Loss ?? Loss) * Math.Sqrt(Environment - track.AnchorEnvironment ?? 2);

    private void Learn(Searcher optimum, Track track)
    {
        if (Environment - track.AnchorEnvironment is { } age)
        {
            double scale = Math.Sqrt(age);
            LearnMove(optimum, track, age);
            _heightChange.Add(Math.Abs(optimum.Value - track.AnchorValue) / scale);
            if (Score.IsFeasible(optimum.FirstValue))
            {
                double loss = Math.Max(0, optimum.Value - optimum.FirstValue) / scale;
                _loss.Add(loss);
                track.Loss = (0.7 * (track.Loss ?? Loss)) + (0.3 * loss);
            }
        }

        optimum.Point.CopyTo(track.Anchor, 0);
        (track.AnchorEnvironment, track.AnchorValue) = (Environment, optimum.Value);
    }

    private void LearnMove(Searcher optimum, Track track, long age)
    {
        for (int j = 0; j < _move.Length; j++)
        {
            _move[j] = (optimum.Point[j] - track.Anchor[j]) / age;
        }

        double persistence = Persistence, squaredMiss = 0;
        for (int j = 0; j < _move.Length; j++)
        {
            double miss = _move[j] - (persistence * track.Velocity[j]);
            squaredMiss += miss * miss;
        }

        _agreement.Add(Geometry.Dot(_move, track.Velocity));
        _speed.Add(Math.Sqrt(Geometry.Dot(_move, _move) * Geometry.Dot(track.Velocity, track.Velocity)));
        _move.CopyTo(track.Velocity, 0);

        // A predicted move can turn at any time, so it stays in the shift. Steps sized for a perfect prediction would miss the turn.
        double shift = Math.Max(Math.Sqrt(squaredMiss * age), persistence * Math.Sqrt(Geometry.Dot(_move, _move)));

        // A geometric mean ignores the odd searcher that strayed; the floor keeps an optimum that stood still from ruling it.
        _logShift.Add(Elementary.Log(Math.Max(shift, Math.Max(SmallestShift, Shift / 10))));
        Shift = Elementary.Exp(_logShift.Value);
    }
}
