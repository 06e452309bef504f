namespace PeakTrack.Algorithms.Adaptive;

/// <summary>A climber with its standing: a scout on its way, or the keeper of an optimum.</summary>
internal sealed class Searcher(Climber climber)
{
    private readonly double[] _firstPoint = new double[climber.Point.Length];
    private double _firstRoom;

    public Climber Climber { get; } = climber;

    public double[] Point => Climber.Point;

    /// <summary>The latest known value, which may be from an earlier environment.</summary>
    public double Value => Climber.Value;

    /// <summary>The optimum that it keeps; null for a scout.</summary>
    public Track? Track { get; set; }

    /// <summary>Whether it has a part in the batch under way.</summary>
    public bool IsBusy { get; set; }

    public bool IsRetired { get; set; }

    /// <summary>The environment in which it was last evaluated.</summary>
    public long Environment { get; private set; }

    /// <summary>Its first value in that environment.</summary>
    public double FirstValue { get; private set; }

    /// <summary>Its first radius in that environment.</summary>
    public double FirstRadius { get; private set; }

    /// <summary>
    /// Whether it has gone much farther in that environment than optima move, and so to another hill. A lone one may go anywhere.
    /// </summary>
    public bool HasStrayed => !Geometry.AreCloser(Point, _firstPoint, Math.Max(4 * FirstRadius, 0.5 * _firstRoom));

    /// <summary>The evaluations that it has had in that environment.</summary>
    public long Spent { get; set; }

    /// <summary>Whether it has closed in on its optimum in that environment.</summary>
    public bool IsSettled { get; set; }

    public bool NeedsStepTest { get; set; }

    /// <summary>The value that it might reach.</summary>
    public double Potential { get; set; }

    public double Gain => Potential - Value;

    /// <summary>The distance to the nearest other optimum.</summary>
    public double Room { get; set; }

    /// <summary>The optimum that it must be told apart from before it climbs on.</summary>
    public Searcher? Rival { get; set; }

    /// <summary>The distance at which it was last known to be apart from the nearest optimum.</summary>
    public double Cleared { get; set; }

    /// <summary>The optima that a settled scout has been told apart from.</summary>
    public int RivalsCleared { get; set; }

    /// <summary>How a scout came by its start.</summary>
    public Lead Lead { get; set; }

    /// <summary>How far it has risen since its first generation.</summary>
    public double Climbed => Score.IsFeasible(Climber.FirstMedian) ? Math.Abs(Value - Climber.FirstMedian) : 0;

    public bool HasRipples => Climber.Roughness.HasRipples;

    /// <summary>Begins an environment, after the climber has been started.</summary>
    public void Begin(long environment, double room)
    {
        (Environment, FirstValue, FirstRadius) = (environment, Climber.Value, Climber.Radius);
        _firstRoom = Room = Cleared = room;
        Rebase();
        (Spent, IsSettled, NeedsStepTest, Rival, RivalsCleared) = (0, false, false, null, 0);
    }

    /// <summary>Measures straying from here on, as for a searcher that has taken over an optimum.</summary>
    public void Rebase() => Point.CopyTo(_firstPoint, 0);

    /// <summary>Lets a scout carry on in a new environment.</summary>
    public void CarryOn(long environment)
    {
        Climber.ForgetValue();
        (Environment, IsSettled, NeedsStepTest, Rival) = (environment, false, false, null);
    }
}
