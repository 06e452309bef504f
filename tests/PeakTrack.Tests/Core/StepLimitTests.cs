using CsCheck;
using PeakTrack.Algorithms;

namespace PeakTrack.Tests;

public sealed class StepLimitTests : IDisposable
{
    private static readonly SearchSpace Line = SearchSpace.Cube(1, 0, 100);

    private readonly TempFolder _folder = new();

    private TrackerOptions Limited =>
        new() { Algorithm = new Leaper(), Seed = 1, MaxStep = 10, Journal = _folder.PathOf("journal") };

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void No_trial_is_more_than_a_step_from_where_the_machine_can_stand() => Gen.Long.Check(seed =>
    {
        using TempFolder folder = new();
        RandomSource dice = new(seed);
        SearchSpace Space(double high) => new(
            new Variable("plain", -0.1, high), new Variable("teeth", 3, 40, VariableKind.Whole), new Variable("held", 2, 2),
            new Variable("gain", 1e-9, high, VariableKind.Log), new Variable("narrow", 1e9, 1e9 + 1e-3));
        SearchSpace space = Space(0.7);
        double[] Anywhere() =>
            [.. space.Variables.Select(v => v.Kind == VariableKind.Whole ? 3 + dice.Index(38) : dice.Uniform(v.Low, v.High))];

        double percent = dice.Uniform(3, 30);
        bool displaces = dice.Index(2) == 0;
        TrackerOptions options = Limited with
        {
            MaxStep = percent,
            Live = dice.Index(2) == 0,
            Async = dice.Index(2) == 0,
            BatchWidth = 1 + dice.Index(4),
            Guesses = [Anywhere(), Anywhere()],
            Journal = folder.PathOf("journal"),
        };
        Tracker tracker = new(space, Goal.Maximize, options);
        List<(long Id, double[] Point)> reachable = [];
        Dictionary<long, Trial> waiting = [];
        int checks = 0;
        for (int turn = 0; turn < 300; turn++)
        {
            int move = dice.Index(40);
            if (move < 19 && tracker.Available > 0)
            {
                Trial trial = tracker.Ask();
                Assert.True(space.Contains(trial.Point, "A trial"));
                reachable.RemoveAll(setting => setting.Id == trial.Id && setting.Point.SequenceEqual(trial.Point));

                // A displaced setting may be too far from the trials behind it for any point to be near them all.
                foreach ((_, double[] from) in displaces ? reachable.TakeLast(1) : reachable)
                {
                    Assert.All(Steps(space, from, trial.Point), step => Assert.InRange(step, 0, percent));
                    checks++;
                }

                reachable.RemoveAll(setting => setting.Id == trial.Id);
                reachable.Add((trial.Id, trial.Point));
                waiting[trial.Id] = trial;
            }
            else if (move < 37 && waiting.Count > 0)
            {
                Trial trial = waiting.Values.ElementAt(dice.Index(waiting.Count));
                double[] applied = displaces && dice.Index(3) == 0 ? Anywhere() : trial.Point;
                tracker.Tell(trial, new Evaluation(dice.Index(9) == 0 ? double.NaN : applied[0]) { AppliedPoint = applied });
                waiting.Remove(trial.Id);
                if (reachable.FindIndex(setting => setting.Id == trial.Id) is >= 0 and var index)
                {
                    reachable = [(trial.Id, applied), .. reachable.Skip(index + 1)];
                }
            }
            else if (move == 37)
            {
                tracker.NotifyChange();
                tracker.Observe(new Observation(Anywhere(), 0));
            }
            else if (move > 37)
            {
                // A plain resume, an upgrade, or wider bounds.
                tracker.Dispose();
                int how = dice.Index(4);
                options = how == 0 ? options with { Algorithm = new Leaper { Stream = turn, Edition = turn } } : options;
                space = how == 1 ? Space(space.Variables[0].High + 0.1) : space;
                tracker = new(space, Goal.Maximize, options);
                waiting.Clear();
            }
        }

        tracker.Dispose();
        Assert.True(checks > 20);
    }, cases: 60);

    [Fact]
    public void Far_guesses_are_reached_step_by_step_and_a_live_run_takes_only_the_first()
    {
        TrackerOptions options = Limited with { Guesses = [[5], [38], [20]], Journal = null };
        double[] Path(TrackerOptions chosen) =>
            [.. new Tracker(Line, Goal.Maximize, chosen).Drive(x => x[0], 7).Select(x => Math.Round(x[0], 6))];

        Assert.Equal([5, 15, 25, 35, 38, 28, 20], Path(options));
        Assert.Equal(Path(options with { Live = true, Guesses = [[5]] }), Path(options with { Live = true }));
    }

    [Fact]
    public void A_machine_far_out_of_bounds_gets_no_trial_until_it_is_seen_back()
    {
        using (Tracker tracker = new(Line, Goal.Maximize, Limited))
        {
            tracker.Tell(tracker.Ask(), new Evaluation(1) { AppliedPoint = new[] { 104.0 } });
            Trial back = tracker.Ask();
            Assert.InRange(back.Point[0], 94, 100);
            tracker.Tell(back, new Evaluation(1) { AppliedPoint = new[] { 130.0 } });
            Assert.Contains("x0=130", Assert.Throws<InputException>(() => tracker.Ask()).Message);
            tracker.Observe(new Observation([80], 1));
        }

        using (Tracker narrowed = new(SearchSpace.Cube(1, 0, 50), Goal.Maximize, Limited with { Budget = 9, Workers = 3 }))
        {
            Assert.Contains("x0=80", Assert.Throws<InputException>(
                () => narrowed.Run(x => x[0], TestContext.Current.CancellationToken)).Message);
        }

        using Tracker resumed = new(Line, Goal.Maximize, Limited);
        Assert.InRange(resumed.Ask().Point[0], 70, 90);
    }

    [Theory]
    [InlineData("--max-step 5 --algorithm adaptive", "'adaptive' cannot keep a step limit, but 'model' can")]
    [InlineData("--live --algorithm mpso", "'mpso' cannot run live")]
    [InlineData("--live --max-step 0", "--max-step must be above 0 and at most 100 percent, but is 0")]
    [InlineData("--live --max-step 101%", "but is 101")]
    [InlineData("--live --max-step 5 --var n=1:4:int", "never lets the whole number 'n' move. Give at least 33.34")]
    public void What_cannot_be_kept_is_refused(string flags, string cause) =>
        Tool.Run($"serve --maximize --var x=0:1 {flags}").AssertRefused(cause);

    private static IEnumerable<double> Steps(SearchSpace space, double[] from, double[] to) =>
        space.Variables.Index().Where(v => !v.Item.IsFixed).Select(v => 100 * (v.Item.Kind == VariableKind.Log
            ? Math.Abs(Math.Log(to[v.Index] / from[v.Index])) / Math.Log(v.Item.High / v.Item.Low)
            : Math.Abs(to[v.Index] - from[v.Index]) / (v.Item.High - v.Item.Low)));
}
