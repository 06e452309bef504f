using PeakTrack.Algorithms;
using PeakTrack.Lab;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

/// <summary>Mean regrets of <c>model</c> beside SPSA's, on noisy functions that drift unannounced.</summary>
public class ModelRegretTests
{
    private const int Runs = 12;

    /// <summary>Three runs of each tuning problem. The held-out ones stay out, so that nobody tunes on them to pass.</summary>
    [Theory]
    [InlineData(false, "reportedRegret", 0.4)]
    [InlineData(true, "paidRegret", 0.8)]
    public void On_the_drifting_benchmark_it_has_a_fraction_of_the_baselines_regret(bool live, string measure, double share)
    {
        IReadOnlyList<Benchmark> problems =
            new Drifting { Problem = DriftingProblem.Tuning, Hold = 1, Noise = 0.05 }.GetProblems();
        double MeanRegret(Algorithm algorithm) => Enumerable.Range(1, Runs).Average(number =>
            new BenchmarkRun(problems[number % problems.Count], algorithm)
            {
                Number = number,
                Live = live && algorithm.CanRunLive,
            }.Execute(TestContext.Current.CancellationToken).Measures[measure]);

        Assert.InRange(MeanRegret(new Model()), 0, share * MeanRegret(new Spsa()));
    }

    [Fact]
    public void At_irregular_times_it_beats_the_baseline_and_gains_from_being_told_them()
    {
        static double MeanRegret(Algorithm algorithm, bool tellsTimes) =>
            Enumerable.Range(1, Runs).Average(seed => RegretInBursts(algorithm, tellsTimes, seed));

        double told = MeanRegret(new Model(), tellsTimes: true);

        Assert.InRange(told, 0, 0.7 * MeanRegret(new Spsa(), tellsTimes: true));
        Assert.InRange(told, 0, 0.8 * MeanRegret(new Model(), tellsTimes: false));
    }

    /// <summary>
    /// A Gaussian hill of height 1 circles by the clock, while readings come a second apart or, now and then, after a long pause.
    /// This is the mean regret of the best point, once the opening is over.
    /// </summary>
    private static double RegretInBursts(Algorithm algorithm, bool tellsTimes, int seed)
    {
        const int Budget = 300, Opening = 60, ReadingsPerPause = 25;
        const double Noise = 0.02, SecondsPerRadian = 1000;
        Tracker tracker = new(Square, Goal.Maximize, new() { Algorithm = algorithm, Seed = seed });
        RandomSource random = new(seed);
        double time = 0, regret = 0;
        double[] Top() => [2 * Math.Cos(time / SecondsPerRadian), 2 * Math.Sin(time / SecondsPerRadian)];
        double Height(IReadOnlyList<double> x) => Math.Exp(-Geometry.SquaredDistance([.. x], Top()) / 8);

        for (int i = 0; i < Budget; i++)
        {
            time += random.Index(ReadingsPerPause) == 0 ? random.Uniform(100, 600) : 1;
            if (tellsTimes)
            {
                tracker.NotifyTime(time);
            }

            tracker.Drive(x => new Evaluation(Height(x) + (Noise * random.Normal())) { Time = tellsTimes ? time : null }, 1);
            regret += i < Opening ? 0 : 1 - Height(tracker.Best!.Point);
        }

        return regret / (Budget - Opening);
    }
}
