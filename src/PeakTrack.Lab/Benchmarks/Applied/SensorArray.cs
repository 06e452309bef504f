using System.Numerics;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>The spatial spectrum of sensors half a wavelength apart (Van Trees, Optimum Array Processing, 2002).</summary>
internal sealed class SensorArray
{
    private readonly Spectrum _spectrum;

    /// <summary>The sums of the diagonals of C or C⁻¹, on which alone aᴴ Q a depends.</summary>
    private readonly Complex[] _diagonals;

    public SensorArray(Spectrum spectrum, int sensors, double noisePower, (double Bearing, double Power)[] sources)
    {
        _spectrum = spectrum;
        bool inverse = spectrum == Spectrum.Capon;
        int[] all = [.. Enumerable.Range(0, sensors)];
        Complex Sum(Func<int, Complex> term, int count) => all.Take(count).Aggregate(Complex.Zero, (sum, m) => sum + term(m));
        Complex[][] q =
            [.. all.Select(m => all.Select(n => (Complex)(m != n ? 0 : inverse ? 1 / noisePower : noisePower)).ToArray())];
        foreach ((double bearing, double power) in sources)
        {
            // A source adds p a aᴴ to C. By Sherman and Morrison, that adds −u uᴴ / (1/p + aᴴ u) to C⁻¹, with u = C⁻¹ a.
            Complex[] a = [.. all.Select(m => Complex.Pow(PhaseStep(bearing), m))];
            Complex[] u = inverse ? [.. q.Select(row => Sum(n => row[n] * a[n], sensors))] : a;
            double weight = inverse ? -1 / ((1 / power) + Sum(m => Complex.Conjugate(a[m]) * u[m], sensors).Real) : power;
            q = [.. q.Select((row, m) => row.Select((entry, n) => entry + (weight * u[m] * Complex.Conjugate(u[n]))).ToArray())];
        }

        _diagonals = [.. all.Select(lag => Sum(m => q[m][m + lag], sensors - lag))];
    }

    /// <param name="bearing">In degrees from broadside.</param>
    public double Power(double bearing)
    {
        Complex step = PhaseStep(bearing), offDiagonal = Complex.Zero;
        for (int lag = _diagonals.Length - 1; lag > 0; lag--)
        {
            offDiagonal = (offDiagonal + _diagonals[lag]) * step;
        }

        double form = _diagonals[0].Real + (2 * offDiagonal.Real);
        return _spectrum == Spectrum.Capon ? 1 / form : form / (_diagonals.Length * _diagonals.Length);
    }

    private static Complex PhaseStep(double bearing)
    {
        (double sin, double cos) = double.SinCosPi(double.SinPi(bearing / 180));
        return new Complex(cos, sin);
    }
}
