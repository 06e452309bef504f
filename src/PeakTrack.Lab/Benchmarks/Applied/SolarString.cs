using PeakTrack.Lab.Benchmarks;
using PeakTrack.Lab.Measures;

namespace PeakTrack.Lab;

/// <summary>
/// The power of eight solar modules in series against their current, while a shadow passes over them. The bypass diodes give
/// the curve several peaks, which drift, appear and vanish.
/// </summary>
public sealed record SolarString : AppliedBenchmark
{
    private const int Modules = 8;
    private const double DiffuseLight = 200, DirectLight = 800, ShadowWidth = 2.5, Celsius = 25;

    /// <inheritdoc/>
    public override string Name => "solar";

    /// <inheritdoc/>
    public override string Description => "Power peaks of a solar string under a moving shadow";

    internal override Variable Variable => new("current (A)", 0, 5.2);

    internal override string ValueName => "power (W)";

    /// <inheritdoc/>
    public override IReadOnlyList<Measure> CreateMeasures() => [.. base.CreateMeasures(), new TrackingEfficiency()];

    internal override Func<double, double> CurveAt(int step)
    {
        double shadow = -2 + (0.12 * step);
        SolarModule[] modules = [.. Enumerable.Range(1, Modules).Select(m =>
            new SolarModule(DiffuseLight + (DirectLight * (1 - Math.Exp(-Math.Pow((m - shadow) / ShadowWidth, 2)))), Celsius))];
        return current => current * SolarModule.VoltageInSeries(modules, current);
    }
}
