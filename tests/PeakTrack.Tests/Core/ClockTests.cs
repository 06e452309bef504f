using PeakTrack.Journal;
using PeakTrack.Lab.Files;

namespace PeakTrack.Tests;

/// <summary>A rig takes ten seconds for an evaluation, and its clock does all that clocks do.</summary>
public sealed class ClockTests
{
    private const double Start = 1.7e9, Hour = 3600, Day = 24 * Hour;

    private static readonly SearchSpace Line = SearchSpace.Cube(1, 0, 100);

    /// <summary>From the evaluation's number and its true time to its stamp.</summary>
    private static readonly Dictionary<string, Func<int, double, double?>> Faults = new()
    {
        ["summer time ends"] = (i, t) => i < 100 ? t : t - Hour,
        ["a reboot"] = (i, t) => i < 100 ? t : t - Start - 990,
        ["one in the past"] = (i, t) => i == 100 ? 0 : t,
        ["one in milliseconds"] = (i, t) => i == 100 ? 1000 * t : t,
        ["uptime in milliseconds"] = (i, t) => (i == 100 ? 1000 : 1) * (t - Start + Hour),
        ["all in milliseconds from then on"] = (i, t) => i >= 100 ? 1000 * t : t,
        ["one a year ahead"] = (i, t) => i == 100 ? t + (365 * Day) : t,
        ["one at the end of time"] = (i, t) => i == 100 ? double.MaxValue : t,
        ["the first at the end of time"] = (i, t) => i == 0 ? double.MaxValue : t,
        ["set from 1970"] = (i, t) => i < 100 ? t - Start : t,
        ["they stop"] = (i, t) => i < 100 ? t : null,
        ["they stop for a while"] = (i, t) => i is < 100 or > 150 ? t : null,
        ["they freeze"] = (i, t) => Math.Min(t, Start + 1000),
        ["they freeze and go on"] = (i, t) => i < 150 ? Math.Min(t, Start + 1000) : t - 490,
        ["they begin late"] = (i, t) => i < 30 ? null : t,
    };

    private readonly Obedient _algorithm = new();
    private readonly List<AlertEventArgs> _alerts = [];

    public static MatrixTheoryData<string, bool> EachFault => new(Faults.Keys, [false, true]);

    private double[] Times => [.. _algorithm.Heard.Select(reading => reading.Time)];

    [Theory, MemberData(nameof(EachFault))]
    public void Time_goes_on_steadily_with_one_warning(string fault, bool stampsAsks)
    {
        using TempFolder folder = new();
        double?[] stamps = [.. Enumerable.Range(0, 260).Select(i => Faults[fault](i, Start + (10 * i)))];
        using (Tracker tracker = Open(new() { Journal = folder.PathOf("journal") }))
        {
            Array.ForEach(stamps, stamp => Evaluate(tracker, stampsAsks ? stamp : null, stamp));
        }

        AssertSteady();
        Assert.InRange(Times[^1] - Times[50], 2050, 2130);
        Assert.Equal(AlertKind.Clock, Assert.Single(_alerts).Kind);
        using var journal = RecordedRuns.OpenJournal(folder.PathOf("journal"));
        JournalRecord[] records = [.. journal.Records()];
        Assert.Equal(stamps, records.OfType<EvaluationRecord>().Select(told => told.Reading.Time));
        Assert.Equal(_alerts[0].Message, records.OfType<AlertRecord>().Single().Message);
    }

    [Theory, MemberData(nameof(EachFault))]
    public void A_resume_in_the_midst_of_a_fault_asks_for_the_same_points(string fault, bool afterCheckpoint)
    {
        using TempFolder folder = new();
        int early = afterCheckpoint ? 99 : 0;
        IEnumerable<double> Points(string journal, params int[] stops) => stops.Zip(stops[1..]).SelectMany(part =>
        {
            using Tracker tracker = Open(new() { Journal = folder.PathOf(journal) });
            Assert.Equal(RestartCause.None, tracker.RestartCause);
            return Enumerable.Range(part.First, part.Second - part.First)
                .Select(i => Faults[fault](i - early, Start + (10 * (i - early)))).Select(t => Evaluate(tracker, t, t)).ToArray();
        });

        Assert.Equal([.. Points("whole", 0, 260)], [.. Points("broken", 0, early + 101, early + 105, early + 120, 260)]);
    }

    [Theory]
    [InlineData(Hour, true)]
    [InlineData(3 * Day, true)]
    [InlineData(3 * Day, false)]
    [InlineData(200 * Day, true)]
    public void A_real_pause_counts(double pause, bool stampsAsks)
    {
        Tracker tracker = Open(new());
        double TimeOf(int i) => Start + (10 * i) + (i < 50 ? 0 : pause);
        for (int i = 0; i < 60; i++)
        {
            Evaluate(tracker, stampsAsks ? TimeOf(i) - 8 : null, TimeOf(i));
        }

        // Without a time in the ask, the first reading after it is the only witness, and is dated before it.
        Assert.All(Enumerable.Range(0, 60).Where(i => stampsAsks || i != 50), i => Assert.Equal(TimeOf(i), Times[i]));
        Assert.Equal(stampsAsks && pause < 30 * Day, _algorithm.AskedAt[50] > Start + pause);
        Assert.Empty(_alerts);
    }

