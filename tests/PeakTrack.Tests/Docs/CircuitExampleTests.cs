using System.Numerics;
using System.Text.Json;

namespace PeakTrack.Tests;

/// <summary>The designs that ngspice's example gives are checked against the equations of a transmission line.</summary>
public class CircuitExampleTests
{
    [Fact]
    public void The_antenna_gets_two_different_good_matches_that_hold_back_the_harmonic()
    {
        Repository.Program("ngspice");

        JsonElement result =
            Tool.Run("run --json --workers 2", Repository.PathOf("examples/antenna_match.toml")).AssertDone().Json;

        Assert.Equal(0, result.GetProperty("failures").GetInt32());
        List<double> goodDistances = [];
        foreach (JsonElement optimum in result.GetProperty("optima").EnumerateArray())
        {
            double[] design = optimum.Coordinates();
            double percent = 100 * Enumerable.Range(0, 5).Average(step => Reflected(design, 424e6 + (step * 5e6)));
            Assert.Equal(percent, optimum.GetProperty("value").GetDouble(), tolerance: 1e-3);
            Assert.InRange(1 - Reflected(design, 868e6), 0, 0.01001);
            if (percent < 2)
            {
                goodDistances.Add(design[0]);
            }
        }

        // A stub can match a load at two places in each half wavelength.
        Assert.Contains(goodDistances, distance => distance < 50);
        Assert.Contains(goodDistances, distance => distance > 150);
    }

    /// <summary>The share of the power that comes back. The cable has no losses, so the rest reaches the antenna.</summary>
    private static double Reflected(double[] design, double hertz)
    {
        double omega = 2 * Math.PI * hertz, perMillimetre = omega / (0.66 * 299.79e9);
        Complex antenna = new Complex(15, omega * 3.7e-9) / 50;
        Complex line = new(0, Math.Tan(perMillimetre * design[0])), stub = new(0, Math.Tan(perMillimetre * design[1]));
        Complex admittance = ((1 + (antenna * line)) / (antenna + line)) + stub;
        return Math.Pow(((1 - admittance) / (1 + admittance)).Magnitude, 2);
    }
}
