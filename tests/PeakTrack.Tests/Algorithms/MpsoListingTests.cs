using PeakTrack.Algorithms;
using PeakTrack.Lab;

namespace PeakTrack.Tests;

/// <summary>What MPSO shows of a single variable, where its species seldom gather.</summary>
public class MpsoListingTests
{
    private static readonly SearchSpace Unit = SearchSpace.Cube(1, 0, 1);

    [Fact]
    public void It_lists_the_peaks_that_it_follows_on_the_solar_string()
    {
        RunResult[] runs = [.. Enumerable.Range(1, 2).Select(number =>
            new BenchmarkRun(new SolarString(), new Mpso()) { Number = number }.Execute(TestContext.Current.CancellationToken))];

        Assert.InRange(runs.Average(run => run.Measures["recall"]), 0.4, 1);
        Assert.InRange(runs.Average(run => run.Measures["precision"]), 0.85, 1);
    }

    /// <summary>The sum comes from the same search without the listing.</summary>
    [Fact]
    public void The_listing_leaves_the_evaluated_points_as_they_are()
    {
        Tracker tracker = new(Unit, Goal.Maximize, new() { Algorithm = new Mpso(), Seed = 1, Budget = 20_000 });
        int told = 0;

        List<double[]> points = tracker.Drive(x => x[0] - Math.Abs((((5 * x[0]) + (0.01 * (told++ / 1000))) % 1) - 0.5));

        Assert.InRange(tracker.Optima.Count, 4, 6);
        Assert.Equal(
            -5708124225639131612, points.Aggregate(0L, (sum, x) => unchecked((31 * sum) + BitConverter.DoubleToInt64Bits(x[0]))));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(0.02, false)]
    [InlineData(0.02, true)]
    public void No_point_of_a_slope_is_listed_even_under_noise(double noise, bool informed)
    {
        for (int seed = 1; seed <= 10; seed++)
        {
            RandomSource random = new(seed);
            Tracker tracker = new(Unit, Goal.Maximize, new() { Algorithm = new Mpso(), Seed = seed, Informed = informed });
            for (int look = 0; look < 3; look++)
            {
                tracker.Drive(x => -Math.Abs(x[0] - 0.3) + (noise * random.Normal()), 300);

                Assert.All(tracker.Optima, optimum => Assert.Equal(0.3, optimum.Point[0], 0.01 + (4 * noise)));
            }
        }
    }

    [Fact]
    public void An_angles_seam_is_no_top()
    {
        SearchSpace circle = new(Variable.Angle("phase", 0, 360));
        Tracker tracker = new(circle, Goal.Maximize, new() { Algorithm = new Mpso(), Seed = 1, Budget = 500 });

        tracker.Drive(x => double.CosPi((x[0] - 60) / 180));

        Assert.Equal(60, Assert.Single(tracker.Optima).Point[0], 1.0);
    }
}
