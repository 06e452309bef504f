using PeakTrack.Lab.Reports;
using PeakTrack.Lab.Statistics;

namespace PeakTrack.Lab.Paper;

/// <summary>
/// A measure by run number, or a published mean, with the tests that claims are made of. A test's sign is 1 where the data agree.
/// </summary>
internal sealed class Sample(IDictionary<int, double> values, double? figure = null)
{
    private readonly IDictionary<int, double> _values = values;
    private readonly double? _figure = figure;

    public static Sample Empty => new(new Dictionary<int, double>());

    public Summary? Summary => _values.Count > 0 ? Summary.Of(_values.Values) : null;

    /// <summary>The mean of the runs; NaN without any.</summary>
    public double Mean => Summary?.Mean ?? double.NaN;

    public static Sample operator *(double factor, Sample sample) =>
        new(sample._values.ToDictionary(run => run.Key, run => factor * run.Value), factor * sample._figure);

    public static Sample operator -(Sample first, Sample second) =>
        new(Analysis.Differences(first._values, second._values), first._figure - second._figure);

    public static Sample OfFigure(double mean) => new(new Dictionary<int, double>(), mean);

    /// <summary>Runs are compared in pairs. A published figure is a mean, so against one this tests the mean.</summary>
    public Evidence IsBelow(Sample other) => (_figure, other._figure) switch
    {
        ({ } own, _) => other.HasMeanAbove(own),
        (_, { } limit) => (-1 * this).HasMeanAbove(-limit),
        _ => Wilcoxon.SignedRank((other - this)._values.Values),
    };

    public Evidence IsAbove(Sample other) => other.IsBelow(this);

    /// <summary>Neither exceeds the other by more than the share. Showing that takes evidence too, so it is two tests.</summary>
    public Evidence IsNear(Sample other, double share) => Both(IsBelow((1 + share) * other), other.IsBelow((1 + share) * this));

    public Evidence HasMeanNear(double mean, double share) =>
        Both(IsAbove(OfFigure((1 - share) * mean)), IsBelow(OfFigure((1 + share) * mean)));

    /// <summary>A test that disagrees decides; if both agree, the weaker does.</summary>
    private static Evidence Both(Evidence first, Evidence second) =>
        first.Sign < 0 ? first : second.Sign < 0 || second.P > first.P ? second : first;

    private Evidence HasMeanAbove(double limit) => Summary is { } summary ? Student.Test(summary, limit) : new Evidence(1, 0);
}
