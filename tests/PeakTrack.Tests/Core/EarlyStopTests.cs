using PeakTrack.Algorithms;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

/// <summary>The target and the patience.</summary>
public sealed class EarlyStopTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public static TheoryData<string> Ours => ["adaptive", "model"];

    public void Dispose() => _folder.Dispose();

    [Theory, MemberData(nameof(Finders), MemberType = typeof(Functions))]
    public void An_exact_run_ends_at_its_target_with_any_number_of_workers(string algorithm)
    {
        TrackerOptions options = Options(algorithm, 50_000) with { Target = 0.01, BatchWidth = 3 };
        TrackerResult Run(int workers) => Tracker.Minimize(Sphere, Square, options with { Workers = workers });
        (TrackerResult alone, TrackerResult together) = (Run(1), Run(3));

        Assert.Equal(StopReason.Target, alone.StopReason);
        Assert.InRange(alone.Best!.Value, 0, 0.01);
        Assert.Equal((alone.Evaluations, alone.Best), (together.Evaluations, together.Best));
    }

    [Theory, MemberData(nameof(Ours))]
    public void A_lucky_reading_does_not_reach_the_target(string algorithm)
    {
        // Near the top, one reading in six is above this target.
        int fooled = Enumerable.Range(1, 10).Count(seed =>
            RunNoisy(Options(algorithm, 120, seed) with { Target = 1.1 }, 0.1).StopReason != StopReason.Budget);

        Assert.InRange(fooled, 0, 1);
    }

    [Theory, MemberData(nameof(Ours))]
    public void A_few_successes_do_not_reach_a_rate_of_success(string algorithm)
    {
        bool IsFooled(int seed)
        {
            RandomSource random = new(seed);
            Tracker tracker = new(Square, Goal.Maximize, Options(algorithm, 100, seed) with { Target = 0.8 });
            tracker.Drive(x => random.Uniform() < 0.1 + (0.5 * Hill(x)) ? 1 : 0);
            return tracker.GetResult().StopReason == StopReason.Target;
        }

        Assert.InRange(Enumerable.Range(1, 10).Count(IsFooled), 0, 1);
    }

    [Theory, MemberData(nameof(Ours))]
    public void Under_noise_a_run_ends_near_the_top(string algorithm) => Assert.All(Enumerable.Range(1, 5), seed =>
    {
        TrackerResult reached = RunNoisy(Options(algorithm, 2000, seed) with { Target = 0.9 }, 0.02);
        TrackerResult tired = RunNoisy(Options(algorithm, 2000, seed) with { Patience = 40 }, 0.02);

        Assert.Equal((StopReason.Target, StopReason.Patience), (reached.StopReason, tired.StopReason));
        Assert.All([reached, tired], (TrackerResult result) => Assert.InRange(Hill([.. result.Best!.Point]), 0.88, 1));
    });

    [Theory]
    [InlineData("adaptive", false, 1)]
    [InlineData("adaptive", true, 1)]
    [InlineData("model", false, 3)]
    [InlineData("model", true, 1)]
    public void A_run_that_is_resumed_or_extended_is_the_unbroken_one(string algorithm, bool isAsync, int batch)
    {
        TrackerOptions plain = Options(algorithm, 1200) with { Async = isAsync, BatchWidth = batch };
        TrackerOptions patient = plain with { Patience = 210 }, recorded = patient with { Journal = _folder.PathOf("j") };
        static Evaluation Coarse(double[] x) => Math.Round(Sphere(x), 3);
        List<double[]> Drive(TrackerOptions options, long count)
        {
            using Tracker tracker = new(Square, Goal.Minimize, options);
            return tracker.Drive(Coarse, count);
        }

        List<double[]> unbroken = Drive(patient, 1200), pieces = [.. Drive(recorded, 205), .. Drive(recorded, 1200)];
        using (Tracker finished = new(Square, Goal.Minimize, recorded))
        {
            Assert.Equal((true, StopReason.Patience), (finished.IsFinished, finished.GetResult().StopReason));
            Assert.Contains("ended by its patience", Assert.Throws<InvalidOperationException>(finished.Ask).Message);
        }

        Assert.Equal(unbroken, pieces);
        pieces.AddRange([.. Drive(recorded with { Patience = null }, 10), .. Drive(recorded with { Patience = 1000 }, 10)]);
        Assert.Equal(Drive(plain, unbroken.Count + 20), pieces);
    }

    [Fact]
    public void Trials_that_are_out_are_still_told()
    {
        Tracker tracker = new(Square, Goal.Minimize, Options("model", 500) with { Async = true, Target = 0.01 });
        Trial slow = tracker.Ask();
        while (tracker.Available > 0)
        {
            tracker.Drive(x => Sphere(x), 1);
        }

        Assert.False(tracker.IsFinished);
        tracker.Tell(slow, Sphere(slow.Point));
        Assert.Equal(StopReason.Target, tracker.GetResult().StopReason);
    }

    [Theory]
    [InlineData("--target nan", "--target must be a finite number")]
    [InlineData("--patience 0", "--patience must be")]
    public void A_bad_limit_is_refused(string flag, string cause) =>
        Tool.Run($"serve --minimize --var x=0:1 {flag}").AssertRefused(cause);

    private static double Hill(ReadOnlySpan<double> x) => Math.Exp(-Sphere([x[0] + 2, x[1] - 1]) / 12);

    private static TrackerResult RunNoisy(TrackerOptions options, double noise)
    {
        RandomSource random = new(options.Seed!.Value);
        return Tracker.Maximize(x => Hill(x) + (noise * random.Normal()), Square, options);
    }
}
