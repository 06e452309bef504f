using PeakTrack.Algorithms;
using PeakTrack.Lab;
using PeakTrack.Lab.Benchmarks;
using PeakTrack.Lab.Measures;

namespace PeakTrack.Tests;

public class PlantsTests
{
    public static TheoryData<PlantProblem> Problems => [.. new Plants().GetProblems().Select(one => ((Plants)one).Problem)];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory, MemberData(nameof(Problems))]
    public void A_dense_search_reaches_the_best_feasible_value_and_never_beats_it(PlantProblem problem)
    {
        List<double> shortfalls = [];
        for (int seed = 1; seed <= 3; seed++)
        {
            PlantLandscape plant = Create(problem, seed);
            RandomSource random = new(seed);
            foreach (int _ in Moments(plant).Where(moment => moment % 140 == 10 * seed))
            {
                shortfalls.Add((plant.OptimumValue - Search(plant, random)) / plant.Gap);
            }
        }

        Assert.InRange(shortfalls.Min(), -1e-9, 1e-3);
        Assert.InRange(shortfalls.Order().ElementAt(shortfalls.Count / 2), -1e-9, 0.01);
    }

    [Theory, MemberData(nameof(Problems))]
    public void The_start_and_the_tops_are_in_the_box_and_keep_the_limits_at_every_moment(PlantProblem problem)
    {
        for (int seed = 1; seed <= 8; seed++)
        {
            PlantLandscape plant = Create(problem, seed);
            foreach (int _ in Moments(plant))
            {
                foreach (double[] point in plant.GetPeaks().Select(peak => peak.Point.ToArray()).Append(plant.Start))
                {
                    Assert.True(point.Zip(plant.Space.Variables).All(x => x.First >= x.Second.Low && x.First <= x.Second.High));
                    Assert.True(plant.EvaluateConstraints(point).All(excess => excess < 1e-9));
                }
            }
        }
    }

    [Theory, MemberData(nameof(Problems))]
    public void An_instance_depends_on_its_seed_alone_and_its_conditions_keep_near_their_usual_range(PlantProblem problem)
    {
        double[] Course(int seed)
        {
            PlantLandscape plant = Create(problem, seed);
            return [.. Moments(plant).SelectMany(_ => plant.ReadConditions().Append(plant.Evaluate(plant.Start)))];
        }

        Assert.Equal(Course(1), Course(1));
        Assert.NotEqual(Course(1), Course(2));

        PlantLandscape plant = Create(problem, 1);
        Assert.InRange(plant.Environments, 300, 800);
        Assert.All(
            Moments(plant).SelectMany(_ => plant.ReadConditions().Zip(plant.Conditions)),
            x => Assert.InRange((x.First - x.Second.Low) / (x.Second.High - x.Second.Low), -0.5, 1.5));
    }

    [Fact]
    public void The_groups_part_the_machines()
    {
        static IReadOnlyList<Benchmark> Members(string group) => new Plants().With("problem", group).GetProblems();

        Assert.Equal((8, 8), (Members("tuning").Count, Members("held-out").Count));
        Assert.Equal(new Plants().GetProblems(), [.. Members("tuning"), .. Members("held-out")]);
        Assert.Equal(Enumerable.Range(1, 16), new Plants().GetProblems().Select(member => member.Member!.Value.Number));
        Assert.Contains("'problem'", Assert.Throws<InputException>(new Plants { Problem = (PlantProblem)99 }.Validate).Message);
        Assert.Contains("suite", Assert.Throws<InputException>(() => new Plants().CreateLandscape(new RandomSource(1))).Message);
    }

    /// <summary>The reactor's impurity goes with exp(kelvin / 25); its bound is 33, and its sensor's noise 0.5.</summary>
    [Theory]
    [InlineData(34.4, 0)]
    [InlineData(34.6, 100)]
    public void A_limit_is_broken_beyond_three_deviations_and_that_earns_no_credit(double impurity, double overLimit)
    {
        PlantLandscape plant = Create(PlantProblem.Reactor, 1);
        double[] point = [.. plant.GetPeaks()[0].Point];
        point[0] += 25 * Math.Log(impurity / 33);
        PlantLoss measure = new();
        measure.EnvironmentBegan(0, plant, null!);
        measure.Evaluated(point, plant.Credit(point));
        Dictionary<string, double> results = new(measure.GetResults());
        double holding = 100 * (plant.OptimumValue - plant.Evaluate(plant.Start)) / plant.Gap;

        Assert.True(plant.Evaluate(point) > plant.OptimumValue && holding > 0);
        Assert.Equal((0, overLimit), (results["loss"], results["overLimit"]));
        Assert.Equal(holding, results["holdingLoss"], 1e-9);
        Assert.Equal(-holding, results["excessLoss"], 1e-9);
    }

    [Fact]
    public void The_value_and_the_limit_are_read_with_their_own_noise()
    {
        PlantLandscape plant = Create(PlantProblem.Filler, 1);
        RandomSource random = new(1);
        Evaluation[] readings = [.. Enumerable.Range(0, 2000).Select(_ => plant.Read(plant.Start, random))];
        double value = plant.Evaluate(plant.Start), excess = plant.EvaluateConstraints(plant.Start)[0];

        Assert.Equal(0.02, Math.Sqrt(readings.Average(reading => Math.Pow((reading.Value / value) - 1, 2))), 0.002);
        Assert.Equal(0.03, Math.Sqrt(readings.Average(reading => Math.Pow(reading.Constraints.Span[0] - excess, 2))), 0.003);
    }

    [Fact]
    public void A_run_is_live_from_the_start_and_within_the_step_limit_without_being_asked()
    {
        BenchmarkRun run = new(new Plants { Problem = PlantProblem.Sieve }, new Model());
        Path path = new();
        RunResult result = run.Execute([path], Token);

        Assert.True(path.Options!.Live);
        Assert.Equal(300, path.Points.Count);
        Assert.Equal(path.Plant!.Start[0], path.Points[0], 1e-9);
        Assert.InRange(path.Points.Zip(path.Points.Skip(1), (from, to) => Math.Abs(to - from)).Max(), 0.1, (0.15 * 50) + 1e-9);
        Assert.Equal(100 * result.Measures["offlineError"] / path.Plant.Gap, result.Measures["loss"], 1e-9);
    }

    [Fact]
    public void An_algorithm_that_cannot_run_live_gets_the_start_as_its_guess()
    {
        BenchmarkRun run = new(new Plants { Problem = PlantProblem.Sieve }, new Spsa());
        Path path = new();
        run.Execute([path], Token);

        Assert.False(run.Live);
        Assert.Equal(path.Plant!.Start[0], path.Points[0], 1e-9);
    }

    private static PlantLandscape Create(PlantProblem problem, int seed) =>
        (PlantLandscape)new Plants { Problem = problem, Context = true }.CreateLandscape(new RandomSource(seed));

    private static IEnumerable<int> Moments(PlantLandscape plant)
    {
        for (int moment = 0; moment < plant.Environments; moment++, plant.Change())
        {
            yield return moment;
        }
    }

    /// <summary>The best feasible value found by random points, and then by a climb with steps of all sizes.</summary>
    private static double Search(PlantLandscape plant, RandomSource random)
    {
        double[] best = plant.Start;
        double bestValue = plant.Evaluate(best), worst = plant.Constraints > 0 ? plant.WorstValue : double.NegativeInfinity;
        for (int i = 0; i < 12_000; i++)
        {
            double size = Math.Pow(10, random.Uniform(-4, 0));
            double[] point = [.. plant.Space.Variables.Select((v, j) => i < 2000
                ? random.Uniform(v.Low, v.High)
                : Math.Clamp(best[j] + (random.Index(2) * size * (v.High - v.Low) * random.Normal()), v.Low, v.High))];
            double value = plant.Evaluate(point);
            Assert.True(value >= worst);
            if (value > bestValue && plant.IsFeasible(point))
            {
                (best, bestValue) = (point, value);
            }
        }

        return bestValue;
    }

    private sealed class Path : IRunObserver
    {
        public PlantLandscape? Plant { get; private set; }

        public TrackerOptions? Options { get; private set; }

        public List<double> Points { get; } = [];

        public void EnvironmentBegan(int environment, Landscape landscape, Tracker tracker) =>
            (Plant, Options) = ((PlantLandscape)landscape, tracker.Options);

        public void Evaluated(ReadOnlySpan<double> point, double trueValue) => Points.Add(point[0]);
    }
}
