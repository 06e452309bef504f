using PeakTrack.Algorithms;
using PeakTrack.Lab.Benchmarks;

namespace PeakTrack.Lab;

/// <summary>
/// The Generalized Moving Peaks Benchmark (Yazdani et al.): rotated, ill-conditioned and rugged peaks. The defaults are the
/// competition's instance F2 in the form of EDOLAB 2.00.
/// </summary>
public sealed record Gmpb : PeakBenchmark
{
    private const string CompetitionVersion = "EDOLAB 2.00";
    private const int CompetitionEnvironments = 100;

    private static readonly (int Peaks, int Period, int Dimension, double Shift)[] Instances =
    [
        (5, 5000, 5, 1), (10, 5000, 5, 1), (25, 5000, 5, 1), (50, 5000, 5, 1), (100, 5000, 5, 1), (10, 2500, 5, 1),
        (10, 1000, 5, 1), (10, 500, 5, 1), (10, 5000, 10, 1), (10, 5000, 20, 1), (10, 5000, 5, 2), (10, 5000, 5, 5),
    ];

    private readonly int? _peaks, _period, _dimension;
    private readonly double? _shift;

    /// <inheritdoc/>
    public override string Name => "gmpb";

    /// <inheritdoc/>
    public override string Description => "Generalized Moving Peaks Benchmark, competition instances F1 to F12 (Yazdani et al.)";

    /// <summary>
    /// The competition instance, from 1 to 12. It supplies the peaks, dimension, period and shift that are not set.
    /// </summary>
    public int Instance { get; init; } = 2;

    /// <summary>The number of peaks.</summary>
    public int Peaks { get => _peaks ?? Preset.Peaks; init => _peaks = value; }

    /// <summary>The number of variables.</summary>
    public int Dimension { get => _dimension ?? Preset.Dimension; init => _dimension = value; }

    /// <summary>The evaluations in each environment.</summary>
    public int Period { get => _period ?? Preset.Period; init => _period = value; }

    /// <summary>The distance that each peak moves at a change.</summary>
    public double Shift { get => _shift ?? Preset.Shift; init => _shift = value; }

    /// <summary>The number of environments.</summary>
    public int Environments { get; init; } = CompetitionEnvironments;

    /// <summary>Each variable ranges from minus this to plus this.</summary>
    public double Box { get; init; } = 50;

    /// <summary>The power to which a peak's widths enter: 1, or 2 in the early versions.</summary>
    public int WidthExponent { get; init; } = 1;

    /// <summary>The lowest τ, the depth of a peak's ripples.</summary>
    public double TauMin { get; init; } = 0.1;

    /// <summary>The highest τ.</summary>
    public double TauMax { get; init; } = 1;

    /// <summary>The standard deviation of a change of τ.</summary>
    public double TauSeverity { get; init; } = 0.2;

    /// <summary>The lowest η, a frequency of a peak's ripples.</summary>
    public double EtaMin { get; init; }

    /// <summary>The highest η.</summary>
    public double EtaMax { get; init; } = 50;

    /// <summary>The standard deviation of a change of η.</summary>
    public double EtaSeverity { get; init; } = 10;

    /// <inheritdoc/>
    public override string Version => (Box, WidthExponent, TauMin, TauMax, TauSeverity, EtaMin, EtaMax, EtaSeverity) switch
    {
        (50, 1, 0.1, 1, 0.2, 0, 50, 10) => CompetitionVersion,
        (100, 1, 0.1, 1, 0.2, 0, 50, 10) => "EDOLAB of December 2023",
        (100, 2, -1, 1, 0.2, -20, 20, 2) => "EDOLAB 1.00",
        (50, 2, 0, 0.4, 0.05, 10, 25, 2) => "original of 2020",
        _ => "custom",
    };

    /// <inheritdoc/>
    public override string? WhyNotComparable => base.WhyNotComparable
        ?? ((Peaks, Period, Dimension, Shift) != Preset || Environments != CompetitionEnvironments
            ? $"the options alter instance F{Instance}"
            : Version != CompetitionVersion ? $"the competition's results are for version {CompetitionVersion}" : null);

    private (int Peaks, int Period, int Dimension, double Shift) Preset => Instances[Math.Clamp(Instance, 1, Instances.Length) - 1];

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        Setting.FreeText("instance", "Competition instance; gives the next four their defaults", $"F{Text.Of(Instance)}", "F1 to F12",
            v => this with { Instance = ProblemNumber.Parse("instance", v, "F", Instances.Length, "F1 to F12") }),
        Setting.Whole("peaks", "Number of peaks", Peaks, 1, 1000, v => this with { Peaks = v }),
        Setting.Whole("dim", "Number of variables", Dimension, 1, 100, v => this with { Dimension = v }),
        Setting.Whole("period", "Evaluations between changes", Period, 1, 1_000_000_000, v => this with { Period = v }),
        Setting.Number("shift", "Distance that a peak moves at a change", Shift, 0, 100, v => this with { Shift = v }),
        Setting.Whole("environments", "Number of environments", Environments, 1, 1_000_000, v => this with { Environments = v }),
        Setting.Number("box", "Each variable ranges from minus this to plus this", Box, 1, 10_000, v => this with { Box = v }),
        Setting.Whole("width-exponent", "Power of the widths", WidthExponent, 1, 2, v => this with { WidthExponent = v }),
        Setting.Number("tau-min", "Lowest depth of the ripples", TauMin, -5, 5, v => this with { TauMin = v }),
        Setting.Number("tau-max", "Highest depth of the ripples", TauMax, -5, 5, v => this with { TauMax = v }),
        Setting.Number("tau-severity", "Deviation of a change of depth", TauSeverity, 0, 5, v => this with { TauSeverity = v }),
        Setting.Number("eta-min", "Lowest frequency of the ripples", EtaMin, -1000, 1000, v => this with { EtaMin = v }),
        Setting.Number("eta-max", "Highest frequency of the ripples", EtaMax, -1000, 1000, v => this with { EtaMax = v }),
        Setting.Number("eta-severity", "Deviation of a change of frequency", EtaSeverity, 0, 1000,
            v => this with { EtaSeverity = v }),
        .. base.GetSettings(),
    ];

    /// <inheritdoc/>
    public override void Validate()
    {
        Require.InRange(Instance, 1, Instances.Length, "Option 'instance'");
        base.Validate();
        foreach ((string name, double low, double high) in new[] { ("tau", TauMin, TauMax), ("eta", EtaMin, EtaMax) })
        {
            if (low > high)
            {
                throw new InputException(
                    $"Option '{name}-min' must be at most '{name}-max', {Text.Of(high)}, but is {Text.Of(low)}.");
            }
        }
    }

    /// <inheritdoc/>
    public override Landscape CreateLandscape(RandomSource random) => new GmpbLandscape(this, random);
}
