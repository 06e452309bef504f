using PeakTrack.Algorithms;
using PeakTrack.Journal;
using PeakTrack.Lab.Files;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

/// <summary>A fresh optimizer takes over a journal: after an upgrade that alters the search, or with new bounds.</summary>
public sealed class HandoverTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public static TheoryData<string> Names => ["adaptive", "mpso"];

    private string Path => _folder.PathOf("run.journal");

    public void Dispose() => _folder.Dispose();

    [Theory, MemberData(nameof(Names))]
    public void Opening_a_run_that_cannot_be_replayed_gives_the_recorded_result_and_writes_nothing(string algorithm)
    {
        TrackerResult recorded = Run(Options(algorithm, 5000));
        byte[] before = File.ReadAllBytes(Path);

        RunTests.AssertSame(recorded, Run(Upgraded(algorithm, 5000)));

        Assert.NotEmpty(recorded.Optima);
        Assert.Equal(before, File.ReadAllBytes(Path));
    }

    [Theory, MemberData(nameof(Names))]
    public void The_recorded_optima_stay_listed_at_every_step_after_an_upgrade(string algorithm)
    {
        TrackerResult recorded = Run(Options(algorithm, 5000));
        TrackerResult after;
        using (Tracker tracker = Open(Upgraded(algorithm, 7000)))
        {
            tracker.OptimumVanished += (_, gone) => Assert.DoesNotContain(recorded.Optima, old => old.Id == gone.Optimum.Id);
            while (tracker.Drive(x => Himmelblau(x), 10).Count > 0)
            {
                Assert.All(recorded.Optima, old =>
                    Assert.Contains(tracker.Optima, now => now.Id == old.Id && now.DistanceTo([.. old.Point]) < 0.05));
                Assert.InRange(tracker.Best!.Value, 0, recorded.Best!.Value);
            }

            after = tracker.GetResult();
        }

        using Tracker again = Open(Upgraded(algorithm, 7000));
        Assert.Equal(RestartCause.None, again.RestartCause);
        RunTests.AssertSame(after, again.GetResult());
    }

    [Fact]
    public void New_evaluations_overrule_a_recorded_optimum()
    {
        Assert.Equal(4, Run(Options("adaptive", 5000)).Optima.Count);

        TrackerResult after = Run(Upgraded("adaptive", 8000), objective: x => 10 + Sphere(x));

        Assert.InRange(Assert.Single(after.Optima).DistanceTo(0, 0), 0, 0.01);
        Assert.Equal(10, after.Best!.Value, 1e-4);
    }

    [Theory, MemberData(nameof(Names))]
    public void An_optimum_in_doubt_does_not_outlast_a_second_handover(string algorithm)
    {
        Assert.NotEmpty(Run(Options(algorithm, 5000)).Optima);
        Run(Upgraded(algorithm, 5100), objective: x => 10 + Sphere(x));

        TrackerResult after = Run(Options(algorithm, 9000), objective: x => 10 + Sphere(x));

        Assert.Equal(2, after.Restarts);
        Assert.All(after.Optima, optimum => Assert.InRange(optimum.DistanceTo(0, 0), 0, 0.01));
        Assert.Equal(10, after.Best!.Value, 1e-4);
    }

    [Theory, MemberData(nameof(Names))]
    public void A_run_that_is_killed_between_and_after_two_handovers_is_the_unbroken_one(string algorithm)
    {
        (List<double[]> Points, TrackerResult Result) Follow(int leg)
        {
            File.Delete(Path);
            List<double[]> points = [];
            TrackerResult? result = null;
            while (points.Count < 4500)
            {
                byte[] killed;
                using (Tracker tracker = Open(points.Count / 1500 == 1 ? Upgraded(algorithm, 4500) : Options(algorithm, 4500)))
                {
                    points.AddRange(tracker.Drive(x => Himmelblau([x[0] - (0.1 * (tracker.Evaluations / 1300)), x[1]]), leg));
                    result = tracker.GetResult();
                    File.Copy(Path, Path + ".copy", overwrite: true);
                    killed = File.ReadAllBytes(Path + ".copy");
                }

                File.WriteAllBytes(Path, killed);
            }

            return (points, result!);
        }

        (List<double[]> points, TrackerResult unbroken) = Follow(1500);
        (List<double[]> resumedPoints, TrackerResult resumed) = Follow(250);

        Assert.Equal(2, unbroken.Restarts);
        Assert.Equal(points, resumedPoints);
        RunTests.AssertSame(unbroken, resumed);
    }

    [Fact]
    public void The_fresh_optimizer_gets_the_recorded_evaluations_and_observations()
    {
        Run(Options("mpso", 300) with { Data = [new([1, 1], 106), new([7, 0], 1)] });
        NextRelease next = new(new Mpso());

        using Tracker tracker = Open(Options("mpso", 400) with { Algorithm = next });
        tracker.Ask();

        Assert.Equal((301, 2), (next.Heard[^1], tracker.Observations));
    }

    [Fact]
    public void A_row_that_was_out_of_bounds_is_used_when_they_are_widened()
    {
        Run(Options("mpso", 10) with { Data = [new([7, 0], 1)] });
        NextRelease next = new(new Mpso());

        using Tracker tracker = Open(Options("mpso", 20) with { Algorithm = next }, SearchSpace.Cube(2, -5, 8));
        tracker.Ask();

        Assert.Equal(11, next.Heard[^1]);
    }

    [Fact]
    public void A_run_goes_on_with_other_bounds_and_keeps_its_ids_and_its_data()
    {
        // The left half has two of the minima, and false ones where it cuts the slopes of the other two.
        SearchSpace left = new(new("x0", -5, 2), new("x1", -5, 5)), upper = new(new("x0", -5, 5), new("x1", 1, 5));
        TrackerResult first = Run(Options("adaptive", 4000) with { Data = [new([3, 2], 0)] }, left);
        int? kept = first.Optima.Single(optimum => optimum.DistanceTo(HimmelblauMinima[1]) < 0.01).Id;
        using (Tracker tracker = Open(Options("adaptive", 7000), upper))
        {
            Assert.Equal(RestartCause.NewBounds, tracker.RestartCause);
            Assert.Equal(kept, Assert.Single(tracker.Optima).Id);
            tracker.Drive(x => Himmelblau(x), 400);
        }

        TrackerResult second = Run(Options("adaptive", 7000), upper);

        Assert.Equal((7000, 1, 1, 2), (second.Evaluations, second.Observations, second.Restarts, second.Optima.Count));
        Assert.Contains(second.Optima, optimum => optimum.Id == kept && optimum.DistanceTo(HimmelblauMinima[1]) < 0.01);
        using JournalReader journal = RecordedRuns.OpenJournal(Path);
        RunTests.AssertSame(second, journal.Summarize().ToResult());
    }

    [Fact]
    public void A_journal_resumes_with_the_default_that_it_began_with()
    {
        TrackerResult unbroken = Tracker.Minimize(Himmelblau, Square, Options("mpso", 600), TestContext.Current.CancellationToken);
        Run(Options("mpso", 300));

        RunTests.AssertSame(unbroken, Run(Options("mpso", 600) with { Algorithm = new OtherDefault() }));
    }

    [Fact]
    public void An_option_that_the_journal_chose_must_be_given_again()
    {
        Run(Options("mpso", 100) with { Algorithm = new Mpso { Population = 20 } });

        Assert.Contains("'20' there, but '50' here", Assert.Throws<InputException>(() => Run(Options("mpso", 200))).Message);
    }

    private static TrackerOptions Upgraded(string algorithm, long budget) =>
        Options(algorithm, budget) with { Algorithm = new NextRelease(Options(algorithm, budget).Algorithm) };

    private Tracker Open(TrackerOptions options, SearchSpace? space = null) =>
        new(space ?? Square, Goal.Minimize, options with { Journal = Path });

    private TrackerResult Run(TrackerOptions options, SearchSpace? space = null, Func<ReadOnlySpan<double>, double>? objective = null)
    {
        using Tracker tracker = Open(options, space);
        return tracker.Run(objective ?? Himmelblau, TestContext.Current.CancellationToken);
    }

    /// <summary>MPSO as it would be if its default population were another.</summary>
    private sealed record OtherDefault : Algorithm
    {
        public int Population { get; init; } = 30;

        public override string Name => "mpso";

        public override string Description => "For tests";

        public override IReadOnlyList<Setting> GetSettings() =>
            [Setting.Whole("population", "Particles", Population, 1, 100, v => this with { Population = v })];

        public override Optimizer CreateOptimizer(OptimizerContext context) =>
            new Mpso { Population = Population }.CreateOptimizer(context);
    }
}
