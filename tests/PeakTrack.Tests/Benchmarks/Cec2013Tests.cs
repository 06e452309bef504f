using System.Text.Json;
using PeakTrack.Algorithms;
using PeakTrack.Lab;
using PeakTrack.Lab.Benchmarks;
using PeakTrack.Lab.Landscapes;
using PeakTrack.Lab.Measures;

namespace PeakTrack.Tests;

public class Cec2013Tests
{
    public static TheoryData<int> Problems => [.. Enumerable.Range(1, 20)];

    [Theory]
    [MemberData(nameof(Problems))]
    public void Values_match_the_official_code(int problem)
    {
        JsonElement reference = Repository.ReferenceJson("cec2013-values.json")[problem - 1];
        Cec2013 benchmark = new() { Problem = problem, Data = Repository.Reference("cec2013-data") };
        Landscape landscape = benchmark.CreateLandscape(new RandomSource(1));

        Assert.Null(benchmark.WhyNotComparable);
        Assert.Equal(reference.GetProperty("dimension").GetInt32(), landscape.Space.Dimension);
        Assert.All(reference.GetProperty("samples").EnumerateArray(), sample =>
        {
            // Weierstrass multiplies by 3^20, so the official code's own compositions are up to 3e-8 from the exact values.
            double expected = sample.GetProperty("value").GetDouble(), tolerance = problem <= 10 ? 1e-9 : 1e-10 * Math.Abs(expected);
            Assert.Equal(expected, landscape.Evaluate(sample.GetProperty("x").Numbers()), tolerance);
        });
    }

    [Theory]
    [MemberData(nameof(Problems))]
    public void The_listed_optima_have_the_published_count_and_score_in_full(int problem)
    {
        int[] counts = [2, 5, 1, 4, 2, 18, 36, 81, 216, 12, 6, 8, 6, 6, 8, 6, 8, 6, 8, 8];
        int[] thousands = [50, 50, 50, 50, 50, 200, 200, 400, 400, 200, 200, 200, 200, 400, 400, 400, 400, 400, 400, 400];
        Cec2013 benchmark = new() { Problem = problem };
        Landscape landscape = benchmark.CreateLandscape(new RandomSource(1));
        var ratio = (PeakRatio)Assert.Single(benchmark.CreateMeasures());
        ratio.Observe(landscape, landscape.GetPeaks().Select(peak => peak.Point.ToArray()));

        Assert.Equal((counts[problem - 1], 1000 * thousands[problem - 1]), (landscape.GetPeaks().Count, landscape.Period));
        Assert.All(ratio.GetResults(), result => Assert.Equal(1, result.Value));
        Assert.Equal(problem > 10, benchmark.WhyNotComparable is not null);
    }

    [Fact]
    public void Base_functions_follow_their_printed_formulas_and_stay_under_their_ceilings()
    {
        RandomSource random = new(1);
        BaseFunctions functions = new(5);
        double[] z = new double[5];
        for (int i = 0; i < 300; i++)
        {
            double size = Math.Pow(10, random.Uniform(-6, 0.5));
            random.FillUniform(z, -size, size);

            // Near a half, the tripling of sines loses the most precision.
            z[0] += i % 2 * 0.5;
            foreach (BaseFunction function in Enum.GetValues<BaseFunction>())
            {
                double expected = Printed(function, z), actual = functions.Evaluate(function, VectorMath.Pack(z));
                Assert.Equal(expected, actual, 2e-11 * Math.Max(1, expected));
                Assert.InRange(actual, 0, functions.Ceiling(function, Math.Sqrt(Geometry.Dot(z, z))));
            }
        }
    }

    [Fact]
    public void Leaving_out_light_components_does_not_show_near_an_optimum()
    {
        // Two spheres on a line, at 0 and 4: each has the normaliser 25.
        Composition composition = new([(new(BaseFunction.Sphere, 1), [0], [[1]]), (new(BaseFunction.Sphere, 1), [4], [[1]])], 1);
        for (double x = 1; x > 1e-10; x /= 3)
        {
            double near = Math.Exp(-x * x / 2), far = Math.Exp(-(4 - x) * (4 - x) / 2) * (1 - Math.Pow(near, 10));
            Assert.Equal(-80 * ((near * x * x) + (far * (4 - x) * (4 - x))) / (near + far), composition.Evaluate([x]), 2e-12);
        }
    }

    private static double Printed(BaseFunction function, double[] z) => function switch
    {
        BaseFunction.Ackley => 20 + Math.E - (20 * Math.Exp(-0.2 * Math.Sqrt(z.Average(x => x * x))))
            - Math.Exp(z.Average(x => Math.Cos(2 * Math.PI * x))),
        BaseFunction.Sphere => z.Sum(v => v * v),
        BaseFunction.Rastrigin => z.Sum(v => (v * v) - (10 * Math.Cos(2 * Math.PI * v)) + 10),
        BaseFunction.Griewank =>
            1 + (z.Sum(v => v * v) / 4000) - z.Select((v, j) => Math.Cos(v / Math.Sqrt(j + 1))).Aggregate((a, b) => a * b),
        BaseFunction.Weierstrass =>
            z.Sum(v => Enumerable.Range(0, 21).Sum(k => Math.Pow(0.5, k) * (double.CosPi(2 * Math.Pow(3, k) * (v + 0.5)) + 1))),
        _ => z.Select((v, j) => (100 * Math.Pow(((v + 1) * (v + 1)) - (z[(j + 1) % z.Length] + 1), 2)) + (v * v))
            .Sum(q => 1 + (q * q / 4000) - Math.Cos(q)),
    };
}
