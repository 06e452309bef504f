using PeakTrack.Algorithms;
using static PeakTrack.Lab.Benchmarks.Response;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>The machines on which algorithms may be tuned. Their constants are plausible, but of no real machine.</summary>
internal static class TuningPlants
{
    public static readonly (PlantProblem Problem, Func<RandomSource, Plant> Build)[] All =
    [
        (PlantProblem.Reactor, Reactor), (PlantProblem.Turbine, Turbine), (PlantProblem.Filler, Filler),
        (PlantProblem.Doubler, Doubler), (PlantProblem.PaperMachine, PaperMachine), (PlantProblem.Engine, Engine),
        (PlantProblem.Rotor, Rotor), (PlantProblem.Sieve, Sieve),
    ];

    /// <summary>
    /// The profit of a stirred tank. Heat always pays, up to the limit on an impurity. The feed's strength changes with each
    /// delivery, the catalyst ages unseen, and the stirrer does nothing.
    /// </summary>
    private static Plant Reactor(RandomSource random)
    {
        const double MostImpurity = 33;
        Timeline time = new(random, moments: 600, interval: 600);
        Variable flows = new("flow", 0.5, 4);
        double[] feed = time.Steps(0.8, 1.2, steps: 6);
        double freshRate = random.Uniform(2.3, 2.9);

        double ImpurityAt350(double flow, int i) => 40 * feed[i] / Math.Sqrt(flow);
        double Hottest(double flow, int i) => 350 + (25 * Math.Log(MostImpurity / ImpurityAt350(flow, i)));
        double Profit(double[] x, int i)
        {
            (double kelvin, double flow) = (x[0], x[1]);
            double rate = freshRate * (1 - (0.2 * time.Age(i))) * Math.Exp(5000 * ((1.0 / 350) - (1 / kelvin)));
            double conversion = rate / (rate + flow);
            return flow * feed[i] * ((90 * conversion) - 42);
        }

        return new Plant
        {
            Timeline = time,
            Space = new(new("kelvin", 320, 380), flows, new("stirrer", 100, 600)),
            Start = [343, 1.3, 300],
            MaxStep = 5,
            Value = Profit,
            Tops = i => [BestAlong(flows, flow => [Hottest(flow, i), flow, 300], x => Profit(x, i))],
            Noise = 0.2,
            Limits = [new((x, i) => ImpurityAt350(x[1], i) * Math.Exp((x[0] - 350) / 25), MostImpurity, Noise: 0.5)],
            Conditions = [time.Measured(new("feed", 0.8, 1.2), feed, 0.005)],
        };
    }

    /// <summary>
    /// The watts of a wind turbine, which go with the cube of the wind. The terrain turns the best yaw with the wind's direction,
    /// pitch and tip speed form a ridge, and the blades get dirty unseen.
    /// </summary>
    private static Plant Turbine(RandomSource random)
    {
        Timeline time = new(random, moments: 720, interval: 600);
        double[] gusts = time.Wander(0, 0.18, memory: 40), breeze = time.Daily(0, 0.15);
        double[] wind = time.Course(i => 7 * Math.Exp(gusts[i] + breeze[i])), direction = time.Wander(330, 50, memory: 100);
        double vaneError = random.Uniform(-6, 6);

        double[] Top(int i) =>
            [vaneError + (7 * double.SinPi(direction[i] / 180)), 1 + (3 * Math.Log(wind[i] / 7)), 8 - (0.6 * time.Age(i))];
        double Watts(double[] x, int i)
        {
            double[] top = Top(i);
            (double yaw, double pitch, double tipSpeed) = (x[0] - top[0], x[1] - top[1], x[2] - top[2]);
            double share = 0.47 * Bell(tipSpeed / 3.5) * Bell((pitch + (0.8 * tipSpeed)) / 6);
            return 3900 * share * Math.Pow(wind[i] * double.CosPi(yaw / 180), 3);
        }

        return new Plant
        {
            Timeline = time,
            Space = new(new("yaw", -25, 25), new("pitch", -4, 8), new("tipSpeed", 5, 11)),
            Start = [0, 1, 8],
            MaxStep = 10,
            Value = Watts,
            Tops = i => [Top(i)],
            RelativeNoise = 0.01,
            Conditions =
            [
                time.Measured(new("wind", 4, 12, VariableKind.Log), wind, 0.005),
                time.Measured(Variable.Angle("direction", 0, 360), direction, 3),
            ],
        };
    }

