using PeakTrack.Algorithms;
using PeakTrack.Lab.Benchmarks;
using PeakTrack.Lab.Measures;

namespace PeakTrack.Lab;

/// <summary>
/// A physical model of one variable on a fixed schedule. Only the algorithm's seed and the noise differ between runs.
/// </summary>
public abstract record AppliedBenchmark : Benchmark
{
    private const int Steps = 100;

    private protected AppliedBenchmark()
    {
    }

    /// <summary>The evaluations in each environment.</summary>
    public int Period { get; init; } = 1000;

    /// <summary>How many of the schedule's 100 steps are run.</summary>
    public int Environments { get; init; } = Steps;

    /// <summary>The standard deviation of normal noise on each value that the algorithm sees. Scores use the true values.</summary>
    public double Noise { get; init; }

    /// <inheritdoc/>
    public override string WhyNotComparable => "the schedule of movement is PeakTrack's own";

    /// <summary>A point this close to a peak is on it: 0.5% of the range, as on Moving Peaks.</summary>
    internal double Radius => 0.005 * (Variable.High - Variable.Low);

    /// <summary>What is set, with its unit.</summary>
    internal abstract Variable Variable { get; }

    /// <summary>What is measured, with its unit.</summary>
    internal abstract string ValueName { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        Setting.Whole("period", "Evaluations between changes", Period, 1, 1_000_000_000, v => this with { Period = v }),
        Setting.Whole("environments", "Steps of the schedule", Environments, 1, Steps, v => this with { Environments = v }),
        Setting.Number("noise", "Deviation of the measurement noise", Noise, 0, 1000, v => this with { Noise = v }),
    ];

    /// <inheritdoc/>
    public override Landscape CreateLandscape(RandomSource random) => new CurveLandscape(this);

    /// <inheritdoc/>
    public override IReadOnlyList<Measure> CreateMeasures() => [new ReportedOptima(Radius)];

    /// <summary>The function at a step of the schedule, from 0.</summary>
    internal abstract Func<double, double> CurveAt(int step);
}
