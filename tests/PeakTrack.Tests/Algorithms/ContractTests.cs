using CsCheck;
using PeakTrack.Algorithms;
using PeakTrack.Lab;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

/// <summary>What every algorithm in the catalog must do.</summary>
public class ContractTests
{
    private static readonly Gen<SearchSpace> Spaces =
        Gen.Select(Gen.Double[-1e6, 1e6], Gen.Double[0, 1e3], Gen.Int[0, 8]).Array[1, 6]
            .Select(rows => new SearchSpace(rows.Select((row, i) => row switch
            {
                (var low, var length, 0) => new Variable($"v{i}", low, low + length),
                (var low, var length, 1) => new Variable($"v{i}", Math.Round(low), Math.Round(low + length), VariableKind.Whole),
                (var low, var length, 2) =>
                    new Variable($"v{i}", Math.Abs(low) + 1e-9, Math.Abs(low) + 1e-9 + length, VariableKind.Log),
                (var low, var length, 3) => Variable.Stepped($"v{i}", low, low + length + 0.1, 0.1),
                (var low, var length, 4) => Variable.Angle($"v{i}", low, low + length),
                (_, var length, 5) => Variable.Angle($"v{i}", -180, 180, length < 500 ? 22.5 : 180),
                (_, var length, 6) => Variable.Choice($"v{i}", Enumerable.Range(0, 1 + ((int)length % 7)).Select(k => $"c{k}")),
                (var low, var length, 7) =>
                    Variable.Level($"v{i}", Enumerable.Range(0, 1 + ((int)length % 9)).Select(k => low + (0.1 * k * k * k))),
                (var low, _, _) => new Variable($"v{i}", low, low),
            })));

    private static readonly double[] HostileValues =
        [double.NaN, double.PositiveInfinity, double.NegativeInfinity, double.MaxValue, double.MinValue, double.Epsilon, 0, 1, -1e300];

    public static TheoryData<string> Names => Functions.Algorithms;

    [Theory, MemberData(nameof(Names))]
    public void Whatever_it_is_told_points_stay_in_bounds_and_the_budget_is_exact(string algorithm) =>
        Gen.Select(Spaces, Gen.Int[1, Ample(algorithm, 3000)], Gen.Long, Gen.Bool, Gen.Double[0, 1]).Check(input =>
        {
            var (space, budget, seed, informed, hostility) = input;
            RandomSource random = new(seed);
            Tracker tracker = new(space, Goal.Maximize, Options(algorithm, budget, seed) with { Informed = informed });
            List<double[]> points = tracker.Drive(x =>
            {
                if (random.Index(300) == 0)
                {
                    tracker.NotifyChange();
                }

                return random.Uniform() < hostility * hostility
                    ? HostileValues[random.Index(HostileValues.Length)]
                    : Math.Sin(x.Sum());
            });

            Assert.Equal(budget, points.Count);
            Assert.Equal(0, tracker.Available);
            points.ForEach(point => space.CheckPoint(point, "A trial"));
            Assert.All(tracker.Optima, optimum => space.CheckPoint(optimum.Point, "An optimum"));
            Assert.All(points.Concat(tracker.Optima.Select(o => o.Point.ToArray())), p => Assert.Equal(space.Tidy(p), p));
            Assert.All(tracker.Optima, optimum => Assert.True(double.IsFinite(optimum.Value)));
            Assert.Distinct(tracker.Optima.Select(optimum => optimum.Id));
        });

    [Theory, MemberData(nameof(Names))]
    public void Whatever_it_is_told_no_trial_and_no_optimum_breaks_a_rule(string algorithm) => Gen.Long.Check(seed =>
    {
        (RuledProblem problem, RandomSource random) = (new(seed), new RandomSource(seed).Fork("values"));
        TrackerOptions options = Options(algorithm, Ample(algorithm, 500), seed) with
        {
            Rules = problem.Rules,
            Async = seed % 3 == 0,
            Constraints = 1,
            Guesses = seed % 2 == 0 ? [problem.Known] : [],
        };
        Tracker tracker = new(problem.Space, Goal.Maximize, options);

        tracker.Drive(x => new(random.Index(20) == 0 ? HostileValues[random.Index(HostileValues.Length)] : Math.Sin(x.Sum()))
        {
            Constraints = new[] { Math.Cos(x[0]) - 0.9 },
        }).ForEach(problem.AssertKept);

        Assert.All(tracker.Optima.Append(tracker.Best).OfType<Optimum>(), optimum => problem.AssertKept(optimum.Point));
    }, cases: 10);

