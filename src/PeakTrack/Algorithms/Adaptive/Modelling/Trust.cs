namespace PeakTrack.Algorithms.Adaptive;

/// <summary>How often models have predicted on this function. Where they seldom do, a success may be chance.</summary>
internal sealed class Trust
{
    /// <summary>
    /// Shares of successful trials: below the first they are judged strictly, and above the last mostly left out.
    /// </summary>
    private const double Low = 0.4, High = 0.6, Sure = 0.8;

    /// <summary>The number of trials that the share remembers.</summary>
    private const double Memory = 30;

    /// <summary>However low or high the trust, this share of the chances and one climb in so many still get a trial.</summary>
    private const double FewestTrials = 0.02;
    private const int ClimbsPerTrial = 5;

    private double _share = High;
    private int _passedOver, _skipped;

    public bool IsHigh => _share > High;

    public bool IsLow => _share < Low;

    /// <summary>Whether to pay for a trial now. The rarer the successes, the rarer the trials.</summary>
    public bool AllowsTrial() => !IsLow || ++_passedOver * Math.Max(_share * _share / (Low * Low), FewestTrials) >= 1;

    /// <summary>Whether a new climb may do without the trial.</summary>
    public bool SkipsTrial() => _share > Sure && ++_skipped % ClimbsPerTrial != 0;

    public void Note(bool predicted) => (_share, _passedOver) = (_share + (((predicted ? 1 : 0) - _share) / Memory), 0);
}
