using System.Text.Json;
using CsCheck;
using PeakTrack.Algorithms;
using PeakTrack.Lab;
using PeakTrack.Lab.Benchmarks;

namespace PeakTrack.Tests;

public class MovingPeaksTests
{
    [Fact]
    public void Values_optimum_and_visible_peaks_match_DEAP()
    {
        JsonElement[] cases = [.. Repository.ReferenceJson("mpb-values.json").EnumerateArray()];
        Assert.NotEmpty(cases);
        foreach (JsonElement reference in cases)
        {
            MovingPeak[] peaks = [.. reference.GetProperty("peaks").EnumerateArray().Select(peak => new MovingPeak(
                0, peak.GetProperty("center").Numbers(), [], peak.GetProperty("height").GetDouble(),
                peak.GetProperty("width").GetDouble()))];
            PeakField field = new(Enum.Parse<PeakShape>(reference.GetProperty("shape").GetString()!, true), peaks[0].Centre.Length);
            field.Load(peaks);

            Assert.Equal(reference.GetProperty("optimum").GetDouble(), field.Highest);
            Assert.Equal(reference.GetProperty("visiblePeaks").GetInt32(),
                peaks.Count(peak => field.Evaluate(peak.Centre) <= peak.Height));
            Assert.All(reference.GetProperty("samples").EnumerateArray(), sample =>
                Assert.Equal(sample.GetProperty("value").GetDouble(), field.Evaluate(sample.GetProperty("x").Numbers()), 1e-11));
        }
    }

    [Fact]
    public void Vector_lanes_give_the_bits_of_the_scalar_formula() =>
        Gen.Select(Gen.Int[1, 20], Gen.Int[1, 9], Gen.Enum<PeakShape>(), Gen.Long).Check(input =>
        {
            var (count, dimension, shape, seed) = input;
            RandomSource random = new(seed);
            double[] Point() => [.. Enumerable.Range(0, dimension).Select(_ => random.Uniform(0, 100))];
            MovingPeak[] peaks = [.. Enumerable.Range(0, count)
                .Select(i => new MovingPeak(i, Point(), [], random.Uniform(30, 70), random.Uniform(1, 12))
                {
                    Axes = [.. Enumerable.Range(0, dimension).Select(_ => Point())],
                })];
            PeakField field = new(shape, dimension);
            field.Load(peaks);
            double[] x = Point();

            Assert.Equal(
                peaks.Max(p => shape switch
                {
                    PeakShape.Cone => p.Height - (p.Width * Geometry.Distance(x, p.Centre)),
                    PeakShape.Lorentzian => p.Height / (1 + (p.Width * Geometry.SquaredDistance(x, p.Centre))),
                    _ => p.Height - (p.Width * Math.Sqrt(p.Axes
                        .Select(axis => Geometry.Dot(axis, [.. x.Zip(p.Centre, (a, b) => a - b)])).Sum(along => along * along))),
                }),
                field.Evaluate(x));
        }, cases: 200);

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(1)]
    public void Peaks_move_by_exactly_the_shift_and_correlation_straightens_their_paths(double correlation)
    {
        Landscape landscape = new MovingPeaks { Shift = 0.01, Correlation = correlation }.CreateLandscape(new RandomSource(1));
        IReadOnlyList<Peak> start = landscape.GetPeaks(), before = start;
        for (int i = 0; i < 25; i++)
        {
            landscape.Change();
            IReadOnlyList<Peak> after = landscape.GetPeaks();
            Assert.All(before.Zip(after), pair => Assert.Equal(0.01, Distance(pair), 1e-12));
            Assert.All(after, peak => Assert.InRange(peak.Value, 30, 70));
            before = after;
        }

        (double low, double high) = correlation switch { 0 => (3.5, 6.5), 1 => (24.999, 25.001), _ => (8, 16) };
        Assert.InRange(start.Zip(before).Average(Distance) / 0.01, low, high);
    }

    [Fact]
    public void A_peak_on_a_straight_path_bounces_between_the_walls()
    {
        Landscape landscape = new MovingPeaks { Peaks = 1, Dimension = 1, Shift = 10, Correlation = 1 }.CreateLandscape(
            new RandomSource(1));
        List<double> path = [];
        for (int i = 0; i <= 20; i++, landscape.Change())
        {
            path.Add(landscape.GetPeaks()[0].Point[0]);
        }

        Assert.Equal(path[0], path[20], 1e-9);
        Assert.True(path.Min() is >= 0 and < 10 && path.Max() is > 90 and <= 100);
    }

    [Fact]
    public void A_fluctuating_number_of_peaks_stays_within_its_limits()
    {
        Landscape landscape = new MovingPeaks { Peaks = 3, Fluctuation = 2 }.CreateLandscape(new RandomSource(1));
        SortedSet<int> counts = [];
        for (int i = 0; i < 200; i++, landscape.Change())
        {
            counts.Add(landscape.GetPeaks().Count);
        }

        Assert.Equal([1, 2, 3, 4, 5, 6], counts);
    }

    [Fact]
    public void Elliptic_peaks_take_the_paths_of_the_cones_and_fall_unevenly()
    {
        MovingPeaks options = new() { Peaks = 1, Dimension = 2 };
        Landscape round = options.CreateLandscape(new RandomSource(1));
        Landscape elliptic = (options with { Shape = PeakShape.Elliptic, Jitter = 0.5 }).CreateLandscape(new RandomSource(1));
        round.Change();
        elliptic.Change();
        IReadOnlyList<double> top = round.GetPeaks()[0].Point;
        double[] falls = [.. Enumerable.Range(0, 100)
            .Select(i => elliptic.OptimumValue - elliptic.Evaluate([top[0] + Math.Cos(i), top[1] + Math.Sin(i)]))];

        Assert.Equal(round.OptimumValue, elliptic.Evaluate([.. top]));
        Assert.InRange(falls.Max() / falls.Min(), 1.01, 7);
    }

    private static double Distance((Peak A, Peak B) pair) => Geometry.Distance([.. pair.A.Point], [.. pair.B.Point]);
}
