using Microsoft.Extensions.Configuration;
using PeakTrack.Journal;
using PeakTrack.Lab.Files;

namespace PeakTrack.Tests;

/// <summary>What a live run says of itself, and what it takes over from earlier ones.</summary>
public sealed class LiveResultTests : IDisposable
{
    private static readonly SearchSpace Line = SearchSpace.Cube(1, 0, 100);

    private readonly TempFolder _folder = new();
    private readonly Obedient _algorithm = new();
    private readonly List<AlertEventArgs> _alerts = [];

    private string Journal => _folder.PathOf("journal");

    private TrackerOptions Options => new() { Algorithm = _algorithm, Live = true, Seed = 1, Journal = Journal };

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Holding_is_told_once_when_it_begins_and_once_when_it_ends_also_across_a_resume()
    {
        using (Tracker tracker = Open(Options))
        {
            Tell(tracker, 1, Obedient.Nonsense, Obedient.Nonsense);
        }

        using (Tracker resumed = Open(Options))
        {
            Assert.All([resumed.GetResult(), Recorded()],
                result => Assert.Equal("The readings make no sense.", result.HoldReason));
            Tell(resumed, Obedient.Nonsense, 1, 1);
            Assert.All([resumed.GetResult(), Recorded()], result => Assert.False(result.IsHolding));
        }

        Assert.Equal([(AlertKind.Holding, 2L), (AlertKind.Tuning, 5L)], _alerts.Select(alert => (alert.Kind, alert.Evaluations)));
    }

    [Fact]
    public void A_warm_start_invents_no_constraint()
    {
        Optimum top = new(1, [40], 7);
        using Tracker tracker = Open(Options with { Constraints = 2, WarmStart = RecordedRuns.WarmStart([top], top) });
        tracker.Ask();

        Assert.Equal(7, Assert.Single(_algorithm.Heard).Objective);
        Assert.Equal([double.NaN, double.NaN], _algorithm.Heard[0].Constraints);
    }

    [Fact]
    public void Once_there_has_been_an_estimate_no_mere_measurement_is_best()
    {
        using (Tracker tracker = Open(Options))
        {
            Tell(tracker, 9);
            Assert.Equal((9, false), (tracker.Best!.Value, tracker.Best.IsPredicted));
            Tell(tracker, 1, Obedient.Unsafe);
            Assert.Equal((null, null), (tracker.Best, tracker.GetResult().ClosestToFeasible));
            Tell(tracker, 1, 1, 1, 1, 1);
        }

        using Tracker fresh = Open(Options with { MaxStep = 5 });
        Assert.Equal((1, true), (fresh.Best!.Value, fresh.Best.IsPredicted));
        Tell(fresh, Obedient.Unsafe);
        Assert.Null(fresh.Best);
    }

    [Theory]
    [InlineData(true, 0, 20, true)]
    [InlineData(true, 0, 80, false)]
    [InlineData(false, 0, 80, true)]
    [InlineData(false, -5, 80, false)]
    [InlineData(true, -5, 20, false)]
    public void The_best_measurement_is_dated_and_goes_with_age_or_drift(bool live, double fall, int later, bool stays)
    {
        using Tracker tracker = Open(Options with { Live = live });
        double Value(int i) => (i == 9 ? 0.5 : i % 2 * 0.3) + (i > 12 ? fall : 0);
        for (int i = 0; i < 10 + later; i++)
        {
            tracker.Tell(tracker.Ask(), new Evaluation(Value(i)) { Time = 1000 + i, AppliedPoint = new[] { (double)i } });
        }

        Optimum measured = tracker.GetResult().BestMeasured!;

        Assert.Equal(stays, measured.Evaluation == 10);
        Assert.Equal((Value((int)measured.Evaluation! - 1), 999 + measured.Evaluation), (measured.Value, (long?)measured.Time));
    }

    [Theory]
    [InlineData(0.2, -1, true)]
    [InlineData(-5, -1, false)]
    [InlineData(0.2, 1, false)]
    public void The_best_measurement_goes_when_a_later_reading_there_contradicts_it(double value, double constraint, bool stays)
    {
        using Tracker tracker = Open(Options with { Constraints = 1, Live = false });
        void Measure(double x, double y, double c) =>
            tracker.Tell(tracker.Ask(), new Evaluation(y) { AppliedPoint = new[] { x }, Constraints = new[] { c } });

        for (int i = 0; i < 20; i++)
        {
            Measure(i, i == 9 ? 0.5 : i % 2 * 0.3, -1);
        }

        Measure(9.1, value, constraint);

        Assert.Equal(stays, tracker.GetResult().BestMeasured!.Evaluation == 10);
    }

