using System.Text.Json;
using CsCheck;
using PeakTrack.Algorithms;
using PeakTrack.Lab;
using PeakTrack.Lab.Benchmarks;
using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Tests;

/// <summary>GDBG and Free Peaks.</summary>
public class EdolabSuiteTests
{
    [Fact]
    public void Gdbg_matches_EDOLAB() => ForEachReference("gdbg-values.json", (reference, peaks, summits) =>
    {
        double[][] rotation = [.. reference.GetProperty("rotationRows").EnumerateArray().Select(row => row.Numbers())];
        GdbgFunction function = new(rotation, peaks.Length);
        int[] bases = [.. peaks.Select(peak => IndexOf(Enum.Parse<BaseFunction>(peak.GetProperty("base").GetString()!, true)))];

        AssertSamples(reference, x => function.Evaluate(x, summits, bases), 1e-7);
    });

    [Fact]
    public void Free_peaks_and_cells_match_EDOLAB() => ForEachReference("free-peaks-values.json", (reference, peaks, summits) =>
    {
        FreePeaksFunction function = new(reference.GetProperty("dimension").GetInt32(), peaks.Length);
        int[] shapes = [.. peaks.Select(peak => peak.GetProperty("shape").GetInt32())];

        AssertSamples(reference, x => function.Evaluate(x, summits, shapes), 1e-9);
        Assert.All(peaks, (peak, i) => Assert.All(function.Cells[i], (side, j) =>
        {
            Assert.Equal(peak.GetProperty("lower")[j].GetDouble(), side.Low, 1e-12);
            Assert.Equal(peak.GetProperty("upper")[j].GetDouble(), side.High, 1e-12);
        }));
    });

    [Fact]
    public void Gdbg_blends_a_sphere_and_a_Rastrigin() => Assert.Equal(
        54.839333,
        new GdbgFunction(Matrices.Identity(2), 2).Evaluate(
            [1, 2], [new([0, 0], 60), new([10, 10], 40)], [IndexOf(BaseFunction.Sphere), IndexOf(BaseFunction.Rastrigin)]),
        1e-6);

    [Theory]
    [InlineData(1, 58.658359, 54.633437, 46.583592)]
    [InlineData(3, 51.027907, 42.055815, 31.627752)]
    [InlineData(5, 59.970000, 59.520000, 57.000000)]
    [InlineData(6, 60.000000, 60.000000, 59.999980)]
    [InlineData(7, 58.670687, 47.408565, 40.278941)]
    [InlineData(8, 44.350764, 37.718104, 40.448365)]
    public void A_free_peak_falls_by_its_shape(int shape, double at10, double at40, double at100) =>
        Assert.All([(10, at10), (40, at40), (100, at100)], ((int Distance, double Value) check) =>
            Assert.Equal(check.Value, new FreePeaksFunction(5, 1).ValueAt(check.Distance, shape, 60), 1e-6));

    [Theory]
    [InlineData("gdbg", 30, 70)]
    [InlineData("free-peaks", 0, 100)]
    public void Each_centre_has_its_height_and_nothing_exceeds_the_optimum(string name, double low, double high) =>
        Gen.Select(Gen.Int[1, 30], Gen.Int[1, 12], Gen.Long).Check(input =>
        {
            var (peaks, dimension, seed) = input;
            RandomSource random = new(seed);
            double[] strengths = [0, 1, 7, 100];
            (double shift, double severity) = (strengths[random.Index(4)], strengths[random.Index(4)]);
            var suite = (EdolabBenchmark)Catalog.BuiltIn.FindBenchmark(name);
            Landscape landscape = (suite with { Peaks = peaks, Dimension = dimension, Shift = shift, HeightSeverity = severity })
                .CreateLandscape(random);
            for (int i = 0; i < 20; i++, landscape.Change())
            {
                Assert.Equal(landscape.GetPeaks().Max(peak => peak.Value), landscape.OptimumValue);
                foreach (Peak peak in landscape.GetPeaks())
                {
                    double reach = Math.Pow(10, 2 - random.Index(12));
                    double[] near = [.. peak.Point.Select(x => x + (reach * random.Normal()))];
                    landscape.Space.CheckPoint(peak.Point, "A centre");
                    Assert.InRange(peak.Value, low, high);
                    Assert.Equal(peak.Value, landscape.Evaluate([.. peak.Point]), 1e-9);
                    Assert.True(landscape.Evaluate(near) <= landscape.OptimumValue);
                }
            }
        });

