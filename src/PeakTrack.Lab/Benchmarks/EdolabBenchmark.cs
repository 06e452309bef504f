namespace PeakTrack.Lab;

/// <summary>The options that <see cref="Gdbg"/> and <see cref="FreePeaks"/> share, with EDOLAB's defaults.</summary>
public abstract record EdolabBenchmark : PeakBenchmark
{
    private protected EdolabBenchmark()
    {
    }

    /// <inheritdoc/>
    public override string Version => "EDOLAB 2.10";

    /// <summary>The number of peaks.</summary>
    public int Peaks { get; init; } = 10;

    /// <summary>The number of variables.</summary>
    public int Dimension { get; init; } = 5;

    /// <summary>The evaluations in each environment.</summary>
    public int Period { get; init; } = 5000;

    /// <summary>The number of environments.</summary>
    public int Environments { get; init; } = 100;

    /// <summary>The distance that each peak moves at a change. In Free Peaks, the standard deviation of that distance.</summary>
    public double Shift { get; init; } = 1;

    /// <summary>The standard deviation of a change of height.</summary>
    public double HeightSeverity { get; init; } = 7;

    private protected abstract string MeaningOfShift { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        Setting.Whole("peaks", "Number of peaks", Peaks, 1, 1000, v => this with { Peaks = v }),
        Setting.Whole("dim", "Number of variables", Dimension, 1, 100, v => this with { Dimension = v }),
        Setting.Whole("period", "Evaluations between changes", Period, 1, 1_000_000_000, v => this with { Period = v }),
        Setting.Whole("environments", "Number of environments", Environments, 1, 1_000_000, v => this with { Environments = v }),
        Setting.Number("shift", MeaningOfShift, Shift, 0, 100, v => this with { Shift = v }),
        Setting.Number("height-severity", "Deviation of a change of height", HeightSeverity, 0, 100,
            v => this with { HeightSeverity = v }),
        .. base.GetSettings(),
    ];
}
