namespace PeakTrack.Lab.Statistics;

/// <summary>The outcome of a two-sided test.</summary>
/// <param name="P">The p-value.</param>
/// <param name="Sign">1 if the values, or those of the first sample, tend to be higher; -1 if lower; 0 if neither.</param>
internal readonly record struct Evidence(double P, int Sign)
{
    /// <summary>The level below which a p-value counts as significant.</summary>
    public const double Level = 0.05;

    /// <summary>The sign of a significant result, and 0 for any other.</summary>
    public int Decision() => P < Level ? Sign : 0;
}