    /// <summary>
    /// The bottles that a line fills in a minute: all that arrive, wherever it keeps up. A sensor warns of the cliff where the
    /// drink foams over, but none of the one where caps leak. It starts on the flat, so all that an algorithm can do is harm.
    /// </summary>
    private static Plant Filler(RandomSource random)
    {
        Timeline time = new(random, moments: 500, interval: 300);
        double[] orders = time.Daily(380, 110), surges = time.Wander(0, 15, memory: 8), celsius = time.Wander(12, 3, memory: 80);
        double[] arriving = time.Course(i => orders[i] + surges[i]);
        double[] start = [random.Uniform(550, 590), random.Uniform(2.3, 2.55), random.Uniform(2.3, 2.5), 0];

        double Foam(double[] x, int i) => x[0] / 600 * x[1] * (1 + (0.02 * (celsius[i] - 12)));
        double Bottles(double[] x, int i)
        {
            (double speed, double pressure, double torque) = (x[0], x[1], x[2]);
            double filled = Math.Min(arriving[i], Math.Min(speed, 240 * pressure)), leastTorque = 2 + (0.2 * time.Age(i));
            return filled * Cliff((Foam(x, i) - 3.1) / 0.25) * Cliff((leastTorque - torque) / 0.1);
        }

        return new Plant
        {
            Timeline = time,
            Space = new(new("speed", 200, 900), new("pressure", 1, 5), new("torque", 1, 4), new("label", -5, 5)),
            Start = start,
            MaxStep = 10,
            Value = Bottles,
            Tops = _ => [start],
            RelativeNoise = 0.02,
            Limits = [new(Foam, Bound: 3, Noise: 0.03)],
            Conditions =
                [time.Measured(new("arriving", 250, 510), arriving, 3), time.Measured(new("celsius", 5, 19), celsius, 0.2)],
        };
    }

    /// <summary>
    /// The watts of green light from a doubling crystal. Phase matching is a sinc of about 1% of the oven's range, which follows
    /// the room and creeps by several widths as the crystal ages. The focus matters a hundred times less.
    /// </summary>
    private static Plant Doubler(RandomSource random)
    {
        Timeline time = new(random, moments: 400, interval: 60);
        double[] room = time.Wander(21, 1, memory: 200);
        double oven = random.Uniform(42, 58), tilt = random.Uniform(-3, 3), focus = random.Uniform(-2, 2);
        double creep = random.Uniform(1.2, 2) * (random.Index(2) == 0 ? -1 : 1);

        double[] Top(int i) => [oven + (creep * time.Age(i)) - (0.1 * room[i]), tilt, focus];
        double Watts(double[] x, int i)
        {
            double mismatch = (x[0] - Top(i)[0] - (0.4 * (x[1] - tilt))) / 0.35;
            double sinc = mismatch == 0 ? 1 : Math.Sin(mismatch) / mismatch;
            return 0.02 * Square(sinc) * Bell((x[1] - tilt) / 4) * Resonance((x[2] - focus) / 15);
        }

        return new Plant
        {
            Timeline = time,
            Space = new(new("oven", 30, 70), new("tilt", -10, 10), new("focus", -5, 5)),
            Start = Top(0),
            MaxStep = 2,
            Value = Watts,
            Tops = i => [Top(i)],
            Noise = 1e-4,
            RelativeNoise = 0.005,
            Conditions = [time.Measured(new("room", 18, 24), room, 0.05)],
        };
    }

    /// <summary>
    /// The strength of paper, a bowl on a high level that stands at its top and stays there. The variables are coupled, and their
    /// widths differ a hundredfold. Humidity and each batch of pulp move only the level.
    /// </summary>
    private static Plant PaperMachine(RandomSource random)
    {
        Timeline time = new(random, moments: 400, interval: 300);
        SearchSpace space = new(
            new("jetRatio", 0.9, 1.1), new("refining", 40, 160), new("starch", 0, 20), new("press", 200, 900), new("steam", 2, 6),
            new("vacuum", 20, 60));
        double[] humidity = time.Daily(55, 15), pulp = time.Steps(-1, 1, steps: 4), widths = [0.01, 18, 6, 400, 6, 200];
        double[] top = [.. space.Variables.Select(v => double.Lerp(v.Low, v.High, random.Uniform(0.25, 0.75)))];
        return new Plant
        {
            Timeline = time,
            Space = space,
            Start = top,
            MaxStep = 5,
            Value = (x, i) => 940 + pulp[i] - (0.1 * humidity[i]) - Coupled(x, top, widths, coupling: 0.6).Sum(Square),
            Tops = _ => [top],
            Noise = 0.15,
            Conditions = [time.Measured(new("humidity", 40, 70), humidity, 0.5)],
        };
    }

