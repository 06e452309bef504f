namespace PeakTrack.Lab.Benchmarks;

/// <summary>
/// A Canadian Solar CS5P-220M with one bypass diode: the single-diode equation, with the dependence on light and temperature
/// of De Soto et al., Solar Energy 80 (2006).
/// </summary>
internal sealed class SolarModule
{
    private const double LightCurrent = 5.114, SaturationCurrent = 8.196e-10, SeriesResistance = 1.065, ShuntResistance = 381.68;
    private const double Ideality = 2.6373, CurrentPerKelvin = 0.004539, BandGap = 1.121, BandGapPerKelvin = -0.0002677;
    private const double ReferenceKelvin = 298.15, ReferenceIrradiance = 1000, Boltzmann = 8.617333e-5, BypassVoltage = -0.5;

    private readonly double _ideality, _offset, _slope, _sourceCurrent;

    /// <param name="irradiance">In W/m², above 0.</param>
    /// <param name="celsius">The cells' temperature.</param>
    public SolarModule(double irradiance, double celsius)
    {
        double kelvin = celsius + 273.15, warming = kelvin - ReferenceKelvin, light = irradiance / ReferenceIrradiance;
        double gap = BandGap * (1 + (BandGapPerKelvin * warming));
        double saturation = SaturationCurrent * Math.Pow(kelvin / ReferenceKelvin, 3)
            * Math.Exp((BandGap / (Boltzmann * ReferenceKelvin)) - (gap / (Boltzmann * kelvin)));
        _ideality = Ideality * kelvin / ReferenceKelvin;
        _slope = ShuntResistance / light / _ideality;
        _offset = Math.Log(saturation * _slope);
        _sourceCurrent = (light * (LightCurrent + (CurrentPerKelvin * warming))) + saturation;
    }

    public static double VoltageInSeries(ReadOnlySpan<SolarModule> modules, double current)
    {
        double sum = 0;
        foreach (SolarModule module in modules)
        {
            sum += module.Voltage(current);
        }

        return sum;
    }

    /// <summary>Solves e^y + y = z by Newton's method, a form of the diode equation that cannot overflow.</summary>
    private double Voltage(double current)
    {
        double z = _offset + (_slope * (_sourceCurrent - current));
        double y = z < 1 ? z : Math.Log(z);

        // Convergence is quadratic, so a step below 1e-8 leaves only rounding.
        for (double step = 1; y > -40 && Math.Abs(step) > 1e-8; y -= step)
        {
            double exponential = Math.Exp(y);
            step = (exponential + y - z) / (exponential + 1);
        }

        return Math.Max((_ideality * (y - _offset)) - (current * SeriesResistance), BypassVoltage);
    }
}
