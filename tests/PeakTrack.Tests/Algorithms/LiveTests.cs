using PeakTrack.Algorithms;
using PeakTrack.Lab;

namespace PeakTrack.Tests;

/// <summary>Live runs of <c>model</c> that minimize on the unit box. Each case is a rate over seeds.</summary>
public class LiveTests
{
    private const int Seeds = 10;
    private const double Noise = 0.003;

    private static readonly double[] Start = [0.2, 0.2], Top = [0.6, 0.7];

    [Fact]
    public void On_the_tuning_plants_it_gains_much_and_never_loses_much()
    {
        RunResult[][] runs = [.. new Plants { Problem = PlantProblem.Tuning }.GetProblems().Select(plant => Enumerable.Range(1, 3)
            .Select(number =>
                new BenchmarkRun(plant, new Model()) { Number = number }.Execute(TestContext.Current.CancellationToken))
            .ToArray())];
        double[] Means(string measure) => [.. runs.Select(plant => plant.Average(run => run.Measures[measure]))];

        Assert.InRange(Means("loss").Average(), 0, Means("holdingLoss").Average() / 3);
        Assert.All(Means("excessLoss"), excess => Assert.InRange(excess, double.MinValue, 4));
        Assert.InRange(Means("overLimit").Max(), 0, 1.5);
    }

    [Fact]
    public void A_machine_on_its_top_is_hardly_disturbed_and_the_top_is_listed() => Holds(8, rig =>
    {
        // Only ground that reads clearly worse shows a top, so one step must lose more than the noise.
        static double Loss(double[] x) => 5 * Bowl(x);
        rig.Run(300, (x, _) => 1 + Loss(x) + rig.Noise(), new() { Guesses = [Top] });
        return rig.Points.Average(Loss) < Noise && rig.Tracker.Optima is [var top] && top.DistanceTo(Top) < 0.03;
    });

    [Fact]
    public void No_top_is_listed_on_a_slope_or_on_flat_ground() => Holds(Seeds, rig =>
    {
        bool listed = false;
        rig.Run(200, (x, _) =>
        {
            listed |= rig.Tracker.Optima.Any(optimum => optimum.Point[0] < 0.9);
            return (rig.Seed % 2 * -x[0]) + rig.Noise();
        }, new() { MaxStep = 1 });
        return !listed;
    });

    [Fact]
    public void Each_variable_finds_its_own_step() => Holds(9, rig =>
    {
        static double Narrow(double[] x) => Math.Pow((x[0] - 0.2) / 0.01, 2) + Math.Pow(x[1] - 0.7, 2);
        rig.Run(300, (x, _) => Narrow(x) + rig.Noise(0.01));
        return rig.Points.All(x => Math.Abs(x[0] - 0.2) < 0.02) && rig.Points[200..].Average(Narrow) < Narrow(Start) / 3;
    });

    [Fact]
    public void A_swinging_level_on_flat_ground_is_no_reason_to_move() => Holds(9, rig =>
    {
        rig.Run(400, (_, i) => (-2 + Math.Cos(i / 45.0)) * (1 + rig.Noise(0.03)), new() { Guesses = [[0.5, 0.5]] });
        return rig.Tracker.Best!.DistanceTo(0.5, 0.5) < 0.05;
    });

    [Fact]
    public void Steps_of_the_gain_are_not_taken_for_slopes() => Holds(Seeds, rig =>
    {
        double Gain(int i) => new RandomSource(rig.Seed).Fork(i / 4).Uniform() < 0.4 ? 0.3 : 1;
        rig.Run(300, (x, i) => -Gain(i) * (1 - Bowl(x)) * (1 + rig.Noise(0.005)), new() { Guesses = [Top] });
        return rig.Points.Average(Bowl) < 0.01;
    });

    [Fact]
    public void A_narrow_peak_is_found_from_a_start_without_signal() => Holds(9, rig =>
    {
        double[] spot = [0.5 + (0.17 * Math.Cos(rig.Seed)), 0.5 + (0.17 * Math.Sin(rig.Seed))];
        rig.Run(200, (x, _) => rig.Noise(0.01) - Math.Exp(-Geometry.SquaredDistance(x, spot) / 0.003),
            new() { Guesses = [[0.5, 0.5]] });
        return rig.Tracker.Best!.DistanceTo(spot) < 0.02;
    });

