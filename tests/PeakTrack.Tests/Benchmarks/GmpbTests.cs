using System.Text.Json;
using CsCheck;
using PeakTrack.Algorithms;
using PeakTrack.Lab;
using PeakTrack.Lab.Benchmarks;
using PeakTrack.Lab.Landscapes;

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
            RuggedField field = new(peaks);
            Assert.All(reference.GetProperty("samples").EnumerateArray(), sample =>
                Assert.Equal(sample.GetProperty("value").GetDouble(), field.Evaluate(sample.GetProperty("x").Numbers()), 1e-9));
        }
    }

    [Theory]
    [InlineData(1, 44)]
    [InlineData(2, 38)]
    public void Without_ripples_a_peak_is_a_cone_with_the_root_of_its_weight_as_slope(int widthExponent, double expected) =>
        Assert.Equal(expected,
            new RuggedField([new([1], 50, [4], 0, [1, 2, 3, 4], [[1]]) { WidthExponent = widthExponent }]).Evaluate([4]));

    [Fact]
    public void Bounds_hold_and_pruning_changes_no_bit_even_under_drift_and_extreme_options() =>
        Gen.Select(Gen.Int[1, 30], Gen.Int[1, 20], Gen.Long).Check(input =>
        {
            var (count, dimension, seed) = input;
            RandomSource random = new(seed);
            double OneOf(params double[] choices) => choices[random.Index(choices.Length)];
            double box = OneOf(1, 50, 10_000), tau = OneOf(0, 1, 5), eta = OneOf(0, 50, 1000);
            double[] Draw(int length, double low, double high) =>
                [.. Enumerable.Range(0, length).Select(_ => random.Uniform(low, high))];
            GmpbPeak[] Peaks() => [.. Enumerable.Range(0, count).Select(i => new GmpbPeak(
                Draw(dimension, -box, box), random.Uniform(30, 70), Draw(dimension, 1, 12), random.Uniform(-tau, tau),
                Draw(4, -eta, eta),
                Matrices.Orthogonal(dimension, random.Uniform)) { WidthExponent = 1 + (i % 2) })];
            GmpbPeak[] from = Peaks(), to = Peaks();
            (RuggedField field, PeakBounds bounds) = (new(from, to), new(from, to));
            RuggedPeak[] each = [.. from.Zip(to, (a, b) => new RuggedPeak(a, b))];
            for (double progress = 0; progress <= 1; progress += 0.007)
            {
                field.Drift(progress);
                bounds.Drift(progress);
                double reach = box * Math.Pow(10, -random.Index(4) * random.Index(4));
                double[] x =
                    [.. from[0].Centre.Zip(to[0].Centre, (a, b) => a + (progress * (b - a)) + random.Uniform(-reach, reach))];
                double[] values = [.. each.Select(peak => peak.Evaluate(x, progress))];

                Assert.DoesNotContain(values.Zip(bounds.At(x).ToArray()), pair => !(pair.First <= pair.Second));
                Assert.Equal(values.Max(), field.Evaluate(x));
            }
        }, cases: 200);

    [Fact]
    public void Peaks_move_by_the_shift_and_the_highest_centre_is_the_optimum()
    {
        Landscape landscape = new Gmpb { Shift = 0.001 }.CreateLandscape(new RandomSource(1));
        for (int i = 0; i < 20; i++)
        {
            IReadOnlyList<Peak> before = landscape.GetPeaks();
            landscape.Change();
            IReadOnlyList<Peak> after = landscape.GetPeaks();
            Assert.All(before.Zip(after), pair =>
                Assert.Equal(0.001, Geometry.Distance([.. pair.First.Point], [.. pair.Second.Point]), 1e-12));
            Assert.All(after, peak => Assert.InRange(peak.Value, 30, 70));
            Assert.Equal(landscape.OptimumValue, landscape.Evaluate([.. after.MaxBy(peak => peak.Value)!.Point]));
        }
    }

    [Fact]
    public void Options_override_the_instance_in_any_order_and_results_say_so()
    {
        Gmpb first = new Gmpb().With("peaks", "3").With("instance", "f10");
        Gmpb second = new Gmpb().With("instance", "10").With("peaks", "3");

        Assert.Equal(first, second);
        Assert.Equal((3, 20), (first.Peaks, first.Dimension));
        Assert.Equal("the options alter instance F10", first.WhyNotComparable);
        Assert.Null(new Gmpb { Instance = 7, Period = 1000 }.WhyNotComparable);
        Assert.Equal(["EDOLAB 2.00", "EDOLAB of December 2023", "custom"],
            new[] { 50, 100, 70 }.Select(box => new Gmpb { Box = box }.Version));
    }
}
