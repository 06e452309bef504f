using PeakTrack.Algorithms;

namespace PeakTrack.Tests;

/// <summary>Runs of <c>model</c> on one variable, whose optima follow a measured load.</summary>
public class ModelConditionTests
{
    private const int Seeds = 10;

    [Fact]
    public void After_a_step_of_the_load_the_very_next_trial_is_right() => Holds(9, seed =>
    {
        Tracker tracker = Learned(seed, Bowl, live: true);
        return Math.Abs(Hold(tracker, 0.2) - Top(0.2)) < 0.04 && Math.Abs(Hold(tracker, 0.8) - Top(0.8)) < 0.04;
    });

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(-9999)]
    [InlineData(2.5)]
    public void A_wild_reading_of_the_load_does_not_move_the_machine(double wild) => Holds(Seeds, seed =>
    {
        Tracker tracker = Learned(seed, Bowl, live: true);
        return Math.Abs(Hold(tracker, 0.5) - tracker.Ask(new() { Context = [wild] }).Point[0]) < 0.02;
    });

    [Fact]
    public void Each_optimum_keeps_its_id_under_other_loads() => Holds(9, seed =>
    {
        static double Wells(double x, double load) =>
            -Math.Exp(-Math.Pow((x - 0.15 - (0.2 * load)) / 0.12,
                2)) - (0.8 * Math.Exp(-Math.Pow((x - 0.65 - (0.2 * load)) / 0.12, 2)));
        Tracker tracker = Learned(seed, Wells, live: false);
        Optimum[] Under(double load) => [.. tracker.GetResult([load]).Optima.OrderBy(optimum => optimum.Point[0])];
        return (Under(0.2), Under(0.8)) is ([var left, var right], [var movedLeft, var movedRight])
            && left.Id == movedLeft.Id && right.Id == movedRight.Id && left.DistanceTo(0.19) < 0.02
            && movedRight.DistanceTo(0.81) < 0.02;
    });

    [Fact]
    public void A_long_memory_resumes_exactly_and_questions_do_not_alter_it()
    {
        const int Killed = 330, Readings = 380;
        using TempFolder folder = new();
        List<double> Points(string journal, int until, bool asks)
        {
            TrackerOptions options = new() { Context = [new("load", 0, 1)], Seed = 1, Live = true, Guesses = [[0.5]] };
            using Tracker tracker =
                new(SearchSpace.Cube(1, 0, 1), Goal.Minimize, options with { Journal = folder.PathOf(journal) });
            List<double> points = [];
            for (int i = (int)tracker.Evaluations; i < until; i++)
            {
                double load = 0.5 + (0.4 * Math.Sin(i / 8.0));
                Trial trial = tracker.Ask(new() { Context = [load] });
                tracker.Tell(trial, Bowl(trial.Point[0], load) + (0.003 * new RandomSource(i).Normal()));
                points.Add(trial.Point[0]);
                Assert.True(!asks || i % 50 < 49 || tracker.GetResult([0.3]).Best is not null);
            }

            return points;
        }

        Assert.Equal(Points("whole", Readings, asks: false),
            [.. Points("cut", Killed, asks: true), .. Points("cut", Readings, asks: true)]);
    }

    private static double Top(double load) => 0.3 + (0.4 * load);

    private static double Bowl(double x, double load) => load + (4 * Math.Pow(x - Top(load), 2));

    private static double Hold(Tracker tracker, double load)
    {
        Trial trial = tracker.Ask(new() { Context = [load], Probe = false });
        tracker.Tell(trial, Bowl(trial.Point[0], load));
        return trial.Point[0];
    }

    private static Tracker Learned(int seed, Func<double, double, double> cost, bool live)
    {
        TrackerOptions options = new() { Context = [new("load", 0, 1)], Seed = seed, Live = live, Guesses = [[0.5]] };
        (Tracker tracker, RandomSource random) = (new(SearchSpace.Cube(1, 0, 1), Goal.Minimize, options), new(seed));
        for (int i = 0; i < 160; i++)
        {
            double load = 0.5 + (0.4 * Math.Sin(i / 8.0));
            Trial trial = tracker.Ask(new() { Context = [load] });
            tracker.Tell(trial, cost(trial.Point[0], load) + (0.003 * random.Normal()));
        }

        return tracker;
    }

    private static void Holds(int least, Func<int, bool> holds) =>
        Assert.InRange(Enumerable.Range(1, Seeds).Count(seed => holds(seed)), least, Seeds);
}
