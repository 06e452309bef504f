using PeakTrack.Algorithms;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

/// <summary>A laboratory pays for every point, and may keep nothing but a sheet of results.</summary>
public sealed class SheetTests : IDisposable
{
    private static readonly SearchSpace Grid =
        new(Enumerable.Range(0, 4).Select(v => new Variable($"x{v}", 1, 6, VariableKind.Whole)));

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_run_that_is_started_anew_each_day_goes_on_to_the_higher_of_two_hills(bool onSteps)
    {
        SearchSpace space = onSteps ? new(Variable.Stepped("x", -5, 5, 0.5), Variable.Stepped("y", -5, 5, 0.5)) : Square;
        static double Hills(double[] x) =>
            Math.Exp(-Sphere([x[0] - 3, x[1] - 2.5]) / 6) + (0.6 * Math.Exp(-Sphere([x[0] + 2, x[1] + 2]) / 6));
        double BestOfSheet(int seed)
        {
            double[][] first = [[-2, -2], [-3, -1], [-1, -3], [-1, -1]];
            List<Observation> sheet = [.. first.Select(x => new Observation(x, Hills(x)))];
            while (sheet.Count < 25)
            {
                double[] next = new Tracker(space, Goal.Maximize, Options("model", 1, seed) with { Data = sheet }).Ask().Point;
                Assert.DoesNotContain(sheet, row => row.Point.SequenceEqual(next));
                sheet.Add(new(next, Hills(next)));
            }

            return sheet.Max(row => row.Value);
        }

        Assert.InRange(Enumerable.Range(1, 5).Count(seed => BestOfSheet(seed) > 0.9), 4, 5);
    }

    [Theory]
    [InlineData(8, 0)]
    [InlineData(8, 1)]
    [InlineData(48, 0)]
    public void No_batch_holds_a_point_twice_and_without_noise_only_checks_come_again(int width, double noise) =>
        Assert.All(Enumerable.Range(1, 3), seed =>
        {
            RandomSource random = new(seed);
            Tracker tracker = new(Grid, Goal.Minimize, Options("model", 96, seed) with { BatchWidth = width });
            double Measure(double[] x) => Geometry.SquaredDistance(x, [2, 5, 3, 4]) + (noise * random.Normal());
            HashSet<string> points = [];
            while (tracker.AskBatch() is [_, ..] trials)
            {
                Assert.Distinct(trials.Select(trial => string.Join(' ', trial.Point)));
                points.UnionWith(trials.Select(trial => string.Join(' ', trial.Point)));
                tracker.Tell(trials, [.. trials.Select(trial => Measure(trial.Point))]);
            }

            Assert.InRange(points.Count, noise == 0 ? 90 : width, 96);
            Assert.InRange(tracker.Best!.DistanceTo(2, 5, 3, 4), 0, noise);
        });

    [Fact]
    public void A_small_grid_is_used_up_before_its_points_come_again()
    {
        SearchSpace space = new(new Variable("n", 1, 6, VariableKind.Whole), Variable.Choice("kind", "a", "b", "c"));
        Tracker tracker = new(space, Goal.Minimize, Options("model", 40));

        List<double[]> points = tracker.Drive(x => Sphere([x[0] - 2.2, x[1] - 0.9]));

        Assert.Equal(18, points.Take(21).DistinctBy(point => (point[0], point[1])).Count());
        Assert.Equal([2, 1], tracker.Best!.Point);
    }

    [Fact]
    public void Where_replicates_differ_the_luckiest_row_is_not_the_best_even_before_a_trial()
    {
        RandomSource random = new(1);
        List<Observation> sheet = [.. Enumerable.Range(0, 75)
            .Select(i => new double[] { (2 * (i % 5)) - 4, (2 * (i / 5 % 5)) - 4 })
            .Select(x => new Observation(x, Sphere(x) + (3 * random.Normal())))];
        sheet[3] = sheet[3] with { Value = -9 };
        TrackerOptions options = Options("model", 10) with { Data = sheet, Journal = _folder.PathOf("j") };
        Optimum Best()
        {
            using Tracker tracker = new(Square, Goal.Minimize, options);
            return tracker.Best!;
        }

        Optimum best = Best();

        Assert.True(best.IsPredicted);
        Assert.InRange(best.DistanceTo(0, 0), 0, 1.5);
        Assert.Equal(best, Best());
    }
}
