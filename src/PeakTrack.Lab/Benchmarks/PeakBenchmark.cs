using PeakTrack.Lab.Measures;

namespace PeakTrack.Lab;

/// <summary>A benchmark of moving peaks, with the variations that real problems have: noise and gradual drift.</summary>
public abstract record PeakBenchmark : Benchmark
{
    /// <summary>A point this close to a peak's centre is on the peak.</summary>
    private const double Radius = 0.5;

    /// <summary>The standard deviation of normal noise on each value that the algorithm sees. Scores use the true values.</summary>
    public double Noise { get; init; }

    /// <summary>Whether each change is spread evenly over the evaluations of an environment, in place of a jump.</summary>
    public bool Drift { get; init; }

    /// <inheritdoc/>
    public override string? WhyNotComparable => Noise > 0 || Drift ? "the published benchmark has neither noise nor drift" : null;

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        Setting.Number("noise", "Deviation of the measurement noise", Noise, 0, 1000, v => this with { Noise = v }),
        Setting.Switch("drift", "Change a little at every evaluation, in place of jumps", Drift, v => this with { Drift = v }),
    ];

    /// <inheritdoc/>
    public override IReadOnlyList<Measure> CreateMeasures() => [new PeaksFound(Radius), new ReportedOptima(Radius)];
}
