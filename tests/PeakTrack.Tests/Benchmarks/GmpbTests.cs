using System.Text.Json;
using CsCheck;
using PeakTrack.Algorithms;
using PeakTrack.Lab;

namespace PeakTrack.Tests;

public class GmpbTests
{
    [Fact]
    public void Values_match_EDOLAB()
    {
        JsonElement[] cases = [.. Repository.ReferenceJson("gmpb-values.json").EnumerateArray()];
        Assert.NotEmpty(cases);
        foreach (JsonElement reference in cases)
        {
            GmpbPeak[] peaks = [.. reference.GetProperty("peaks").EnumerateArray().Select(peak => new GmpbPeak(
                peak.GetProperty("center").Numbers(), peak.GetProperty("height").GetDouble(), peak.GetProperty("widths").Numbers(),
                peak.GetProperty("tau").GetDouble(), peak.GetProperty("eta").Numbers(),
                [.. peak.GetProperty("rotationRows").EnumerateArray().Select(row => row.Numbers())]))];
            RuggedField field = new(peaks, null, 1);
            Assert.All(reference.GetProperty("samples").EnumerateArray(), sample =>
                Assert.Equal(sample.GetProperty("value").GetDouble(), field.Evaluate(sample.GetProperty("x").Numbers()), 1e-9));
        }
    }

    [Theory]
    [InlineData(1, 44)]
    [InlineData(2, 38)]
    public void Without_ripples_a_peak_is_a_cone_with_the_root_of_its_weight_as_slope(int widthExponent, double expected) =>
        Assert.Equal(expected, new RuggedField([new([1], 50, [4], 0, [1, 2, 3, 4], [[1]])], null, widthExponent).Evaluate([4]));

    [Fact]
    public void Pruning_changes_no_bit_even_under_drift() =>
        Gen.Select(Gen.Int[1, 30], Gen.Int[1, 9], Gen.Int[1, 2], Gen.Long).Check(input =>
        {
            var (count, dimension, exponent, seed) = input;
            RandomSource random = new(seed);
            double[] Draw(int length, double low, double high) => [.. Enumerable.Range(0, length).Select(_ => random.Uniform(low, high))];
            GmpbPeak[] Peaks() => [.. Enumerable.Range(0, count).Select(_ => new GmpbPeak(
                Draw(dimension, -20, 20), random.Uniform(30, 70), Draw(dimension, 1, 12), random.Uniform(-1, 1), Draw(4, -50, 50),
                Matrices.Orthogonal(dimension, random.Uniform)))];
            GmpbPeak[] from = Peaks(), to = Peaks();
            RuggedField field = new(from, to, exponent);
            RuggedPeak[] each = [.. from.Zip(to, (a, b) => new RuggedPeak(a, b, exponent))];
            for (int step = 0; step <= 100; step++)
            {
                double[] x = Draw(dimension, -20, 20);
                field.Drift(step / 100.0);
                Assert.Equal(each.Max(peak => peak.Raise(double.NegativeInfinity, x, step / 100.0)), field.Evaluate(x));
            }
        }, cases: 100);

    [Fact]
    public void Peaks_move_by_the_shift_and_the_highest_centre_is_the_optimum()
    {
        Landscape landscape = new Gmpb { Shift = 0.001 }.CreateLandscape(new RandomSource(1));
        for (int i = 0; i < 20; i++)
        {
            IReadOnlyList<Peak> before = landscape.GetPeaks();
            landscape.Change();
            IReadOnlyList<Peak> after = landscape.GetPeaks();
            Assert.All(before.Zip(after), pair => Assert.Equal(0.001, Geometry.Distance([.. pair.First.Point], [.. pair.Second.Point]), 1e-12));
            Assert.All(after, peak => Assert.InRange(peak.Value, 30, 70));
            Assert.Equal(landscape.OptimumValue, landscape.Evaluate([.. after.MaxBy(peak => peak.Value)!.Point]));
        }
    }

    [Fact]
    public void Options_override_the_instance_in_any_order_and_results_say_so()
    {
        Gmpb first = new Gmpb().With("peaks", "3").With("instance", "f10"), second = new Gmpb().With("instance", "10").With("peaks", "3");

        Assert.Equal(first, second);
        Assert.Equal((3, 20), (first.Peaks, first.Dimension));
        Assert.Equal("the options alter instance F10", first.WhyNotComparable);
        Assert.Null(new Gmpb { Instance = 7, Period = 1000 }.WhyNotComparable);
        Assert.Equal(["EDOLAB 2.00", "EDOLAB of December 2023", "custom"], new[] { 50, 100, 70 }.Select(box => new Gmpb { Box = box }.Version));
    }
}
