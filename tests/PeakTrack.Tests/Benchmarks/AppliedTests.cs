using PeakTrack.Algorithms;
using PeakTrack.Lab;
using PeakTrack.Lab.Benchmarks;
using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Tests;

public class AppliedTests
{
    [Theory]
    [InlineData(new[] { 1000 }, 25, 59.401, new[] { 46.903, 219.964 })]
    [InlineData(new[] { 1000 }, 55, 52.130, new[] { 39.614, 187.868 })]
    [InlineData(new[] { 400 }, 25, 56.987, new[] { 47.278, 89.204 })]
    [InlineData(new[] { 1000, 1000, 500, 500 }, 25, 233.952, new[] { 92.869, 435.240, 200.903, 487.899 })]
    [InlineData(new[] { 1000, 800, 600, 300 }, 25, 232.499,
        new[] { 45.499, 212.937, 95.893, 370.422, 149.994, 440.665, 210.502, 311.887 })]
    public void Strings_have_their_check_values(int[] irradiances, double celsius, double openCircuit, double[] voltsAndWatts)
    {
        SolarModule[] modules = [.. irradiances.Select(irradiance => new SolarModule(irradiance, celsius))];
        double[] peaks = [.. LocalMaxima.Find(current => current * SolarModule.VoltageInSeries(modules, current), new(0, 5.2), 2000)
            .OrderByDescending(peak => peak.Point).SelectMany(peak => new[] { peak.Value / peak.Point, peak.Value })];

        Assert.Equal(openCircuit, SolarModule.VoltageInSeries(modules, 0), 0.0005);
        Assert.Equal(voltsAndWatts, peaks.Select(value => Math.Round(value, 3)));
    }

    [Fact]
    public void The_shadow_gives_its_check_values()
    {
        (int, double, double)[] expected =
            [(2, 1589.977, 4.0143), (3, 1333.634, 3.8206), (5, 1083.786, 3.6036), (6, 845.072, 3.3648), (7, 659.961, 2.5875)];
        Landscape landscape = new SolarString().CreateLandscape(new RandomSource(1));
        for (int step = 0; step <= 40; step++, landscape.Change())
        {
            Peak top = landscape.GetPeaks().MaxBy(peak => peak.Value)!;
            if (step % 10 == 0)
            {
                Assert.Equal(expected[step / 10],
                    (landscape.GetPeaks().Count, Math.Round(landscape.OptimumValue, 3), Math.Round(top.Point[0], 4)));
            }
        }
    }

    [Theory]
    [InlineData(Spectrum.Capon, new[] { 5.0, 2.0084, -40.0, 1.0084, 35.0, 0.5084 })]
    [InlineData(Spectrum.Bartlett, new[] { 5.0, 2.0160, -40.1, 1.0255, 34.9, 0.5153, 19.0, 0.1335 })]
    public void Spectra_have_their_check_values(Spectrum spectrum, double[] bearingsAndPowers)
    {
        Landscape landscape = new Bearings { Spectrum = spectrum }.CreateLandscape(new RandomSource(1));
        double[] interior = [.. landscape.GetPeaks().OrderByDescending(peak => peak.Value)
            .Select(peak => Math.Round(peak.Point[0], 1)).Where(bearing => Math.Abs(bearing) < 90)];

        Assert.Equal(9, interior.Length);
        Assert.Equal(bearingsAndPowers,
            interior.SelectMany(x => new[] { x, Math.Round(landscape.Evaluate([x]), 4) }).Take(bearingsAndPowers.Length));
    }

    [Fact]
    public void A_true_peak_keeps_its_id_while_it_moves()
    {
        Landscape landscape = new Bearings().CreateLandscape(new RandomSource(1));
        int id = landscape.GetPeaks().MaxBy(peak => peak.Value)!.Id;
        for (int step = 0; step < 99; step++)
        {
            landscape.Change();
        }

        Assert.Equal(5 + (0.4 * 99), landscape.GetPeaks().Single(peak => peak.Id == id).Point[0], 0.3);
    }
}