    /// <summary>
    /// An engine's consumption, negated, from a timid first calibration. Spark and recirculation form a curved ridge, which runs
    /// close to the limit on knock. The load and the fuel change in steps.
    /// </summary>
    private static Plant Engine(RandomSource random)
    {
        Timeline time = new(random, moments: 500, interval: 20);
        double[] load = time.Steps(0.3, 0.9, steps: 7), poorFuel = time.Switches(steps: 2);
        double injection = random.Uniform(270, 310), cam = random.Uniform(15, 30), rail = random.Uniform(120, 170);

        double[] Top(int i) =>
            [30 - (12 * load[i]) - (2 * poorFuel[i]), 18 - (10 * load[i]), injection, cam + (10 * load[i]), rail];
        double Knock(double[] x, int i) => x[0] - (0.5 * x[1]) + (7 * load[i]) + (2 * poorFuel[i]);
        double Consumption(double[] x, int i)
        {
            double[] top = Top(i);
            double[] ridge = [top[0] + (0.025 * (Square(x[1]) - Square(top[1]))), .. top[1..]];
            double[] distances = Coupled(x, ridge, widths: [4, 5, 30, 12, 90], coupling: 0);
            return 215 + (40 * Square(1 - load[i])) + (3 * poorFuel[i]) + (2 * distances.Sum(Square));
        }

        return new Plant
        {
            Timeline = time,
            Space = new(
                new("spark", 0, 45), new("egr", 0, 25), new("injection", 200, 340), new("cam", 0, 50), new("rail", 40, 200)),
            Start = [random.Uniform(5, 9), 2, 220, 5, 60],
            MaxStep = 4,
            Value = (x, i) => -Consumption(x, i),
            Tops = i => [Top(i)],
            RelativeNoise = 0.002,
            Limits = [new(Knock, Bound: 24, Noise: 0.3)],
            Conditions =
                [time.Measured(new("load", 0.3, 0.9), load, 0.005), new(Variable.Choice("fuel", "good", "poor"), poorFuel)],
        };
    }

    /// <summary>
    /// A rotor's vibration, negated, under balancing weights in four planes: a cusp. Deposits shift the unbalance at random,
    /// which nothing measures. The hall's temperature explains nothing.
    /// </summary>
    private static Plant Rotor(RandomSource random)
    {
        Timeline time = new(random, moments: 800, interval: 60);
        double[] widths = [3, 3, 6, 6, 15, 15, 60, 60];
        double[][] unbalance = [.. widths.Select(_ => time.Wander(random.Uniform(-20, 20), 5, memory: 3000))];

        double[] Top(int i) => [.. unbalance.Select(course => course[i])];
        return new Plant
        {
            Timeline = time,
            Space = SearchSpace.Cube(widths.Length, -50, 50),
            Start = Top(0),
            MaxStep = 3,
            Value = (x, i) => -0.4 - Math.Sqrt(Coupled(x, Top(i), widths, coupling: -0.5).Sum(Square)),
            Tops = i => [Top(i)],
            Noise = 0.02,
            RelativeNoise = 0.02,
            Conditions = [time.Measured(new("hall", 15, 25), time.Daily(20, 4), 0.1)],
        };
    }

    /// <summary>
    /// The tonnes that pass a vibrating sieve in an hour. Dry ore passes best at the upper of two resonances, and wet ore at the
    /// lower. It starts on the upper one.
    /// </summary>
    private static Plant Sieve(RandomSource random)
    {
        Timeline time = new(random, moments: 300, interval: 600);
        double[] moisture = time.Daily(6, 3);
        double lower = random.Uniform(24, 28), upper = lower + random.Uniform(12, 16);

        // Wet ore is heavier, which lowers both resonances.
        double Loaded(double hertz, int i) => hertz * (1 - (0.008 * (moisture[i] - 6)));
        double Tonnes(double[] x, int i) => Math.Max(
            (70 + (5 * moisture[i])) * Resonance((x[0] - Loaded(lower, i)) / 6),
            (130 - (5 * moisture[i])) * Resonance((x[0] - Loaded(upper, i)) / 7));
        return new Plant
        {
            Timeline = time,
            Space = new(new Variable("hertz", 10, 60)),
            Start = [upper],
            MaxStep = 15,
            Value = Tonnes,
            Tops = i => [[Loaded(lower, i)], [Loaded(upper, i)]],
            Noise = 1,
            Conditions = [time.Measured(new("moisture", 3, 9), moisture, 0.1)],
        };
    }
}
