namespace PeakTrack.Tests;

/// <summary>What the engine does with conditions, whatever the optimizer makes of them.</summary>
public class ConditionTests
{
    private const double Missing = double.NaN;

    private static readonly SearchSpace Line = new(new Variable("x", 0, 100));
    private static readonly Variable Load = new("load", 0, 100), Fuel = Variable.Choice("fuel", "gas", "oil");

    private readonly Follower _follower = new();

    private TrackerOptions Options => new() { Algorithm = _follower, Seed = 1, Live = true, Context = [Load] };

    [Fact]
    public void Readings_reach_the_optimizer_in_the_box_and_unusable_ones_as_missing()
    {
        using Tracker tracker = Open(Options with
        {
            Context = [new("load", 10, 20), new("wind", 1, 100, VariableKind.Log), Variable.Angle("from", 0, 360), Fuel],
        });

        Step(tracker, 25, 10, -90, 1);
        Step(tracker, double.PositiveInfinity, 0, Missing, 7);
        Step(tracker, double.MaxValue, -1, double.NegativeInfinity, 0.5);

        Assert.Equal([150, 50, 75, 75], _follower.AskedUnder[0], (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.All(_follower.AskedUnder[1..].SelectMany(box => box), coordinate => Assert.Equal(Missing, coordinate));
        Assert.Equal(_follower.AskedUnder, _follower.HeardUnder);
    }

    [Fact]
    public void An_answer_defaults_to_its_ask_and_an_ask_to_the_latest()
    {
        using Tracker tracker = Open(Options with { Async = true });
        Trial first = tracker.Ask(Under(10)), second = tracker.Ask(Under(20));

        tracker.Tell(first, 1);
        Trial third = tracker.Ask();
        tracker.Tell(second, new Evaluation(1) { Context = new[] { Missing } });
        tracker.Tell(third, new Evaluation(1) { Context = new[] { 30.0 } });
        Trial fourth = tracker.Ask();
        tracker.Observe(new Observation([1], 1) { Context = new[] { 40.0 } });
        tracker.Ask();
        tracker.Tell(fourth, new Evaluation(1) { Context = new[] { 50.0 } });
        tracker.Ask();

        Assert.Equal([10, 20, 20, 30, 40, 50], Firsts(_follower.AskedUnder));
        Assert.Equal([10, 20, 30, 40, 50], Firsts(_follower.HeardUnder));
    }

    [Theory, InlineData(false), InlineData(true)]
    public void The_order_of_a_rounds_answers_does_not_matter(bool reversed)
    {
        using Tracker tracker = Open(Options with { BatchWidth = 2 });
        IEnumerable<Trial> trials = tracker.AskBatch(2, Under(10));

        foreach (Trial trial in reversed ? trials.Reverse() : trials)
        {
            tracker.Tell(trial, new Evaluation(1) { Context = new[] { 20.0 * trial.Id } });
        }

        Assert.Equal(40, tracker.Ask().Point[0], 0.01);
    }

    [Fact]
    public void A_live_trial_that_was_chosen_under_other_conditions_is_chosen_again()
    {
        using TempFolder folder = new();
        TrackerOptions options = Options with { BatchWidth = 2, Journal = folder.PathOf("run.journal") };
        using (Tracker tracker = Open(options))
        {
            Assert.Equal(10, tracker.Ask(Under(10)).Point[0], 0.01);
            Assert.Equal(70, tracker.Ask(Under(70)).Point[0], 0.01);
        }

        using (Tracker resumed = Open(options))
        {
            Trial again = resumed.Ask(Under(30));
            Assert.Equal((1, 30), (again.Id, Math.Round(again.Point[0])));
            resumed.Tell(again, 1);
        }

        using Tracker last = Open(options);
        Assert.Equal((1, Journal.RestartCause.None), (last.Evaluations, last.RestartCause));
    }

    [Fact]
    public void A_run_chooses_each_trial_for_the_conditions_of_the_answer_before()
    {
        int count = 0;
        Tracker.Maximize(_ => new Evaluation(1) { Context = new[] { 10.0 * ++count } }, Line, Options with { Budget = 3 },
            TestContext.Current.CancellationToken);

        Assert.Equal([Missing, 10, 20], Firsts(_follower.AskedUnder));
    }

    [Fact]
    public void An_optimum_has_one_id_under_all_conditions_though_it_has_never_been_listed()
    {
        using Tracker tracker = Open(Options);
        Step(tracker, 90);
        IEnumerable<(int?, double)> Optima(double load) => tracker.GetResult([load]).Optima.Select(o => (o.Id, Math.Round(o.Point[0])));

        Assert.Equal([(1, 90)], Optima(Missing));
        Assert.Equal([(1, 40), (2, 90)], Optima(40));
        Step(tracker, 20);
        Assert.Equal([(1, 20), (2, 70)], Optima(20));
        Assert.Equal([(1, 70)], Optima(70));
        Assert.Equal((true, false), (tracker.GetResult().HasEvidence, tracker.GetResult([60]).HasEvidence));
    }

    [Fact]
    public void The_best_measurement_is_one_under_the_conditions_of_the_question()
    {
        using Tracker tracker = Open(Options with { Live = false });
        tracker.Tell(tracker.Ask(Under(20)), 10.5);
        tracker.Tell(tracker.Ask(Under(80)), 9.5);

        Assert.Equal(9.5, tracker.GetResult().BestMeasured?.Value);
        Assert.Equal(10.5, tracker.GetResult([20.5]).BestMeasured?.Value);
        Assert.Null(tracker.GetResult([50]).BestMeasured);
    }

    [Fact]
    public void A_prediction_has_the_goals_sign_and_each_constraint_and_needs_no_trial()
    {
        Observation row = new([30], 1) { Constraints = new[] { -1.0, -1 }, Context = new[] { 30.0 } };
        using Tracker tracker = new(Line, Goal.Minimize, Options with { Constraints = 2, Data = [row] });

        Forecast here = tracker.Predict([30])!, there = tracker.Predict([30], [80])!;

        Assert.Equal((-10, 1, true), (Math.Round(here.Value, 9), here.Uncertainty, here.HasEvidence));
        Assert.Equal((-5, false), (Math.Round(there.Value, 9), there.HasEvidence));
        Assert.Equal([new(-80, 2), new(-79, 2)], there.Constraints);
        Assert.Equal([1, 2], tracker.Optima.Select(optimum => optimum.Id));
    }

    /// <summary>The copy of an open journal is what a kill leaves. The later ones come after a checkpoint.</summary>
    [Theory, InlineData(false), InlineData(true)]
    public void A_killed_run_resumes_exactly_and_looking_alters_nothing(bool withModel)
    {
        using TempFolder folder = new();
        TrackerOptions options = Options with
        {
            Algorithm = withModel ? new Model() : _follower,
            Context = [Load, Fuel],
            Cycle = 500,
            MaxStep = 20,
            Guesses = [[50]],
            Data = [new([40], 3) { Context = new[] { 30.0, 1 }, Time = -60 }],
            Journal = folder.PathOf("run.journal"),
        };
        static double Turn(Tracker tracker, long i)
        {
            double load = 50 + (30 * Math.Sin(i / 9.0));
            Trial trial = tracker.Ask(new() { Time = 60 * i, Context = i % 5 == 3 ? null : [i % 17 == 6 ? Missing : load, i / 40 % 2] });
            double value = 10 - Math.Pow((trial.Point[0] - load) / 20, 2);
            tracker.Tell(trial, new Evaluation(value) { Context = i % 4 == 2 ? new[] { load + 1, 0 } : null });
            return trial.Point[0];
        }

        const int Length = 215;
        int[] kills = [0, 28, 203];
        List<double> path = [];
        using Tracker whole = Open(options);
        while (path.Count < Length)
        {
            if (kills.Contains(path.Count))
            {
                File.Copy(options.Journal, folder.PathOf($"{path.Count}.journal"));
            }

            path.Add(Turn(whole, path.Count));
        }

        foreach (int kill in kills)
        {
            using Tracker resumed = Open(options with { Journal = folder.PathOf($"{kill}.journal") });
            for (int i = kill; i < kill + 12; i++)
            {
                resumed.GetResult([7 * i % 100, 0]);
                resumed.Predict([20], [90, 1]);
                Assert.Equal(path[i], Turn(resumed, i));
            }

            Assert.Equal(Journal.RestartCause.None, resumed.RestartCause);
        }
    }

    [Fact]
    public void A_handover_keeps_the_conditions_and_the_ids()
    {
        using TempFolder folder = new();
        TrackerOptions options = Options with { Journal = folder.PathOf("run.journal") };
        using (Tracker tracker = Open(options))
        {
            Step(tracker, 10);
            Step(tracker, 30);
        }

        Follower next = new();
        using Tracker resumed = Open(options with { Algorithm = next, MaxStep = 50 });

        Assert.Equal(Journal.RestartCause.NewSettings, resumed.RestartCause);
        Assert.Equal([10, 30], Firsts(next.HeardUnder));
        Assert.Equal([(1, 5), (2, 55)], resumed.GetResult([5]).Optima.Select(o => (o.Id, Math.Round(o.Point[0]))));
        Assert.Equal(30, resumed.Ask().Point[0], 0.01);
    }

    [Fact]
    public void Without_times_a_cycle_counts_evaluations()
    {
        Tracker.Maximize(_ => 1.0, Line, Options with { Context = [], Cycle = 4, Budget = 5 }, TestContext.Current.CancellationToken);

        Assert.Equal([25, 50, 75, 0, 25], Firsts(_follower.AskedUnder));
        Assert.Equal(_follower.AskedUnder, _follower.HeardUnder);
    }

    [Fact]
    public void A_cycle_has_the_phase_of_the_callers_clock_and_keeps_it_when_that_clock_is_reset()
    {
        const double Hour = 3600, Midnight = 20_000 * 24 * Hour;
        using Tracker tracker = Open(Options with { Context = [], Cycle = 24 * Hour });
        tracker.Tell(tracker.Ask(), 1);

        for (int hour = 6; hour < 60; hour++)
        {
            double time = hour < 40 ? Midnight + (hour * Hour) : (hour - 40) * Hour;
            tracker.Tell(tracker.Ask(new() { Time = time }), new Evaluation(1) { Time = time });

            Assert.Equal(0, Math.IEEERemainder((_follower.AskedUnder[^1][0] * 24 / 100) - hour, 24), hour < 40 ? 1e-6 : 0.1);
            Assert.Equal(_follower.AskedUnder[^1], _follower.HeardUnder[^1]);
        }
    }

    [Fact]
    public void Bad_settings_and_requests_are_refused_and_nothing_is_lost()
    {
        static void Refused(string part, Action action) => Assert.Contains(part, Assert.Throws<InputException>(action).Message);

        Refused("'adaptive' cannot use conditions", () => Open(new() { Algorithm = new Adaptive(), Context = [Load] }));
        Refused("'mpso' cannot follow a cycle", () => Open(new() { Algorithm = new Mpso(), Cycle = 5 }));
        Refused("from 0 to 16, but is 17", () => Open(new() { Context = [.. Enumerable.Range(0, 17).Select(i => new Variable($"c{i}", 0, 1))] }));
        Refused("'x' has the name of", () => Open(new() { Context = Line.Variables }));
        Refused("'n' is read as it comes", () => Open(new() { Context = [new("n", 0, 9, VariableKind.Whole)] }));
        Refused("usual range", () => Open(new() { Context = [new("n", 1, 1)] }));
        Refused("above 0", () => Open(new() { Cycle = 0 }));
        Refused("no time", () => Open(new() { Cycle = 5, Data = [new([1], 1)] }));

        using Tracker tracker = Open(new() { Context = [Fuel] });
        Assert.IsType<Model>(tracker.Options.Algorithm);
        Refused("needs a 'context' with 'fuel'", () => tracker.Ask());
        Refused("needs a 'context' with 'fuel'", () => tracker.Observe(new([1], 1)));
        Refused("2 conditions, but the run has 1", () => tracker.Ask(Under(0, 0)));
        Trial trial = tracker.Ask(Under(0));
        Refused("2 for 'fuel'", () => tracker.Tell(trial, new Evaluation(1) { Context = new[] { 2.0 } }));
        Refused("2 for 'fuel'", () => tracker.GetResult([2]));
        tracker.Tell(trial, 1);
        Assert.Equal((1, 1), (trial.Id, tracker.Evaluations));
    }

    private static Tracker Open(TrackerOptions options) => new(Line, Goal.Maximize, options);

    private static AskOptions Under(params double[] context) => new() { Context = context };

    private static void Step(Tracker tracker, params double[] context) => tracker.Tell(tracker.Ask(Under(context)), 10);

    private static IEnumerable<double> Firsts(List<double[]> conditions) => conditions.Select(box => Math.Round(box[0], 9));
}
