using PeakTrack.Algorithms;
using PeakTrack.Lab;
using PeakTrack.Lab.Measures;

namespace PeakTrack.Tests;

public class BenchmarkRunTests
{
    public static TheoryData<string> Benchmarks => [.. Catalog.BuiltIn.Benchmarks.Select(benchmark => benchmark.Name)];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Benchmarks))]
    public void Settings_read_back_as_they_are_written(string name)
    {
        Benchmark benchmark = Catalog.BuiltIn.FindBenchmark(name);
        Benchmark copy =
            benchmark.GetSettings().Aggregate(benchmark, (changed, setting) => changed.With(setting.Name, setting.Value));
        Assert.Equal(benchmark.GetSettings().Select(setting => setting.Value), copy.GetSettings().Select(setting => setting.Value));
    }

    [Theory]
    [InlineData("mpb")]
    [InlineData("gmpb")]
    [InlineData("gdbg")]
    [InlineData("free-peaks")]
    public void Drift_passes_through_the_jumping_landscapes_without_a_jump(string name)
    {
        Benchmark benchmark = Catalog.BuiltIn.FindBenchmark(name);
        Landscape jumping = benchmark.CreateLandscape(new RandomSource(1));
        Landscape drifting = benchmark.With("drift", "true").CreateLandscape(new RandomSource(1));
        double[] x = [10, 20, 30, 40, 50];
        Assert.Equal(jumping.Evaluate(x), drifting.Evaluate(x));
        for (int i = 0; i < 5; i++)
        {
            Peak from = jumping.GetPeaks()[0];
            jumping.Change();
            Peak to = jumping.GetPeaks()[0];
            drifting.Drift(0.25);
            Peak between = drifting.GetPeaks()[0], top = drifting.GetPeaks().MaxBy(peak => peak.Value)!;
            Assert.Equal((0.75 * from.Point[0]) + (0.25 * to.Point[0]), between.Point[0], 1e-12);
            Assert.Equal((0.75 * from.Value) + (0.25 * to.Value), between.Value, 1e-12);
            Assert.Equal(drifting.OptimumValue, drifting.Evaluate([.. top.Point]));

            drifting.Drift(1);
            double before = drifting.Evaluate(x);
            drifting.Change();
            Assert.Equal(before, drifting.Evaluate(x), 1e-9);
        }
    }

    [Theory]
    [InlineData("mpb", "fluctuation", "3")]
    [InlineData("gmpb", "instance", "F1")]
    [InlineData("gdbg", "peaks", "5")]
    [InlineData("free-peaks", "peaks", "5")]
    public void Neither_noise_nor_drift_makes_an_error_negative(string name, string option, string value)
    {
        Benchmark benchmark = Catalog.BuiltIn.FindBenchmark(name).With(option, value)
            .With("dim", "1").With("period", "500").With("environments", "6").With("noise", "5").With("drift", "true");
        RunResult result = new BenchmarkRun(benchmark, new Mpso()).Execute(Token);

        Assert.All(result.ErrorCurve, point => Assert.InRange(point.Error, 0, 30));
        Assert.InRange(result.Measures["reportedError"], 0, 100);
    }

    [Fact]
    public void The_algorithm_sees_the_noise_and_the_scores_do_not()
    {
        // One evaluation, which is then the best point, so its told and true values can be compared.
        List<double> noise = [];
        for (int number = 1; number <= 400; number++)
        {
            Log log = new();
            BenchmarkRun run = new(new MovingPeaks { Period = 1, Environments = 1, Noise = 2 }, new Mpso()) { Number = number };
            RunResult noisy = run.Execute([log], Token);
            RunResult exact = (run with { Benchmark = run.Benchmark.With("noise", "0") }).Execute(Token);
            Assert.Equal(exact.Measures["offlineError"], noisy.Measures["offlineError"]);
            noise.Add(log.BestTold - log.Values.Single());
        }

        Summary summary = Summary.Of(noise);
        Assert.Equal(0, summary.Mean, 0.3);
        Assert.Equal(2, summary.StandardDeviation, 0.2);
    }

    [Fact]
    public void An_observer_sees_every_step_and_alters_nothing()
    {
        Log log = new();
        BenchmarkRun run = new(new Gmpb { Period = 100, Environments = 2, Noise = 1 }, new Mpso());

        Assert.Equal(run.Execute(Token).Measures, run.Execute([log], Token).Measures);
        Assert.Equal(["began 0 at 0", "ended 0 at 100", "began 1 at 100", "ended 1 at 200"], log.Events);
        Assert.Equal(200, log.Values.Count);
    }

    [Theory]
    [InlineData(2, 1, false)]
    [InlineData(200, 0.5, false)]
    [InlineData(200, 0.5, true)]
    public void Jitter_spreads_the_periods_over_its_range(int period, double jitter, bool drift)
    {
        Log log = new();
        MovingPeaks benchmark = new() { Period = period, Jitter = jitter, Drift = drift };
        RunResult result = new BenchmarkRun(benchmark, new Mpso()).Execute([log], Token);
        IEnumerable<int> times = log.Events.Select(line => (int)Text.ToWhole(line.Split(' ')[^1], "The time"));
        int[] lengths = [.. times.Chunk(2).Select(at => at[1] - at[0])];

        Assert.Equal(result.Evaluations, lengths.Sum());
        Assert.InRange(lengths.Min(), Math.Max(1, period * (1 - jitter)), 0.6 * period);
        Assert.InRange(lengths.Max(), 1.4 * period, period * (1 + jitter));
        Assert.All(result.ErrorCurve, point => Assert.InRange(point.Error, 0, 1000));
    }

    [Fact]
    public void A_run_over_a_suite_is_the_mean_of_the_runs_on_its_problems()
    {
        BenchmarkRun run = new(new TwoSizes(), new Mpso()) { Number = 3 };
        RunResult[] alone = [.. run.Benchmark.GetProblems().Select(problem => (run with { Benchmark = problem }).Execute(Token))];
        RunResult whole = run.Execute(Token);

        Assert.Equal(300 + 600, whole.Evaluations);
        Assert.Equal(alone.Select(result => result.Measures), whole.Problems.Select(result => result.Measures));
        Assert.Equal(alone.Average(result => result.Measures["offlineError"]), whole.Measures["offlineError"]);
        Assert.Equal(whole.Measures, BenchmarkRun.ExecuteAll([run with { Number = 1 }, run], 2, null, Token)[1].Measures);
    }

    private sealed record TwoSizes : Benchmark
    {
        public override string Name => "two";

        public override string Description => "A small suite";

        public override IReadOnlyList<Benchmark> GetProblems() =>
            [new MovingPeaks { Period = 300, Environments = 1 }, new Gmpb { Period = 300, Environments = 2 }];

        public override Landscape CreateLandscape(RandomSource random) => throw new NotSupportedException();
    }

    private sealed class Log : IRunObserver
    {
        public List<string> Events { get; } = [];

        public List<double> Values { get; } = [];

        public double BestTold { get; private set; }

        public void EnvironmentBegan(int environment, Landscape landscape, Tracker tracker) =>
            Events.Add($"began {environment} at {Values.Count}");

        public void Evaluated(ReadOnlySpan<double> point, double trueValue) => Values.Add(trueValue);

        public void EnvironmentEnded(int environment, Landscape landscape, Tracker tracker)
        {
            Events.Add($"ended {environment} at {tracker.Evaluations}");
            BestTold = tracker.Best!.Value;
        }
    }
}
