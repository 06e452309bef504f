namespace PeakTrack.Algorithms.Adaptive;

/// <summary>How often models have predicted on this function. Where they seldom do, a success may be chance.</summary>
internal sealed class ModelReliability
{
    /// <summary>
    /// Shares of successful attempts: below the first they are judged strictly, and above the last mostly left out.
    /// </summary>
    private const double Low = 0.4, High = 0.6, Sure = 0.8;

    /// <summary>The number of attempts that the share remembers.</summary>
    private const double Memory = 30;

    /// <summary>However low or high it is, this share of the chances and one climb in so many still get an attempt.</summary>
    private const double FewestAttempts = 0.02;
    private const int ClimbsPerAttempt = 5;

    private double _share = High;
    private int _passedOver, _skipped;

    /// <summary>Whether tiny steps have resolved the function on any hill.</summary>
    public bool HasResolved { get; set; }

    public bool IsHigh => _share > High;

    public bool IsLow => _share < Low;

    /// <summary>Whether to pay for an attempt now. The rarer the successes, the rarer the attempts.</summary>
    public bool AllowsAttempt() => !IsLow || ++_passedOver * Math.Max(_share * _share / (Low * Low), FewestAttempts) >= 1;

    /// <summary>Whether a new climb may do without the attempt.</summary>
    public bool SkipsAttempt() => _share > Sure && ++_skipped % ClimbsPerAttempt != 0;

    public void Note(bool predicted) => (_share, _passedOver) = (_share + (((predicted ? 1 : 0) - _share) / Memory), 0);
}