    [Fact]
    public void A_change_of_Gdbg_moves_each_peak_by_the_shift_and_draws_its_base_anew()
    {
        GdbgLandscape landscape = new(new Gdbg { Peaks = 500, Shift = 1e-4 }, new RandomSource(1));
        (IReadOnlyList<Peak> before, int[] bases) = (landscape.GetPeaks(), landscape.Bases);
        landscape.Change();

        Assert.All(Moves(before, landscape.GetPeaks()), move => Assert.Equal(1e-4, Geometry.Length(move), 1e-12));
        Assert.InRange(bases.Zip(landscape.Bases).Count(pair => pair.First == pair.Second), 75, 125);
        Assert.Equal([0, 1, 2, 3, 4], landscape.Bases.Distinct().Order());
    }

    [Fact]
    public void Gdbg_rotates_one_or_two_planes_of_five_variables_and_never_the_last()
    {
        RandomSource random = new(1);
        double[][][] rotations = [.. Enumerable.Range(0, 600).Select(_ => GdbgLandscape.DrawRotation(5, random))];
        int[] turned = [.. rotations.Select(rotation => rotation.Where((row, i) => row[i] != 1).Count())];

        Assert.All(rotations, rotation => Assert.Equal([0, 0, 0, 0, 1], rotation[4]));
        Assert.Equal([2, 4], turned.Distinct().Order());
        Assert.InRange(turned.Count(axes => axes == 2), 370, 430);
        Assert.NotEqual(0, GdbgLandscape.DrawRotation(2, random)[0][1]);
    }

    [Fact]
    public void Free_peaks_travel_in_straight_lines_at_one_speed_that_differs_between_runs()
    {
        double[] speeds = [.. Enumerable.Range(1, 200).Select(seed =>
        {
            Landscape landscape = new FreePeaks { Shift = 1e-6 }.CreateLandscape(new RandomSource(seed));
            double[][] Step()
            {
                IReadOnlyList<Peak> before = landscape.GetPeaks();
                landscape.Change();
                return Moves(before, landscape.GetPeaks());
            }

            double[][] first = Step(), second = Step();
            Assert.All(first, (move, i) => Assert.Equal(0, Geometry.Distance(move, second[i]), 1e-12));
            Assert.All(first, move => Assert.Equal(Geometry.Length(first[0]), Geometry.Length(move), 1e-12));
            return Geometry.Length(first[0]) / 1e-6;
        })];

        Assert.Equal(Math.Sqrt(2 / Math.PI), speeds.Average(), 0.1);
        Assert.Equal(1, speeds.Average(speed => speed * speed), 0.2);
    }

    [Theory]
    [InlineData(15, 15)]
    [InlineData(22.5, 18)]
    [InlineData(7.5, 12)]
    public void A_wall_sends_a_free_peak_back_into_its_cell(double coordinate, double expected) =>
        Assert.Equal(expected, FreePeaksLandscape.Confine(coordinate, new Interval(10, 20)), 1e-12);

    private static int IndexOf(BaseFunction function) => Array.FindIndex(GdbgFunction.Bases, one => one.Function == function);

    private static double[][] Moves(IReadOnlyList<Peak> before, IReadOnlyList<Peak> after) =>
        [.. before.Zip(after, (from, to) => to.Point.Zip(from.Point, (a, b) => a - b).ToArray())];

    private static void ForEachReference(string file, Action<JsonElement, JsonElement[], Summit[]> check)
    {
        JsonElement[] cases = [.. Repository.ReferenceJson(file).EnumerateArray()];
        Assert.NotEmpty(cases);
        foreach (JsonElement reference in cases)
        {
            JsonElement[] peaks = [.. reference.GetProperty("peaks").EnumerateArray()];
            Summit[] summits = Array.ConvertAll(
                peaks, peak => new Summit(peak.GetProperty("center").Numbers(), peak.GetProperty("height").GetDouble()));
            Assert.Equal(reference.GetProperty("optimumValue").GetDouble(), Summit.Highest(summits));
            check(reference, peaks, summits);
        }
    }

    private static void AssertSamples(JsonElement reference, Func<double[], double> function, double tolerance) =>
        Assert.All(reference.GetProperty("samples").EnumerateArray(), sample =>
            Assert.Equal(sample.GetProperty("value").GetDouble(), function(sample.GetProperty("x").Numbers()), tolerance));
}
