namespace PeakTrack.Algorithms.Adaptive;

/// <summary>An optimum's key and history. It outlives the searcher that found it, should a better one take over.</summary>
internal sealed class Track(long key, int dimension)
{
    public long Key { get; private set; } = key;

    /// <summary>Whether its key has ever been listed.</summary>
    public bool IsKeyKnown { get; private set; }

    /// <summary>Whether it has shown itself to be an optimum, and not a searcher that is merely slow.</summary>
    public bool IsListed { get; private set; }

    /// <summary>Where and in which environment it showed that.</summary>
    public double[] ListedAt { get; } = new double[dimension];

    public long ListedIn { get; private set; }

    /// <summary>The latest environment in which it was taken off the list again.</summary>
    public long? RefutedIn { get; private set; }

    /// <summary>Whether it has been told apart from the listed optima of the same value.</summary>
    public bool IsApart { get; set; }

    /// <summary>Other points of its level floor, if it has one.</summary>
    public List<double[]> Floor { get; } = [];

    /// <summary>Where it was when the engine was last told to look.</summary>
    public double[] ShownAt { get; } = new double[dimension];

    /// <summary>Where it was at the end of the latest environment in which it settled.</summary>
    public double[] Anchor { get; } = new double[dimension];

    public long? AnchorEnvironment { get; set; }

    public double AnchorValue { get; set; }

    /// <summary>Its latest move, per change.</summary>
    public double[] Velocity { get; } = new double[dimension];

    /// <summary>How much it usually gains, after a change, over its first value.</summary>
    public double? Loss { get; set; }

    /// <summary>The radius of the samples that last showed its top above the noise; 0 without noise.</summary>
    public double NoiseRadius { get; set; }

    /// <summary>The latest environment in which it was climbed for some generations, settled or not.</summary>
    public long LastFollowed { get; private set; } = -2;

    /// <summary>In how many environments in a row that was so.</summary>
    public long TimesFollowed { get; private set; }

    /// <summary>When that last was, in evaluations of the run.</summary>
    public long FollowedAt { get; private set; }

    public void List(ReadOnlySpan<double> point, long environment)
    {
        point.CopyTo(ListedAt);
        (IsListed, IsKeyKnown, ListedIn) = (true, true, environment);
    }

    public void SwapKeys(Track other) =>
        (Key, IsKeyKnown, other.Key, other.IsKeyKnown) = (other.Key, other.IsKeyKnown, Key, IsKeyKnown);

    public void Refute(long environment) => (IsListed, RefutedIn, TimesFollowed) = (false, environment, 0);

    public void Follow(long environment, long now)
    {
        FollowedAt = now;
        if (environment != LastFollowed)
        {
            (TimesFollowed, LastFollowed) = (environment == LastFollowed + 1 ? TimesFollowed + 1 : 1, environment);
        }
    }
}