    [Theory, MemberData(nameof(Names))]
    public void The_order_of_tells_and_looking_at_the_optima_change_nothing(string algorithm) => Gen.Long.Check(seed =>
    {
        static Evaluation Objective(Trial trial) =>
            new(Himmelblau(trial.Point) + (trial.Id / 1500)) { Changed = trial.Id % 1500 == 0 };
        Tracker plain = new(Square, Goal.Minimize, Options(algorithm, 4000, seed));
        Tracker shuffled = new(Square, Goal.Minimize, plain.Options);
        RandomSource random = new(seed);
        while (!shuffled.IsFinished)
        {
            Trial[] trials = [.. shuffled.AskBatch()];
            foreach (Trial expected in trials)
            {
                Trial trial = plain.Ask();
                Assert.Equal(expected.Point, trial.Point);
                plain.Tell(trial, Objective(trial));
            }

            random.Shuffle<Trial>(trials);
            Array.ForEach(trials, trial => shuffled.Tell(trial, Objective(trial)));
            _ = shuffled.Optima;
        }

        Assert.Equal(plain.Optima, shuffled.Optima);
        Assert.Equal(plain.Best, shuffled.Best);
    }, cases: 4);

    [Theory, MemberData(nameof(Names))]
    public void A_seed_gives_the_same_runs_on_any_number_of_threads(string algorithm)
    {
        BenchmarkRun first = new(new MovingPeaks { Environments = 3, Period = Ample(algorithm, 2000) }, Quick(algorithm));
        BenchmarkRun[] runs = [.. Enumerable.Range(1, 6).Select(n => first with { Number = n, Informed = n % 2 == 0 })];
        double[] Errors(int threads) =>
            [.. BenchmarkRun.ExecuteAll(runs, threads, null, TestContext.Current.CancellationToken)
                .Select(r => r.Measures["offlineError"])];

        Assert.Equal(Errors(1), Errors(4));
        Assert.Distinct(Errors(1));
    }

    [Theory, MemberData(nameof(Names))]
    public void A_larger_budget_continues_the_same_run(string algorithm)
    {
        List<double[]> Points(int budget) => new Tracker(Square, Goal.Minimize, Options(algorithm, budget)).Drive(x => Himmelblau(x));

        // Auto plans for a short budget. AutoTests extends such a run from its journal.
        int shorter = algorithm == "auto" ? 1777 : 777;

        Assert.Equal(Points(shorter), Points(3000).Take(shorter));
    }

    [Theory, MemberData(nameof(Finders), MemberType = typeof(Functions))]
    public void It_follows_a_moving_minimum_with_and_without_notice(string algorithm)
    {
        foreach (bool informed in new[] { false, true })
        {
            Tracker tracker = new(Square, Goal.Minimize, Options(algorithm, 20_000) with { Informed = informed });
            tracker.Drive(x => Sphere(x), 5000);
            if (informed)
            {
                tracker.NotifyChange();
            }

            tracker.Drive(x => 10 + Sphere([x[0] - 0.2, x[1] - 0.1]));

            Assert.Equal(1, tracker.Changes);
            Assert.InRange(tracker.Best!.Value, 10, 10.06);
            Assert.All(tracker.Optima, optimum => Assert.True(optimum.Value >= 10, $"{optimum} is stale."));
        }
    }

    [Theory, MemberData(nameof(Names))]
    public void Steps_are_exact_and_a_peak_on_the_seam_is_listed_once_for_each_choice(string algorithm)
    {
        SearchSpace space =
            new(Variable.Stepped("x", 0, 1, 0.1), Variable.Angle("phase", 0, 360), Variable.Choice("kind", "a", "b"));
        double[] ChoicesListed(int seed)
        {
            Tracker tracker = new(space, Goal.Maximize, Options(algorithm, Ample(algorithm, 3000), seed));
            List<double[]> points = tracker.Drive(p => double.CosPi(p[1] / 180) - Math.Abs(p[0] - 0.3) + p[2]);
            Assert.All(points, p => Assert.True(p[0] == Math.Round(p[0], 1) && p[1] is >= 0 and < 360 && p[2] is 0 or 1));
            return [.. tracker.Optima.Where(o => o.Point[0] == 0.3 && o.Point[1] is < 1 or > 359).Select(o => o.Point[2])];
        }

        // The baselines list no optima, and spso-ap-ad lists none on this function, even after 10,000 evaluations.
        bool lists = !IsBaseline(Quick(algorithm)) && algorithm != "spso-ap-ad";
        double[][] runs = [.. Enumerable.Range(1, lists ? 10 : 1).Select(ChoicesListed)];

        Assert.All(runs, choices => Assert.Distinct(choices));
        if (lists)
        {
            Assert.InRange(runs.Count(choices => choices.Contains(1)), 9, 10);
        }

        // The published algorithms often keep only the better choice.
        if (algorithm is "auto" or "adaptive" or "model")
        {
            Assert.InRange(runs.Count(choices => choices.Length == 2), 8, 10);
        }
    }

    [Theory, MemberData(nameof(Names))]
    public void Every_option_reads_back_its_default_and_refuses_nonsense(string name)
    {
        Algorithm algorithm = Catalog.BuiltIn.FindAlgorithm(name);
        Assert.All(algorithm.GetSettings(), setting =>
        {
            Assert.Equal(algorithm, algorithm.With(setting.Name, setting.Value));
            Assert.Contains(setting.Name, Assert.Throws<InputException>(() => algorithm.With(setting.Name, "-1e9")).Message);
        });
    }
}
