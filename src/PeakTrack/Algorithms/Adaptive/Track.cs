namespace PeakTrack.Algorithms.Adaptive;

/// <summary>An optimum's name and history. It outlives the searcher that found it, should a better one take over.</summary>
internal sealed class Track(long key, int dimension)
{
    public long Key { get; } = key;

    /// <summary>
    /// Whether it has shown itself to be an optimum, and not a searcher that is merely slow. Only then is it reported.
    /// </summary>
    public bool IsConfirmed { get; set; }

    /// <summary>Where it was at the end of the latest environment in which it settled.</summary>
    public double[] Anchor { get; } = new double[dimension];

    public long? AnchorEnvironment { get; set; }

    public double AnchorValue { get; set; }

    /// <summary>Its latest move, per change.</summary>
    public double[] Velocity { get; } = new double[dimension];

    /// <summary>How much it usually gains, after a change, over its first value.</summary>
    public double? Loss { get; set; }

    /// <summary>The latest environment in which it was climbed for some generations, settled or not.</summary>
    public long LastFollowed { get; private set; } = -2;

    /// <summary>In how many environments in a row that was so.</summary>
    public long TimesFollowed { get; private set; }

    public void Follow(long environment)
    {
        if (environment != LastFollowed)
        {
            (TimesFollowed, LastFollowed) = (environment == LastFollowed + 1 ? TimesFollowed + 1 : 1, environment);
        }
    }
}
