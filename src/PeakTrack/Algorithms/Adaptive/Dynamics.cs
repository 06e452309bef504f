namespace PeakTrack.Algorithms.Adaptive;

/// <summary>What a change usually does to an optimum, learned from the optima that were found again.</summary>
internal sealed class Dynamics(Setup setup)
{
    /// <summary>The shift before any is known, and the least; one optimum's counts as that share of the usual at least.</summary>
    private const double FirstShift = 2, SmallestShift = 0.002, SmallestShare = 0.1;

    /// <summary>The moves that the means remember; a likeness between moves needs more, and that many to begin with.</summary>
    private const int Memory = 40, LongMemory = 100, MovesToPredict = 10;

    /// <summary>A weaker likeness between successive moves is taken for chance.</summary>
    private const double Chance = 0.2;

    /// <summary>
    /// An unvisited optimum may have risen by so many usual changes of height, and may gain so many usual losses.
    /// </summary>
    private const double HeightOptimism = 2.5, LossOptimism = 1.5;

    /// <summary>How fast an optimum's own loss follows.</summary>
    private const double LossRate = 0.3;

    /// <summary>An optimum moves by so many shifts at most, a shift being at least that long.</summary>
    private const double ReachInShifts = 4, LeastReach = 0.5;

    /// <summary>The changes after which its reach grows no more, and the shifts added to its cost once it misses one.</summary>
    private const double OldestAge = 4, UnseenCost = 1;

    /// <summary>A keeper is at work if it has climbed within this share of a window.</summary>
    private const double AtWork = 0.35;

    private readonly double[] _move = new double[setup.Dimension];
    private RunningMean _logShift = new(Memory), _loss = new(Memory), _heightChange = new(Memory);
    private RunningMean _agreement = new(LongMemory), _speed = new(LongMemory);

    /// <summary>The number of changes so far.</summary>
    public long Environment { get; private set; }

    /// <summary>How far an optimum lands from where it was expected.</summary>
    public double Shift { get; private set; } = FirstShift;

    /// <summary>How much lower the expected place is than the optimum itself; 0 until known.</summary>
    public double Loss => _loss.Value;

    /// <summary>The share of its latest move that an optimum repeats.</summary>
    private double Persistence =>
        setup.Uses(Mechanism.Prediction) && _speed.Count > MovesToPredict && _agreement.Value > Chance * _speed.Value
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
            // Under drift there is no jump to recover from, so a keeper at work is not interrupted. Its test takes several windows.
            double pause = (optimum.Track!.IsListed ? AtWork : 1) * setup.Timing.Window;
            if (setup.Timing.IsDrifting && optimum.Phase != Phase.Outdated && setup.Timing.Now - optimum.LastClimbed < pause)
            {
                optimum.CarryOn(Environment, Shift);
                continue;
            }

            // Changes add up as a random walk does, with the root of their number.
            double top = optimum.Value + (optimum.IsSettled ? 0 : Loss), age = Environment - optimum.Environment;
            optimum.Outdate(_heightChange.Count == 0 ? double.MaxValue : top + (HeightOptimism * _heightChange.Value * Math.Sqrt(age)));
        }
    }

    /// <summary>Where an optimum is expected to be now.</summary>
    public void Expect(Searcher optimum, Span<double> point)
    {
        double changes = (Environment - optimum.Environment) * Persistence;
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = setup.Metric.Move(j, optimum.Point[j], changes * optimum.Track!.Velocity[j]);
        }
    }

    /// <summary>How far an optimum may be from where its searcher expects it.</summary>
    public double Uncertainty(Searcher optimum)
    {
        double left = optimum.IsSettled ? 0 : optimum.Climber.Estimate.Radius, drift = Drift(Environment - optimum.Environment);
        return Math.Sqrt((left * left) + (drift * drift));
    }

    /// <summary>Random moves add up with the root of their number, and persistent ones with their number.</summary>
    public double Drift(double changes) => Shift * (changes <= 1 ? changes : Elementary.Pow(changes, (1 + Persistence) / 2));

    /// <summary>The farthest that an optimum is believed to move in so many changes.</summary>
    public double Reach(double changes) => ReachInShifts * Math.Max(Shift, LeastReach) * Math.Sqrt(changes);

    /// <summary>How far a point is from where an optimum last settled; infinity if that is out of its reach.</summary>
    public double AssociationCost(Track track, ReadOnlySpan<double> point)
    {
        if (Environment - track.AnchorEnvironment is not { } age || !setup.Metric.HaveSameNames(track.Anchor, point))
        {
            return double.PositiveInfinity;
        }

        double distance = setup.Metric.Distance(track.Anchor, point);
        if (distance >= Reach(Math.Min(age, OldestAge)))
        {
            return double.PositiveInfinity;
        }

        // The place of one that has gone unseen is vague, so it cannot take the key of a neighbour that passes there.
        return age > 1 ? distance + (UnseenCost * Math.Max(Shift, LeastReach)) : distance;
    }

    /// <summary>The most that an optimum is likely to gain over its first value in this environment.</summary>
    public double PlausibleGain(Track track) => _loss.Count == 0
        ? double.MaxValue
        : LossOptimism * (track.Loss ?? Loss) * Math.Sqrt(Environment - track.AnchorEnvironment ?? 2);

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
                track.Loss = ((1 - LossRate) * (track.Loss ?? Loss)) + (LossRate * loss);
            }
        }

        optimum.Point.CopyTo(track.Anchor, 0);
        (track.AnchorEnvironment, track.AnchorValue) = (Environment, optimum.Value);
    }

    private void LearnMove(Searcher optimum, Track track, long age)
    {
        double persistence = Persistence, squaredMiss = 0;
        for (int j = 0; j < _move.Length; j++)
        {
            _move[j] = setup.Metric.Gap(j, track.Anchor[j], optimum.Point[j]) / age;
            double miss = _move[j] - (persistence * track.Velocity[j]);
            squaredMiss += miss * miss;
        }

        _agreement.Add(Geometry.Dot(_move, track.Velocity));
        _speed.Add(Math.Sqrt(Geometry.Dot(_move, _move) * Geometry.Dot(track.Velocity, track.Velocity)));
        _move.CopyTo(track.Velocity, 0);

        // A predicted move can turn at any time, so it stays in the shift. Steps sized for a perfect prediction would miss the turn.
        double shift = Math.Max(Math.Sqrt(squaredMiss * age), persistence * Geometry.Length(_move));

        // A geometric mean ignores the odd searcher that strayed; the floor keeps an optimum that stood still from ruling it.
        _logShift.Add(Elementary.Log(Math.Max(shift, Math.Max(SmallestShift, SmallestShare * Shift))));
        Shift = Elementary.Exp(_logShift.Value);
    }
}
