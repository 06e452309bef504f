using System.Text.Json;
using CsCheck;
using PeakTrack.Algorithms;
using PeakTrack.Journal;

namespace PeakTrack.Tests;

/// <summary>The operator's hand: where the machine stands, pauses, probes and limits.</summary>
public sealed class OperatorTests : IDisposable
{
    private const string Serve = "serve --maximize --live --var x=0:100 --var y=0:100 --seed 1";

    private static readonly SearchSpace Line = SearchSpace.Cube(1, 0, 100);

    private readonly TempFolder _folder = new();
    private readonly Obedient _algorithm = new();

    private string Journal => _folder.PathOf("journal");

    private TrackerOptions Options =>
        new() { Algorithm = _algorithm, Live = true, Seed = 1, MaxStep = 5, Guesses = [[80]], Journal = Journal };

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1, false)]
    [InlineData(4, false)]
    [InlineData(1, true)]
    public void The_step_is_measured_from_where_the_machine_is_said_to_stand(int width, bool async)
    {
        using Tracker tracker = Open(Options with { BatchWidth = width, Async = async });
        tracker.Drive(x => x[0], 8);
        if (width > 1 || async)
        {
            tracker.Ask();
        }

        // A paused trial stays where it is chosen from, so it shows that the trial that is out does not drag it back.
        Assert.Equal(10, tracker.Ask(new() { At = [10], Probe = false }).Point[0], 9);
    }

    [Fact]
    public void A_queue_still_covers_one_step_in_all_if_each_ask_says_where_the_machine_stands()
    {
        using Tracker tracker = Open(Options with { Async = true });
        double[] queue = [.. Enumerable.Range(0, 20).Select(_ => tracker.Ask(new() { At = [80] }).Point[0])];

        Assert.InRange(queue.Max() - queue.Min(), 4, 5);
    }

    [Fact]
    public void A_run_without_a_guess_starts_where_the_machine_stands_and_out_of_bounds_is_one_step_at_most()
    {
        using Tracker tracker = Open(Options with { Guesses = [] });
        Assert.Contains("x0=120", Assert.Throws<InputException>(() => tracker.Ask(new() { At = [120] })).Message);
        Assert.Contains("has NaN", Assert.Throws<InputException>(() => tracker.Ask(new() { At = [double.NaN] })).Message);

        Trial first = tracker.Ask(new() { At = [33] });
        tracker.Tell(first, 1);

        Assert.Equal((33, false), (first.Point[0], first.IsProbe));
        Assert.InRange(tracker.Ask(new() { At = [103] }).Point[0], 98, 100);
    }

    [Fact]
    public void A_pause_gives_no_probe_neither_of_a_round_chosen_ahead_nor_one_offered_again()
    {
        using (Tracker tracker = Open(Options with { BatchWidth = 4, MaxStep = null }))
        {
            bool[] probes = [.. Enumerable.Range(0, 3).Select(i => tracker.Ask(new() { Probe = i < 2 }).IsProbe)];
            Assert.Equal([false, true, false], probes);
        }

        using (Tracker resumed = Open(Options with { BatchWidth = 4, MaxStep = null }))
        {
            IReadOnlyList<Trial> trials = resumed.AskBatch(9, new() { Probe = false });
            Assert.Equal([(1, false), (2, false), (3, false), (4, false)],
                trials.Select(trial => ((int)trial.Id, trial.IsProbe)));
            resumed.Tell(trials, [1, 2, 3, 4]);
            resumed.Tell(resumed.AskBatch(), [5, 6, 7, 8]);
        }

        string[] rows = Tool.Run("export", Journal).AssertDone().Out.TrimEnd().Split('\n');
        Assert.Equal("probe false false false false true true true true",
            string.Join(' ', rows.Select(row => row.Split(',')[^1])));
    }

    [Fact]
    public void A_run_that_is_killed_at_random_asks_for_the_same_points() => Gen.Long.Check(seed =>
    {
        using TempFolder folder = new();
        List<(double, bool)> Play(string name, int killsOneIn)
        {
            (RandomSource dice, RandomSource fate) = (new(seed), new(seed + 1));
            TrackerOptions options =
                Options with { BatchWidth = 1 + dice.Index(3), Async = dice.Index(2) == 0, Journal = folder.PathOf(name) };
            Tracker tracker = Open(options);
            List<(double, bool)> asked = [];
            for (int turn = 0; turn < 260; turn++)
            {
                AskOptions ask = new() { At = dice.Index(9) == 0 ? [dice.Uniform(0, 100)] : null, Probe = dice.Index(4) > 0 };
                foreach (Trial trial in tracker.AskBatch(1 + dice.Index(2), ask))
                {
                    asked.Add((trial.Point[0], trial.IsProbe));
                    tracker.Tell(trial, dice.Index(9) == 0 ? Obedient.Nonsense : dice.Normal());
                }

                if (fate.Index(killsOneIn) == 0)
                {
                    TrackerResult before = tracker.GetResult();
                    options = options with { Journal = folder.PathOf($"{name}{turn}") };
                    File.Copy(tracker.Options.Journal!, options.Journal);
                    tracker.Dispose();
                    tracker = Open(options);
                    Assert.Equal(before with { Optima = [] }, tracker.GetResult() with { Optima = [] });
                }
            }

            tracker.Dispose();
            return asked;
        }

        Assert.Equal(Play("whole", int.MaxValue), Play("killed", 40));
    }, cases: 12);

    [Fact]
    public void A_trial_that_is_out_can_be_run_at_any_time_until_it_is_called_overdue()
    {
        using Tracker tracker = Open(Options with { Async = true });
        List<AlertEventArgs> alerts = [];
        tracker.Alerted += (_, alert) => alerts.Add(alert);
        Trial old = tracker.Ask();

        double[] gaps = [.. tracker.Drive(x => 1, 100).Select(x => Math.Abs(x[0] - old.Point[0]))];

        Assert.InRange(gaps[..50].Max(), 4, 5);
        Assert.True(gaps[50..].Max() > 10);
        Assert.Equal((AlertKind.Overdue, 50), (Assert.Single(alerts).Kind, alerts[0].Evaluations));
    }

    [Fact]
    public void Each_variable_keeps_its_own_limit_which_the_optimizer_is_told()
    {
        SearchSpace space = new(
            new Variable("a", 0, 100), new Variable("held", 1, 1), new Variable("b", 0, 100), new Variable("c", 0, 100));
        TrackerOptions options = new()
        {
            Algorithm = _algorithm,
            Live = true,
            Seed = 1,
            MaxLoss = 0.5,
            MaxSteps = new Dictionary<string, double> { ["a"] = 1, ["c"] = 20 },
        };
        double[] LongestSteps(TrackerOptions chosen)
        {
            double[][] path = [.. new Tracker(space, Goal.Maximize, chosen).Drive(x => 1, 200)];
            return [.. Enumerable.Range(0, 4)
                .Select(v => Math.Round(path.Zip(path[1..], (p, q) => Math.Abs(p[v] - q[v])).Max(), 6))];
        }

        Assert.Equal([1, 0, 5, 20], LongestSteps(options with { MaxStep = 5 }));
        Assert.True(LongestSteps(options) is [1, 0, > 50, 20]);
        Assert.Equal([1, double.PositiveInfinity, 20], _algorithm.Contexts[^1].MaxSteps!);
        Assert.Equal((1, 0.5), (_algorithm.Contexts[^1].MaxStep, _algorithm.Contexts[^1].MaxLoss));
    }

    [Theory]
    [InlineData("max-step = [5, { x = 1 }]", "--max-step y=2%", """["5","x=1","y=2"]""")]
    [InlineData("max-step = ['x = 1', '5%']", "--max-step x=3", """["5","x=3"]""")]
    [InlineData("[max-step]\nx = 1.5", "--max-step 4", """["4","x=1.5"]""")]
    [InlineData("max-step = 5", "--max-step 4", "4")]
    public void A_flag_replaces_only_its_own_limit_of_the_file(string keys, string flags, string recorded)
    {
        Tool.Run($"{Serve} {flags} --journal", Journal, _folder.Write("problem.toml", keys)).AssertDone();

        Assert.Contains($"\"maxStep\":{recorded},", File.ReadLines(Journal).First());
    }

    [Theory]
    [InlineData("--max-step xx=5", "'xx'. Did you mean 'x'?")]
    [InlineData("--max-step x=0", "--max-step of 'x' must be above 0")]
    [InlineData("--max-step x=1 --max-step x=2", "given twice for 'x'")]
    [InlineData("--max-step 1 --max-step 2", "given twice for all variables")]
    [InlineData("--choice c=a,b --max-step c=5", "The choice 'c' has no distances")]
    [InlineData("--max-loss 0", "--max-loss must be a finite number above 0, but is 0")]
    [InlineData("--max-loss 2 --live=false", "needs a live run")]
    public void A_bad_limit_is_refused(string flags, string cause) =>
        Tool.Run($"{(flags.Contains("live") ? Serve.Replace("--live", "") : Serve)} {flags}").AssertRefused(cause);

    [Fact]
    public void A_resume_takes_other_limits_once_and_keeps_the_machine_where_it_is()
    {
        double last;
        using (Tracker tracker = Open(Options))
        {
            last = tracker.Drive(x => 1, 30)[^1][0];
        }

        TrackerOptions tighter = Options with { MaxStep = 1, MaxLoss = 3 };
        foreach ((TrackerOptions options, RestartCause cause) in new[]
        {
            (tighter, RestartCause.NewSettings), (tighter, RestartCause.None),
            (tighter with { Guesses = [[3]] }, RestartCause.None),
        })
        {
            using Tracker tracker = Open(options);
            double next = tracker.Drive(x => 1, 1)[0][0];
            Assert.Equal((cause, 1, 3), (tracker.RestartCause, tracker.GetResult().Restarts, _algorithm.Contexts[^1].MaxLoss));
            Assert.InRange(next, last - 1, last + 1);
            last = next;
        }
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 300)]
    public void A_new_guess_is_tried_first_unless_a_live_run_has_left_its_start(bool live, int evaluations)
    {
        TrackerOptions options = new() { Live = live, Seed = 1, Guesses = [[80]], Journal = Journal };
        using (Tracker tracker = Open(options))
        {
            tracker.Drive(x => -x[0], evaluations);
        }

        using (Tracker resumed = Open(options with { Guesses = [[33]] }))
        {
            Assert.Equal(33, resumed.Drive(x => -x[0], 3)[0][0]);
        }

        using Tracker again = Open(options with { Guesses = [[33]] });
        Assert.Equal(RestartCause.None, again.RestartCause);
    }

    [Fact]
    public void Serve_takes_a_position_and_a_pause_and_marks_its_trials()
    {
        string[] replies = Tool.RunWithInput(
            """
            {"op":"ask","at":{"x":1}}
            {"op":"ask","at":[1,2]}
            {"op":"ask","probe":"no"}
            {"op":"ask","at":{"x":10,"y":20},"probe":false}
            """,
            Serve).AssertDone().Out.TrimEnd().Split('\n');

        Assert.Contains("has no 'y'", replies[0]);
        Assert.Contains("'at' must be an object", replies[1]);
        Assert.Contains("'probe' must be true or false", replies[2]);
        Assert.Equal("""{"trial":1,"point":{"x":10,"y":20},"probe":false}""",
            JsonElement.Parse(replies[3]).GetProperty("trials")[0].GetRawText());
    }

    [Fact]
    public void A_pause_is_refused_where_it_cannot_be_kept()
    {
        Tracker leaper = new(Line, Goal.Maximize, new() { Algorithm = new Leaper(), Live = true });

        Assert.Contains("'leaper' cannot pause",
            Assert.Throws<InputException>(() => leaper.Ask(new() { Probe = false })).Message);
        Assert.Contains("Only a live run can pause",
            Tool.RunWithInput("""{"op":"ask","probe":false}""", "serve --maximize --var x=0:1").Out);
    }

    private static Tracker Open(TrackerOptions options) => new(Line, Goal.Maximize, options);
}
