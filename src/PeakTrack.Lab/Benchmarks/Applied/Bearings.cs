using PeakTrack.Lab.Benchmarks;

namespace PeakTrack.Lab;

/// <summary>How an array's covariance C becomes power against bearing, with a the steering vector of M sensors.</summary>
public enum Spectrum
{
    /// <summary>aᴴ C a / M²: wide peaks, with side lobes.</summary>
    Bartlett,

    /// <summary>1 / (aᴴ C⁻¹ a): narrow peaks on an almost flat floor.</summary>
    Capon,
}

/// <summary>The spectrum that a line of twelve sensors sees of three moving sources. One swings, and the other two cross.</summary>
public sealed record Bearings : AppliedBenchmark
{
    private const int Sensors = 12;
    private const double NoisePower = 0.1;

    /// <inheritdoc/>
    public override string Name => "bearings";

    /// <inheritdoc/>
    public override string Description => "Bearings of three moving sources, seen by a line of sensors";

    /// <summary>The spectrum's formula.</summary>
    public Spectrum Spectrum { get; init; } = Spectrum.Bartlett;

    internal override Variable Variable => new("bearing (deg)", -90, 90);

    internal override string ValueName => "power";

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
        [Setting.Choice("spectrum", "Formula of the spectrum", Spectrum, v => this with { Spectrum = v }), .. base.GetSettings()];

    internal override Func<double, double> CurveAt(int step) => new SensorArray(
        Spectrum, Sensors, NoisePower,
        [(-40 + (15 * double.SinPi(step / 50.0)), 1), (5 + (0.4 * step), 2), (35 - (0.3 * step), 0.5)]).Power;
}
