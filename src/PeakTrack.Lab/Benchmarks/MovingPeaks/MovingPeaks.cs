using PeakTrack.Algorithms;
using PeakTrack.Lab.Benchmarks;

namespace PeakTrack.Lab;

/// <summary>The formula of a peak of height H and width W, at distance d from its centre.</summary>
public enum PeakShape
{
    /// <summary>H − W d, as in Scenario 2 and the later literature.</summary>
    Cone,

    /// <summary>H / (1 + W d²), as the MPSO paper prints it.</summary>
    Lorentzian,

    /// <summary>A cone whose d is measured along rotated axes of unequal length, which each peak keeps.</summary>
    Elliptic,
}

/// <summary>Branke's Moving Peaks Benchmark. The defaults are Scenario 2 with uncorrelated shifts, on [0, 100]^D.</summary>
public sealed record MovingPeaks : PeakBenchmark
{
    /// <inheritdoc/>
    public override string Name => "mpb";

    /// <inheritdoc/>
    public override string Description => "Moving Peaks Benchmark, Scenario 2 (Branke)";

    /// <summary>The peaks' formula.</summary>
    public PeakShape Shape { get; init; } = PeakShape.Cone;

    /// <summary>The number of peaks at the start.</summary>
    public int Peaks { get; init; } = 10;

    /// <summary>The number of variables.</summary>
    public int Dimension { get; init; } = 5;

    /// <summary>The evaluations in each environment.</summary>
    public int Period { get; init; } = 5000;

    /// <summary>The share of <see cref="Period"/> by which each environment may be shorter or longer, drawn uniformly.</summary>
    public double Jitter { get; init; }

    /// <summary>The number of environments.</summary>
    public int Environments { get; init; } = 100;

    /// <summary>The distance that each peak moves at a change.</summary>
    public double Shift { get; init; } = 1;

    /// <summary>λ, the weight of a peak's previous shift in its next.</summary>
    public double Correlation { get; init; }

    /// <summary>The standard deviation of a change of height.</summary>
    public double HeightSeverity { get; init; } = 7;

    /// <summary>The standard deviation of a change of width.</summary>
    public double WidthSeverity { get; init; } = 1;

    /// <summary>The most peaks that are born or die at a change. Their number stays from 1 to twice <see cref="Peaks"/>.</summary>
    public int Fluctuation { get; init; }

    /// <inheritdoc/>
    public override string? WhyNotComparable => Jitter > 0 || Shape == PeakShape.Elliptic
        ? "the published benchmark has a fixed period and round peaks"
        : base.WhyNotComparable;

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        Setting.Choice("shape", "Formula of a peak", Shape, v => this with { Shape = v }),
        Setting.Whole("peaks", "Number of peaks", Peaks, 1, 10_000, v => this with { Peaks = v }),
        Setting.Whole("dim", "Number of variables", Dimension, 1, SearchSpace.MaxVariables, v => this with { Dimension = v }),
        Setting.Whole("period", "Evaluations between changes", Period, 1, 1_000_000_000, v => this with { Period = v }),
        Setting.Number("jitter", "Share by which a period may be shorter or longer", Jitter, 0, 1, v => this with { Jitter = v }),
        Setting.Whole("environments", "Number of environments", Environments, 1, 1_000_000, v => this with { Environments = v }),
        Setting.Number("shift", "Distance that a peak moves at a change", Shift, 0, 100, v => this with { Shift = v }),
        Setting.Number("correlation", "Weight of the previous shift in the next (lambda)", Correlation, 0, 1,
            v => this with { Correlation = v }),
        Setting.Number("height-severity", "Deviation of a change of height", HeightSeverity, 0, 100,
            v => this with { HeightSeverity = v }),
        Setting.Number("width-severity", "Deviation of a change of width", WidthSeverity, 0, 100,
            v => this with { WidthSeverity = v }),
        Setting.Whole("fluctuation", "Most peaks that are born or die at a change", Fluctuation, 0, 10_000,
            v => this with { Fluctuation = v }),
        .. base.GetSettings(),
    ];

    /// <inheritdoc/>
    public override Landscape CreateLandscape(RandomSource random) => new MovingPeaksLandscape(this, random);
}