    [Fact]
    public void Answers_without_a_time_go_on_at_the_pace_of_those_before()
    {
        Tracker tracker = Open(new());
        for (int i = 0; i < 40; i++)
        {
            Evaluate(tracker, null, i is < 20 or > 23 ? 10 * i : null);
        }

        Assert.Equal(Enumerable.Range(0, 40).Select(i => 10.0 * i), Times);
        Assert.Empty(_alerts);
    }

    [Fact]
    public void One_answer_a_day_ahead_is_no_pause()
    {
        Tracker tracker = Open(new());
        for (int i = 0; i < 60; i++)
        {
            Evaluate(tracker, null, Start + (10 * i) + (i == 40 ? Day : 0));
        }

        AssertSteady();
        Assert.Single(_alerts);
    }

    [Theory]
    [InlineData(8, 0.002)]
    [InlineData(8, 0)]
    [InlineData(40, 0)]
    [InlineData(40, 5)]
    public void Bursts_and_answers_out_of_order_are_no_fault(int width, double spacing)
    {
        Tracker tracker = Open(new() { BatchWidth = width });
        double TimeOf(long id) => Start + (300 * ((id - 1) / width)) + (spacing * ((id - 1) % width));
        for (int round = 0; round < 12; round++)
        {
            foreach (Trial trial in tracker.AskBatch().OrderBy(trial => trial.Point[0]))
            {
                tracker.Tell(trial, new Evaluation(1) { Time = TimeOf(trial.Id) });
            }
        }

        Assert.Equal(Enumerable.Range(1, 12 * width).Select(id => TimeOf(id)), Times);
        Assert.Empty(_alerts);
    }

    [Theory]
    [InlineData(-Start, 10)]
    [InlineData(-Start, 0.001)]
    [InlineData(-2 * Hour, 10)]
    public void The_wall_clock_and_the_rigs_own_run_side_by_side(double offset, double wallPace)
    {
        Wall wall = new();
        Tracker tracker = Open(new() { Clock = wall });
        for (int i = 0; i < 260; i++)
        {
            wall.Seconds += wallPace;
            Evaluate(tracker, null, Start + offset + (10 * i));
        }

        AssertSteady();
        Assert.InRange(Times[^1] - Times[50], 2050, 2130);
        Assert.Single(_alerts);
    }

    [Theory]
    [InlineData(null, 0, 0)]
    [InlineData(Start + (2 * Hour), 0, 1)]
    [InlineData(50.0, 0, 1)]
    [InlineData(Start - Day, Day, 0)]
    public void Data_lie_just_before_the_run_unless_their_age_is_plausible(double? time, double age, int warnings)
    {
        Wall wall = new();
        Tracker tracker = Open(new() { Clock = wall, Data = [new([5], 1) { Time = time }] });
        Evaluate(tracker, null, null);
        wall.Seconds += 10;
        Evaluate(tracker, null, null);

        Assert.Equal([0, age, age + 10], Times.Select(each => each - Times[0]));
        Assert.Equal(warnings, _alerts.Count);
    }

    [Fact]
    public void A_fresh_optimizer_gets_the_steady_times_and_no_old_warning()
    {
        using TempFolder folder = new();
        TrackerOptions options = new() { Journal = folder.PathOf("journal") };
        using (Tracker tracker = Open(options))
        {
            for (int i = 0; i < 120; i++)
            {
                Evaluate(tracker, null, Faults["summer time ends"](i, Start + (10 * i)));
            }
        }

        double[] before = Times;
        _algorithm.Heard.Clear();
        using Tracker resumed = Open(options with { MaxStep = 5 });
        Evaluate(resumed, null, Start + 1200 - Hour);

        Assert.Equal([.. before, Start + 1200], Times);
        Assert.Single(_alerts);
    }

    [Fact]
    public void The_tool_warns_once_for_an_algorithm_of_batches_too()
    {
        int[] times = [5000, 5010, 5020, 5030, 1440, 1450];
        string requests = string.Join('\n', Enumerable.Range(1, 6).Select(i =>
            $$"""{"op":"ask","time":{{times[i - 1]}}}{{"\n"}}{"op":"tell","trial":{{i}},"value":{{i}}}"""));

        Outcome serve = Tool.RunWithInput(requests, "serve --maximize --var x=0:1 --seed 1").AssertDone();

        Assert.Contains("gone back, from 5030 to 1440", Assert.Single(serve.Error.TrimEnd().Split('\n')));
        Assert.Single(serve.Out.Split('\n'), reply => reply.Contains("""{"event":"clock","evaluations":4,"message":"The time"""));
    }

    private static double Evaluate(Tracker tracker, double? askedAt, double? toldAt)
    {
        Trial trial = tracker.Ask(new() { Time = askedAt });
        tracker.Tell(trial, new Evaluation(1) { Time = toldAt });
        return trial.Point[0];
    }

    /// <summary>Stamps that stand still are noticed after some ten evaluations, which time then makes up for.</summary>
    private void AssertSteady() => Assert.All(Times.Zip(Times[1..]), pair => Assert.InRange(pair.Second - pair.First, -30, 130));

    private Tracker Open(TrackerOptions options)
    {
        Tracker tracker = new(Line, Goal.Maximize, options with { Algorithm = _algorithm, Seed = 1 });
        tracker.Alerted += (_, alert) => _alerts.Add(alert);
        return tracker;
    }

    private sealed class Wall : TimeProvider
    {
        public double Seconds { get; set; } = Start;

        public override DateTimeOffset GetUtcNow() => DateTimeOffset.UnixEpoch.AddSeconds(Seconds);
    }
}
