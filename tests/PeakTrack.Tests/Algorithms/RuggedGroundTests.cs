using PeakTrack.Algorithms;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

/// <summary>The default algorithm among many small hills and ripples.</summary>
public class RuggedGroundTests
{
    public static TheoryData<int> Seeds => [1, 2, 3, 4];

    /// <summary>Each variable has its own deepest well, far from the others', so no trend leads there.</summary>
    [Theory]
    [InlineData(1, 2500, 30)]
    [InlineData(2, 4000, 30)]
    [InlineData(8, 4000, 24)]
    [InlineData(8, 8000, 36)]
    public void Independent_variables_with_many_wells_are_solved_by_a_sweep_in_most_of_40_runs(int batch, int budget, int least)
    {
        static double Wells(double x, int j) =>
            (1 - Math.Cos(4 * (x - j + 3))) + (0.5 * (1 - Math.Exp(-4 * Math.Pow(x - j + 3, 2))));
        int solved = Enumerable.Range(1, 40).Count(seed =>
        {
            TrackerOptions options = Options("adaptive", budget, seed) with { BatchWidth = batch };
            Tracker tracker = new(SearchSpace.Cube(7, -5, 5), Goal.Minimize, options);
            tracker.Drive(x => x.Select(Wells).Sum());
            return tracker.Best!.Value <= 1e-6;
        });

        Assert.InRange(solved, least, 40);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    [InlineData(37)]
    public void A_transect_finds_the_highest_of_many_hills_from_a_wall_or_between(double origin)
    {
        static double Hills(double x) => x is > 20 and < 30 ? Score.Failed : Math.Cos(x - 71) - (Math.Abs(x - 71) / 50);
        PeakTrack.Algorithms.Adaptive.AxisSearch line = new(0, origin, Hills(origin));
        Assert.Equal((origin, 0), (line.Top().Place, line.Axis));

        for (int i = 0; i < 50; i++)
        {
            double place = line.Split();
            line.Set(place, Hills(place));
        }

        Assert.Equal(71, line.Top().Place, 0.5);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void A_top_in_fine_ripples_is_reached_although_a_smooth_one_ties_with_it(int seed)
    {
        double[][] rough = [[-3, -3], [-3, 3], [3, -3]];
        Tracker tracker = new(Square, Goal.Minimize, Options("adaptive", 60_000, seed));

        tracker.Drive(x => rough.Select(top => Fractal(x, top)).Append(Geometry.SquaredDistance(x, [3, 3])).Min());

        Assert.All(rough, top => Assert.Contains(tracker.Optima, optimum => optimum.DistanceTo(top) < 1e-7));
    }

    [Fact]
    public void A_smooth_hill_that_a_change_makes_rough_is_climbed_to_its_top()
    {
        List<double> misses = [];
        for (int seed = 1; seed <= 20; seed++)
        {
            Tracker tracker = new(SearchSpace.Cube(3, -5, 5), Goal.Minimize, Options("adaptive", 9000, seed) with { Informed = true });
            for (int step = 0; step < 4; step++)
            {
                double[] top = [0.1 * step, 0.05 * step, -0.07 * step];
                tracker.Drive(x => step < 3 ? Geometry.SquaredDistance(x, top) : Fractal(x, top), 300);
                misses.AddRange(step < 3 ? [] : [tracker.Best!.DistanceTo(top)]);
                tracker.NotifyChange();
            }
        }

        Assert.InRange(misses.Count(miss => miss > 0.01), 0, 2);
    }

    /// <summary>Weierstrass's function, with one funnel in the box.</summary>
    private static double Fractal(double[] x, double[] top)
    {
        double sum = 0;
        for (int j = 0; j < x.Length; j++)
        {
            for ((double height, double frequency) = (1, 0.3); height > 1e-5; (height, frequency) = (height / 2, 3 * frequency))
            {
                sum += height * (1 - Math.Cos(frequency * (x[j] - top[j])));
            }
        }

        return sum;
    }
}
