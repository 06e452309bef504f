using PeakTrack.Algorithms;

namespace PeakTrack.Tests;

/// <summary>Searches of <c>model</c> on one hill of height 1, through meters of several kinds.</summary>
public class ModelNoiseTests
{
    private const int Seeds = 10;

    [Fact]
    public void Readings_count_by_their_told_errors() => Holds(9, seed =>
    {
        (Tracker tracker, RandomSource random) = (Begin(seed), new(seed));
        tracker.Drive(x =>
        {
            double sigma = random.Index(2) == 0 ? 0.01 : 1;
            return new Evaluation(Hill(x) + (sigma * random.Normal())) { Sigma = sigma };
        }, 80);
        return Hill(tracker.Best!.Point) > 0.97;
    });

    [Theory]
    [InlineData(0.05, 1)]
    [InlineData(1e-9, 0.7)]
    public void A_coarse_or_saturated_meter_shows_one_top_and_no_floor(double resolution, double highest) => Holds(Seeds, seed =>
    {
        Tracker tracker = Begin(seed);
        tracker.Drive(x => Math.Min(highest, resolution * Math.Round(Hill(x) / resolution)), 160);
        return tracker.Optima is [var top] && top.Value == highest;
    });

    [Fact]
    public void Successes_that_repeat_by_chance_are_not_taken_for_exact_readings() => Holds(Seeds, seed =>
    {
        (Tracker tracker, RandomSource random) = (Begin(seed), new(seed));
        tracker.Drive(x => random.Uniform() < 0.1 + (0.8 * Hill(x)) ? 1 : 0, 700);
        return tracker.Best is { IsPredicted: true } best && Hill(best.Point) > 0.5 && tracker.Optima.Count <= 1;
    });

    [Fact]
    public void Two_deviations_hold_the_truth_nine_times_in_ten()
    {
        List<bool> covered = [];
        for (int seed = 1; seed <= 3 * Seeds; seed++)
        {
            (Tracker tracker, RandomSource random) = (Begin(seed), new(seed));
            while (tracker.Evaluations < 80)
            {
                tracker.Drive(x => Hill(x) + (0.05 * random.Normal()), 20);
                covered.Add(Math.Abs(tracker.Best!.Value - Hill(tracker.Best.Point)) < 2 * tracker.Best.Uncertainty);
            }
        }

        Assert.InRange(covered.Average(holds => holds ? 1.0 : 0), 0.9, 1);
    }

    [Fact]
    public void After_a_few_equal_readings_the_best_is_one_of_them_and_so_is_a_prediction()
    {
        Tracker tracker = Begin(seed: 1);
        tracker.Drive(_ => 2.5, 4);

        Assert.Equal(2.5, tracker.Predict([0.9, 0.9])!.Value);
        Assert.False(tracker.Best!.IsPredicted);
    }

    private static double Hill(IReadOnlyList<double> x) => Math.Exp(-Geometry.SquaredDistance([.. x], [0.3, 0.6]) / 0.05);

    private static Tracker Begin(int seed) =>
        new(SearchSpace.Cube(2, 0, 1), Goal.Maximize, new() { Algorithm = new Model(), Seed = seed });

    private static void Holds(int least, Func<int, bool> holds) =>
        Assert.InRange(Enumerable.Range(1, Seeds).Count(seed => holds(seed)), least, Seeds);
}
