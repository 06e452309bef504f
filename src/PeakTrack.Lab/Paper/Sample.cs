using PeakTrack.Lab.Reports;
using PeakTrack.Lab.Statistics;

namespace PeakTrack.Lab.Paper;

/// <summary>A measure by run number, with the tests that claims are made of. A test's sign is 1 where the data agree.</summary>
internal sealed class Sample(IDictionary<int, double> values)
{
    private readonly IDictionary<int, double> _values = values;

    public Summary? Summary => _values.Count > 0 ? Summary.Of(_values.Values) : null;

    public static Sample operator *(double factor, Sample sample) =>
        new(sample._values.ToDictionary(run => run.Key, run => factor * run.Value));

    public static Sample operator -(Sample first, Sample second) => new(Analysis.Differences(first._values, second._values));

    public Evidence IsBelow(Sample other) => Wilcoxon.SignedRank((other - this)._values.Values);

    public Evidence IsAbove(Sample other) => other.IsBelow(this);

    /// <summary>Neither exceeds the other by more than the share. Showing that takes evidence too, so it is two tests.</summary>
    public Evidence IsNear(Sample other, double share) => Both(IsBelow((1 + share) * other), other.IsBelow((1 + share) * this));

    /// <summary>Published figures are means, so this tests the mean.</summary>
    public Evidence HasMeanAbove(double limit) => Summary is { } summary ? Student.Test(summary, limit) : new Evidence(1, 0);

    public Evidence HasMeanNear(double figure, double share) =>
        Both(HasMeanAbove((1 - share) * figure), (-1 * this).HasMeanAbove(-(1 + share) * figure));

    /// <summary>A test that disagrees decides; if both agree, the weaker does.</summary>
    private static Evidence Both(Evidence first, Evidence second) =>
        first.Sign < 0 ? first : second.Sign < 0 || second.P > first.P ? second : first;
}