    [Theory]
    [InlineData("--live")]
    [InlineData("--algorithm adaptive")]
    public void Readings_over_a_limit_are_counted_through_any_resume(string flags)
    {
        string[] constraints = ["-1,0", "0.5,2.5", "1,-1"];
        string requests = string.Concat(constraints.Select((pair, i) =>
            $$"""{"op":"ask"}{{"\n"}}{"op":"tell","trial":{{i + 1}},"value":1,"constraints":[{{pair}}]}{{"\n"}}"""));
        string problem = $"--maximize --constraints 2 --budget 3 {flags} --journal {Journal} --var x=0:";
        Tool.RunWithInput(requests, $"serve {problem}1").AssertDone();

        Assert.All(["1", "2"], high =>
            Assert.Contains("\"breaches\":2,\"worstExcess\":2.5",
                Tool.RunWithInput("""{"op":"optima"}""", $"serve {problem}{high}").Out));
        Assert.Contains("(0 failed, 2 over a limit by up to 2.5)", Tool.Run($"run {problem}1 --", Tool.Executable).Out);
        Assert.Equal((2, 2.5), (Recorded().Breaches, Recorded().WorstExcess));
    }

    [Theory]
    [InlineData(-1e300, 1, 1)]
    [InlineData(1e-300, 0, 1)]
    [InlineData(1e-300, 1, 0)]
    [InlineData(1e99, 0, 0)]
    public void Values_of_a_size_that_a_model_cannot_handle_get_one_warning(double value, double other, int warnings)
    {
        using Tracker tracker = Open(Options);
        Tell(tracker, [.. Enumerable.Range(0, 60).Select(i => i % 2 == 0 ? value : other)]);

        Assert.Equal(Enumerable.Repeat(AlertKind.Magnitude, warnings), _alerts.Select(alert => alert.Kind));
    }

    [Theory]
    [InlineData("Live=true MaxStep=5 MaxSteps:x0=2 MaxLoss=0.5 Guesses:0:0=30", "model")]
    [InlineData("Algorithm=Model MaxSteps:x0=2 Guesses:0:0=30", "model")]
    [InlineData("Algorithm=mpso Guesses:0:0=30", "mpso")]
    [InlineData("Budget=9 Guesses:0:0=30", "auto")]
    public void Options_from_a_configuration_are_as_from_an_initializer(string keys, string algorithm)
    {
        IConfiguration configuration = new ConfigurationBuilder()
            .AddInMemoryCollection(keys.Split(' ').Select(key => key.Split('='))
                .ToDictionary(key => key[0], string? (key) => key[1])).Build();
        TrackerOptions bound = new();
        configuration.Bind(bound);

        Assert.All([bound, configuration.Get<TrackerOptions>()!], options =>
        {
            Tracker tracker = new(Line, Goal.Maximize, options);
            Assert.Equal((algorithm, 30), (tracker.GetResult().Algorithm, tracker.Ask().Point[0]));
            Assert.Equal(keys.Contains("MaxSteps") ? 2 : 0, options.MaxSteps.GetValueOrDefault("x0"));
        });
        Assert.Empty(new TrackerOptions().MaxSteps);
    }

    [Fact]
    public void The_sample_of_version_3_has_what_that_adds_and_resumes_within_its_step_limits()
    {
        File.Copy(Repository.PathOf("tests/PeakTrack.Tests/Core/Fixtures/version3.journal"), Journal);
        using var reader = RecordedRuns.OpenJournal(Journal);
        JournalRecord[] records = [.. reader.Records()];
        TrackerOptions limits = records.OfType<RestartRecord>().Single().Settings!;
        double last = records.OfType<AskRecord>().Last().Point[0];

        using Tracker tracker = new(new SearchSpace(new Variable("x", 0, 10)), Goal.Maximize,
            limits with { Algorithm = _algorithm, Journal = Journal });

        Assert.Equal((2, 0.5), (limits.MaxSteps["x"], limits.MaxLoss));
        Assert.Contains(records, record => record is PositionRecord { Point: [7] });
        Assert.Contains(records, record => record is AskRecord { IsPaused: true });
        Assert.Contains(records, record => record is AskRecord { IsProbe: true });
        Assert.Equal([AlertKind.Holding, AlertKind.Tuning, AlertKind.Clock],
            records.OfType<AlertRecord>().Select(alert => alert.Kind));
        Assert.Contains(records, record => record is ResultRecord { BestMeasured: { Evaluation: > 0, Time: > 0 } });
        Assert.Equal((30, 1, RestartCause.None), (tracker.Evaluations, tracker.GetResult().Breaches, tracker.RestartCause));
        Assert.InRange(tracker.Ask().Point[0], last - 0.2, last + 0.2);
    }

    private static void Tell(Tracker tracker, params double[] values) =>
        Array.ForEach(values, value => tracker.Tell(tracker.Ask(), value));

    private Tracker Open(TrackerOptions options)
    {
        Tracker tracker = new(Line, Goal.Maximize, options);
        tracker.Alerted += (_, alert) => _alerts.Add(alert);
        return tracker;
    }

    private TrackerResult Recorded()
    {
        using var reader = RecordedRuns.OpenJournal(Journal);
        return reader.Summarize().ToResult();
    }
}
