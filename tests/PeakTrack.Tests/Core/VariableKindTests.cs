using CsCheck;
using PeakTrack.Algorithms;
using PeakTrack.Engine;

namespace PeakTrack.Tests;

/// <summary>Steps, angles and choices, as the library and the engine treat them for every algorithm.</summary>
public class VariableKindTests
{
    private static readonly SearchSpace Mixed =
        new(Variable.Stepped("x", 0, 10, 0.1), Variable.Angle("phase", 0, 360), Variable.Choice("kind", "oak", "steel", "007"));

    [Theory]
    [InlineData(0, 0.4, 0.1, "0 0.1 0.2 0.3 0.4")]
    [InlineData(-0.35, 0.1, 0.15, "-0.3 -0.15 0")]
    [InlineData(1, 9, 2, "2 4 6 8")]
    [InlineData(0, 0.00003, 0.00001, "0 0.00001 0.00002 0.00003")]
    [InlineData(1e-30, 3e-30, 1e-30, "1E-30 2E-30 3E-30")]
    [InlineData(1000000.1, 1000000.3, 0.1, "1000000.1 1000000.2 1000000.3")]
    public void A_step_gives_its_multiples_as_typed(double low, double high, double step, string values)
    {
        var variable = Variable.Stepped("x", low, high, step);
        BoxMap map = new(new SearchSpace(variable));

        Assert.Equal(values.Split(' '), Enumerable.Range(0, 101).Select(i => variable.Format(map.ToUser([i])[0])).Distinct());
    }

    [Fact]
    public void Points_from_outside_are_tidied_and_those_between_steps_are_not_used()
    {
        using Tracker tracker = new(Mixed, Goal.Maximize, new() { Seed = 1, Guesses = [[0.1 + 0.2, 360, 1]] });
        Trial guess = tracker.Ask();
        Assert.Equal([0.3, 0, 1], guess.Point);
        tracker.Tell(guess, new Evaluation(1) { AppliedPoint = new[] { 0.312, -10, 2 } });
        Assert.Equal([0.3, 350, 2], tracker.Best!.Point);

        Assert.True(tracker.Observe(new Observation([0.1 * 7, 725, 0], 2)));
        Assert.False(tracker.Observe(new Observation([0.75, 5, 0], 3)));
        Assert.Equal([0.7, 5, 0], tracker.Best!.Point);
        Assert.Throws<InputException>(() => tracker.Observe(new Observation([0.7, 5, 3], 3)));
    }

    [Fact]
    public void Optima_are_merged_and_recognized_across_the_seam_but_never_across_choices()
    {
        SearchSpace space = new(Mixed.Variables[1], Variable.Choice("kind", Enumerable.Range(0, 100).Select(i => $"c{i}")));
        OptimaList view = new(new BoxMap(space), 1, []);

        view.Survey(Listing([99.9, 0.5], [0.1, 0.5], [99.9, 1.5]), 1, 0);
        Assert.Equal([(1, 0.0), (2, 1.0)], view.Published.Select(o => (o.Id!.Value, o.Point[1])));
        view.Survey(Listing([2, 2.5], [2, 0.5]), 2, 1);
        Assert.Equal([(1, 0.0), (3, 2.0)], view.Published.Select(o => (o.Id!.Value, o.Point[1])));
    }

    [Fact]
    public void The_step_limit_goes_the_short_way_round_and_leaves_a_choice_free()
    {
        double[] point = [10, 200, 2];
        StepLimit.Of(Mixed, new() { MaxStep = 5 })!.Pull(point, [[0.2, 5, 0]]);

        Assert.Equal([0.7, 347, 2], point.Select(x => x > 100 ? Math.Round(x, 5) : x));
        Assert.Contains("at least 1,", Assert.Throws<InputException>(StepLimit.Of(Mixed, new() { MaxStep = 0.5 })!.Validate).Message);
    }

    [Fact]
    public void An_angle_keeps_the_step_limit_from_all_the_trials_that_are_out() =>
        Gen.Select(Gen.Double[5, 60], Gen.Bool, Gen.Int[0, 23].Array[8]).Check(input =>
        {
            var (percent, stepped, wishes) = input;
            var angle = Variable.Angle("phase", -180, 180, stepped ? 15 : null);
            List<double[]> trail = [];
            foreach (int wish in wishes)
            {
                double[] point = [(15 * wish) - 180];
                new StepLimit(new SearchSpace(angle), [percent]).Pull(point, trail);
                Assert.All(trail, earlier => Assert.InRange(Math.Abs(angle.Gap(earlier[0], point[0])), 0, 3.6 * percent));
                trail.Add(point);
            }
        });

    private static OptimaReport Listing(params double[][] points)
    {
        OptimaReport report = new(points[0].Length);
        Array.ForEach(points, point => report.AddOptimum(point, 1));
        return report;
    }
}
