namespace PeakTrack.Algorithms.Adaptive;

/// <summary>What a searcher's next evaluations are for.</summary>
internal enum Phase
{
    /// <summary>The function has changed since it was last evaluated.</summary>
    Outdated,
    Climbing,

    /// <summary>It has settled, and tries a step each way in every whole-number variable.</summary>
    TestingSteps,

    /// <summary>It must be told apart from its rival before it climbs on.</summary>
    TestingHill,
    Retired,
}

/// <summary>A climber with its role among the others: a scout on its way, or the keeper of an optimum.</summary>
internal sealed class Searcher(Climber climber, BoxMetric metric)
{
    /// <summary>
    /// It has strayed if it has gone this many times as far as optima move, and that share of the way to the next.
    /// </summary>
    private const double StrayRadii = 4, StrayShareOfRoom = 0.5;

    /// <summary>It may tie with a value that is this many expected gains, plus that many ties, above its own.</summary>
    private const double TieGains = 5, Ties = 1000;

    private readonly double[] _firstPoint = new double[climber.Point.Length];
    private double _firstRoom;

    public Climber Climber { get; } = climber;

    public double[] Point => Climber.Point;

    /// <summary>The latest known value, which may be from an earlier environment.</summary>
    public double Value => Climber.Value;

    public Phase Phase { get; private set; }

    /// <summary>The optimum that it keeps; null for a scout. Only the archive assigns it.</summary>
    public Track? Track { get; private set; }

    /// <summary>How a scout came by its start.</summary>
    public StartRule StartRule { get; private set; }

    /// <summary>Whether it has a part in the batch under way.</summary>
    public bool IsBusy { get; private set; }

    /// <summary>The environment in which it was last evaluated.</summary>
    public long Environment { get; private set; }

    /// <summary>Its first value in that environment; a failure if it climbed on without a new start.</summary>
    public double FirstValue { get; private set; }

    /// <summary>Its first radius in that environment.</summary>
    public double FirstRadius { get; private set; }

    /// <summary>The evaluations that it has had in that environment.</summary>
    public long Spent { get; private set; }

    /// <summary>When it last climbed, in evaluations of the run.</summary>
    public long LastClimbed { get; private set; }

    /// <summary>Whether it has closed in on its optimum in that environment.</summary>
    public bool IsSettled { get; private set; }

    /// <summary>Whether that environment is the present one.</summary>
    public bool IsSettledNow => IsSettled && Phase != Phase.Outdated;

    /// <summary>The value that it might reach.</summary>
    public double Potential { get; private set; }

    public double Gain => Potential - Value;

    /// <summary>The distance to the nearest other optimum.</summary>
    public double Room { get; private set; }

    /// <summary>The distance at which it was last known to be apart from the nearest optimum.</summary>
    public double Cleared { get; private set; }

    /// <summary>The optimum of the hill test.</summary>
    public Searcher? Rival { get; private set; }

    /// <summary>The optima that a settled scout has been told apart from.</summary>
    public int RivalsCleared { get; private set; }

    /// <summary>Whether it has gone so far in that environment that it is on another hill. A lone one may go anywhere.</summary>
    public bool HasStrayed =>
        !metric.AreCloser(Point, _firstPoint, Math.Max(StrayRadii * FirstRadius, StrayShareOfRoom * _firstRoom));

    public bool HasRipples => Climber.Roughness.HasRipples;

    /// <summary>Whether its top may be as high as a value.</summary>
    public bool MayReach(double value) => Value + (TieGains * Gain) + (Ties * Climber.Tie) >= value;

    /// <summary>Sets out as a scout, after the climber has been started.</summary>
    public void Launch(StartRule rule, long environment, double room)
    {
        (StartRule, IsBusy) = (rule, false);
        Begin(environment, room, Value);
    }

    /// <summary>Begins an environment, after the climber has been started.</summary>
    public void Begin(long environment, double room, double potential)
    {
        (Environment, FirstValue, FirstRadius, Potential) = (environment, Value, Climber.Estimate.Radius, potential);
        _firstRoom = Room = Cleared = room;
        Point.CopyTo(_firstPoint, 0);
        (Spent, RivalsCleared) = (0, 0);
        Unsettle();
    }

    /// <summary>Climbs on in a new environment, without a new start.</summary>
    public void CarryOn(long environment, double shift)
    {
        Climber.CarryOn();
        (Environment, FirstValue, Phase, Rival) = (environment, Score.Failed, Phase.Climbing, null);
        IsSettled &= Climber.NoisyTop.IsSettled;
        if (Track is not null)
        {
            Point.CopyTo(_firstPoint, 0);
            (Cleared, _firstRoom, FirstRadius) = (Room, Room, Math.Max(shift, Climber.Estimate.Radius));
        }
    }

    public void Outdate(double potential) => (Phase, Potential, Rival) = (Phase.Outdated, potential, null);

    /// <summary>Takes over an optimum, and measures straying from here on.</summary>
    public void Keep(Track track)
    {
        Track = track;
        Point.CopyTo(_firstPoint, 0);
    }

    /// <summary>Its own room was the distance to the keeper that it replaces, which says nothing about straying.</summary>
    public void Succeed(Searcher keeper) => _firstRoom = Math.Max(_firstRoom, keeper._firstRoom);

    public void Engage() => IsBusy = true;

    public void Release(int evaluations) => (IsBusy, Spent) = (false, Spent + evaluations);

    public void NoteStep(double room, long now) => (Room, LastClimbed, Potential) = (room, now, Value + Climber.Estimate.Gain);

    /// <summary>In the middle of a step, a gain does not use up its potential.</summary>
    public void KeepPotential() => Potential = Math.Max(Potential, Value + Math.Min(Climber.Estimate.Gain, Climber.Climbed));

    public void Settle(bool testsSteps) => (IsSettled, Phase) = (true, testsSteps ? Phase.TestingSteps : Phase);

    public void Unsettle() => (IsSettled, Phase, Rival) = (false, Phase.Climbing, null);

    public void BeginHillTest(Searcher rival)
    {
        (Rival, Cleared) = (rival, Room);
        Phase = Phase == Phase.TestingSteps ? Phase : Phase.TestingHill;
    }

    public void PassStepTest() => Phase = Rival is null ? Phase.Climbing : Phase.TestingHill;

    public void EndHillTest() => (Phase, Rival, RivalsCleared) = (Phase.Climbing, null, RivalsCleared + (IsSettled ? 1 : 0));

    /// <summary>Its rival is gone, so whatever is nearest now must be tested instead.</summary>
    public void LoseRival()
    {
        Unsettle();
        Cleared = double.PositiveInfinity;
    }

    public void Retire() => Phase = Phase.Retired;
}
