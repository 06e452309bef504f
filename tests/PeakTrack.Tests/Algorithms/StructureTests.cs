using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

/// <summary><c>adaptive</c> and <c>model</c> use what they are told about steps, angles and choices.</summary>
public class StructureTests
{
    private static readonly Variable Phase = Variable.Angle("phase", 0, 360), X = new("x", 0, 10);

    public static MatrixTheoryData<string, int> Runs => new(["adaptive", "model"], Enumerable.Range(1, 3));

    [Theory, MemberData(nameof(Runs))]
    public void A_peak_that_crosses_the_seam_stays_one_optimum(string algorithm, int seed)
    {
        foreach ((int stride, bool informed, bool alone) in new[] { (10, false, false), (40, true, false), (40, false, true) })
        {
            SearchSpace space = alone ? new(Phase) : new(Phase, X);
            using Tracker tracker = new(space, Goal.Maximize, Options(algorithm, 100_000, seed) with { Informed = informed });
            HashSet<int?> ids = [];
            tracker.OptimumAppeared += (_, news) => ids.Add(news.Optimum.Id);
            for (int peak = 340; peak <= 380; peak += stride)
            {
                tracker.Drive(p => Wave(p[0], peak) - (alone ? 0 : Bowl(p[1], 4)), Ample(algorithm, 1000));

                Assert.InRange(Math.Abs(Phase.Gap(peak, Assert.Single(tracker.Optima).Point[0])), 0, 2);
                if (informed)
                {
                    tracker.NotifyChange();
                }
            }

            Assert.Single(ids);
        }
    }

    [Theory, MemberData(nameof(Runs))]
    public void The_seam_is_an_optimum_only_if_a_peak_lies_there(string algorithm, int seed)
    {
        foreach (double peak in new[] { 0, 359.5, 20 })
        {
            IReadOnlyList<Optimum> optima =
                Find(algorithm, seed, new(Phase, X), p => Wave(2 * p[0], 2 * peak) - Bowl(p[1], 4));

            Assert.Equal([0, 180], optima.Select(o => Math.Round(Math.Abs(Phase.Gap(peak, o.Point[0])), 1)).Order());
        }
    }

    [Theory, MemberData(nameof(Runs))]
    public void Each_good_choice_is_listed_with_its_own_best_setting(string algorithm, int seed)
    {
        // Neighbours in the list share a best setting, and the better one must not swallow the other.
        double[] heights = [1, 0.9, -2, 0.95], settings = [3, 3, 5, 8];
        SearchSpace space = new(Variable.Choice("wood", "oak", "ash", "pine", "elm"), X, Phase);
        IReadOnlyList<Optimum> optima =
            Find(algorithm, seed, space, p => heights[(int)p[0]] - Bowl(p[1], settings[(int)p[0]]) + Wave(p[2], 350));

        Assert.Equal([0, 3, 1], optima.Take(3).Select(optimum => optimum.Point[0]));
        Assert.Distinct(optima.Select(optimum => optimum.Point[0]));
        Assert.All(optima, o => Assert.InRange(o.DistanceTo(o.Point[0], settings[(int)o.Point[0]], 350), 0, 0.5));
    }

    [Theory, MemberData(nameof(Runs))]
    public void Choices_alone_are_searched_too(string algorithm, int seed)
    {
        double[] worth = [2, 0, 5, 1, 3];
        SearchSpace space = new(Enumerable.Range(0, 3).Select(i => Variable.Choice($"part{i}", "a", "b", "c", "d", "e")));
        double Total(double[] point) => point.Select((x, i) => worth[((int)x + 5 - i) % 5]).Sum();

        Assert.Equal([2, 3, 4], Find(algorithm, seed, space, Total)[0].Point);
    }

    [Theory, MemberData(nameof(Runs))]
    public void Steps_are_searched_exactly_as_whole_numbers_are(string algorithm, int seed)
    {
        List<double[]> Points(Variable variable, double scale) =>
            new Tracker(new(variable, X), Goal.Minimize, Options(algorithm, Ample(algorithm, 600), seed))
                .Drive(p => Bowl(Math.Round(p[0] * scale), 13) + Bowl(p[1], 4));

        Assert.Equal(
            Points(new Variable("n", 0, 50, VariableKind.Whole), 1).Select(p => (p[0] / 10, p[1])),
            Points(Variable.Stepped("n", 0, 5, 0.1), 10).Select(p => (p[0], p[1])));
    }

    [Theory, MemberData(nameof(Runs))]
    public void An_angle_in_steps_has_no_optimum_in_the_cell_across_the_seam(string algorithm, int seed)
    {
        SearchSpace space = new(Variable.Angle("phase", 0, 360, 15), X);

        Assert.Equal(330, Assert.Single(Find(algorithm, seed, space, p => Wave(p[0], 333) - Bowl(p[1], 4))).Point[0]);
    }

    [Fact]
    public void A_lone_peak_keeps_its_id_when_a_scout_finds_it_before_the_change_is_seen() =>
        Assert.All(Enumerable.Range(1, 200), seed =>
        {
            using Tracker tracker = new(new(Phase), Goal.Maximize, Options("adaptive", 2000, seed));
            tracker.Drive(p => Wave(p[0], tracker.Evaluations < 1000 ? 340 : 20));

            Assert.Equal(1, Assert.Single(tracker.Optima).Id);
        });

    [Fact]
    public void A_live_machine_takes_the_short_way_to_a_peak_beyond_the_seam()
    {
        TrackerOptions options = new() { Live = true, MaxStep = 2, Budget = 60, Seed = 1, Guesses = [[330, 4]] };
        using Tracker tracker = new(new(Phase, X), Goal.Maximize, options);
        List<double[]> points = tracker.Drive(p => Wave(p[0], 30) - Bowl(p[1], 4));

        Assert.All(points.Zip(points.Skip(1)), step => Assert.InRange(Phase.Gap(step.First[0], step.Second[0]), -7.2, 7.2));
        Assert.DoesNotContain(points, p => p[0] is > 150 and < 250);
        Assert.InRange(tracker.Best!.Point[0], 25, 35);
    }

    private static double Wave(double angle, double peak) => double.CosPi((angle - peak) / 180);

    private static double Bowl(double x, double centre) => (x - centre) * (x - centre) / 25;

    private static IReadOnlyList<Optimum> Find(string algorithm, int seed, SearchSpace space, Func<double[], double> objective)
    {
        using Tracker tracker = new(space, Goal.Maximize, Options(algorithm, Ample(algorithm, 3000), seed));
        tracker.Drive(p => objective(p));
        return tracker.Optima;
    }
}