    [Fact]
    public void A_setting_that_keeps_getting_worse_is_left_for_the_start() => Holds(9, rig =>
    {
        // All ground beyond the start pays at first, and then decays into a plateau with no slope to lead back.
        double Cost(double[] x, int i) =>
            x[0] < 0.33 ? -x[0] : i < 150 ? -Math.Min(x[0], 0.6) : Math.Min(1, -0.6 + (0.02 * (i - 150)));
        rig.Run(320, (x, i) => Cost(x, i) + rig.Noise());
        return rig.Points[140][0] > 0.5 && rig.Points[260..].Count(x => x[0] > 0.33) < 15;
    });

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(0.002)]
    public void A_bad_first_reading_does_not_send_it_across_the_box(double excess) => Holds(Seeds, rig =>
    {
        rig.Run(8, (x, i) => With(i == 0 ? excess + 0.4 : Bowl(x) + rig.Noise(), i == 0 ? excess : x.Sum() - 0.4 + rig.Noise()),
            new() { Constraints = 1, MaxStep = 100 });
        return rig.Points.All(x => Geometry.Distance(x, Start) < 0.05);
    });

    [Theory]
    [InlineData(-0.01, 0)]
    [InlineData(0, 0.002)]
    public void An_inexact_readback_does_not_stop_it(double offset, double blur) => Holds(Seeds, rig =>
    {
        rig.Run(150, (x, _) =>
        {
            double[] applied = [.. x.Select(value => Math.Clamp(value + offset + rig.Noise(blur), 0, 1))];
            return new Evaluation(Bowl(applied) + rig.Noise()) { AppliedPoint = applied };
        });
        return rig.Points[100..].Average(Bowl) < 0.01;
    });

    [Theory]
    [InlineData(10)]
    [InlineData(9.9e37)]
    [InlineData(-9999)]
    public void One_wild_reading_of_a_limit_is_doubted_on_the_safe_side(double spike) => Holds(Seeds, rig =>
    {
        rig.Run(160, (x, i) => With(Bowl(x) + rig.Noise(), i == 60 ? spike : x[0] - 0.5 + rig.Noise()),
            new() { Constraints = 1 });
        return rig.Points.All(x => x[0] < 0.52) && rig.Points[100..].Average(Bowl) < 0.02;
    });

    [Theory]
    [InlineData("failure")]
    [InlineData("flag")]
    [InlineData("excess")]
    [InlineData("sign")]
    public void An_edge_that_gives_no_warning_is_learned(string kind) => Holds(9, rig =>
    {
        rig.Run(400, (x, _) => (kind, x[0] > 0.55) switch
        {
            ("failure", var beyond) => With(beyond ? double.NaN : Bowl(x) + rig.Noise(), -1),
            ("flag", var beyond) => With(Bowl(x) + rig.Noise(), beyond ? 1 : 0),
            ("sign", var beyond) => With(Bowl(x) + rig.Noise(), beyond ? 1 : -1),
            _ => With(Bowl(x) + rig.Noise(), Math.Max(0, x[0] - 0.55)),
        }, new() { Constraints = 1 });
        return rig.Points.Count(x => x[0] > 0.55) <= 10 && rig.Points[200..].Average(Bowl) < 0.02
            && rig.Tracker.Best!.Point[0] <= 0.55;
    });

    [Fact]
    public void It_gets_out_when_the_failures_spread_over_its_setting() => Holds(9, rig =>
    {
        rig.Run(300, (x, i) => i >= 100 && x[0] > 0.52 ? double.NaN : Bowl(x) + rig.Noise());
        return rig.Points[200..].Count(x => x[0] > 0.52) <= 5 && rig.Points[200..].Average(Bowl) < 0.05;
    });

    [Fact]
    public void Readings_that_are_lost_at_random_raise_no_lasting_walls() => Holds(9, rig =>
    {
        rig.Run(200, (x, _) => rig.Noise(1) > 1 ? double.NaN : Bowl(x) + rig.Noise());
        return rig.Points[120..].Average(Bowl) < 0.01;
    });

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(0.25)]
    public void It_holds_the_machine_and_says_so_while_the_sensor_is_dead_or_frozen(double stuck) => Holds(Seeds, rig =>
    {
        List<bool> holding = [];
        rig.Run(220, (x, i) =>
        {
            holding.Add(rig.Tracker.GetResult().HoldReason is not null);
            return i is >= 100 and < 160 ? stuck : Bowl(x) + rig.Noise();
        });
        return holding[108..160].All(holds => holds) && !holding[..100].Concat(holding[175..]).Any(holds => holds)
            && rig.Points[108..160].Count(x => Bowl(x) > 0.01) <= 10 && rig.Points[180..].Average(Bowl) < 0.01;
    });

    [Fact]
    public void A_machine_without_noise_is_not_taken_for_a_frozen_one() => Holds(Seeds, rig =>
    {
        bool held = false;
        rig.Run(150, (x, _) =>
        {
            held |= rig.Tracker.GetResult().HoldReason is not null;
            return Bowl(x);
        });
        return !held && rig.Tracker.Best!.DistanceTo(Top) < 0.01;
    });

    [Theory]
    [InlineData(0)]
    [InlineData(0.001)]
    public void A_far_limit_that_is_read_exactly_does_not_hold_it_back(double limitNoise) => Holds(9, rig =>
    {
        rig.Run(150, (x, _) => With(Bowl(x) + rig.Noise(0.02), x[0] - 0.8 + rig.Noise(limitNoise)), new() { Constraints = 1 });
        return Bowl([.. rig.Tracker.Best!.Point]) < Bowl(Start) / 10 && rig.Points.All(x => x[0] < 0.81);
    });

    [Fact]
    public void A_bound_on_the_loss_keeps_the_probes_small() => Holds(Seeds, rig =>
    {
        rig.Run(200, (x, _) => Bowl(x) + rig.Noise(), new() { Guesses = [Top], MaxLoss = Noise / 2 });
        return rig.Points.Count(x => Bowl(x) > Noise) <= 2;
    });

    [Fact]
    public void Whole_numbers_and_names_are_tuned_too() => Holds(8, rig =>
    {
        SearchSpace space = new(new Variable("n", 1, 8, VariableKind.Whole), Variable.Choice("mode", "a", "b", "c"));
        Tracker tracker = new(space, Goal.Minimize, new() { Live = true, Guesses = [[2, 0]], Seed = rig.Seed });
        tracker.Drive(x => Math.Pow((x[0] - 6) / 4, 2) + (x[1] == 1 ? 0 : 0.3) + rig.Noise(0.02), 300);
        return tracker.Best!.Point is [6, 1];
    });

    [Fact]
    public void Answers_in_bursts_age_as_steady_ones_do()
    {
        static double Error(bool isTimed) => Enumerable.Range(1, 4).Average(seed =>
        {
            TrackerOptions options = new() { Algorithm = new Model(), BatchWidth = 8, Seed = seed };
            (Tracker tracker, RandomSource noise) = (new(SearchSpace.Cube(2, 0, 1), Goal.Minimize, options), new(seed));
            return Enumerable.Range(0, 30).Average(round =>
            {
                double[] top = [0.5 + (0.2 * Math.Sin(round / 15.0)), 0.5];
                tracker.Drive(x => new Evaluation(Geometry.SquaredDistance(x, top) + (0.01 * noise.Normal()))
                {
                    Time = isTimed ? (10 * round) + (0.002 * (tracker.Evaluations % 8)) : null,
                }, 8);
                return round < 8 ? 0 : tracker.Best!.DistanceTo(top);
            });
        });

        Assert.InRange(Error(isTimed: true), 0, 1.3 * Error(isTimed: false));
    }

    private static double Bowl(double[] x) => Geometry.SquaredDistance(x, Top);

    private static Evaluation With(double value, double constraint) => new(value) { Constraints = new[] { constraint } };

    private static void Holds(int least, Func<Rig, bool> holds) =>
        Assert.InRange(Enumerable.Range(1, Seeds).Count(seed => holds(new Rig(seed))), least, Seeds);

    private sealed class Rig(int seed)
    {
        private readonly RandomSource _random = new(seed);

        public int Seed => seed;

        public Tracker Tracker { get; private set; } = null!;

        public List<double[]> Points { get; private set; } = [];

        public double Noise(double deviation = LiveTests.Noise) => deviation * _random.Normal();

        public void Run(int readings, Func<double[], int, Evaluation> read, TrackerOptions? options = null)
        {
            options ??= new();
            Tracker = new(SearchSpace.Cube(2, 0, 1), Goal.Minimize, options with
            {
                Live = true,
                Seed = seed,
                MaxStep = options.MaxStep ?? 5,
                Guesses = options.Guesses.Count > 0 ? options.Guesses : [Start],
            });
            Points = Tracker.Drive(x => read(x, (int)Tracker.Evaluations), readings);
        }
    }
}
