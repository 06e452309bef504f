using PeakTrack.Algorithms;
using static PeakTrack.Lab.Benchmarks.Response;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>The machines that judge an algorithm. Whoever tunes one should neither read nor run them until the end.</summary>
internal static class HeldOutPlants
{
    public static readonly (PlantProblem Problem, Func<RandomSource, Plant> Build)[] All =
    [
        (PlantProblem.Lathe, Lathe), (PlantProblem.Trough, Trough), (PlantProblem.Processor, Processor),
        (PlantProblem.Fibre, Fibre), (PlantProblem.Fermenter, Fermenter), (PlantProblem.IonSource, IonSource),
        (PlantProblem.Magnet, Magnet), (PlantProblem.Antenna, Antenna),
    ];

    /// <summary>
    /// The metal that a lathe removes, less the time for changing tools, which grows with speed by Taylor's law. Two limits bind:
    /// the spindle's power, which follows each bar's hardness, and the roughness, which grows as the machine wears unseen.
    /// </summary>
    private static Plant Lathe(RandomSource random)
    {
        const double MostKilowatts = 8, MostRoughness = 3.2, DeepestCut = 4;
        Timeline time = new(random, moments: 450, interval: 120);
        Variable speeds = new("speed", 80, 320);
        double[] hardness = time.Steps(180, 240, steps: 5);
        double toolSpeed = random.Uniform(230, 290);

        double Kilowatts(double[] x, int i) => hardness[i] / 6000 * x[0] * Math.Pow(x[1], 0.75) * x[2];
        double RoughnessPerSquare(int i) => 40 * (1 + (0.35 * time.Age(i)));
        double Removed(double[] x, int i) => x[0] * x[1] * x[2] / (1 + (0.4 * Math.Pow(x[0] / toolSpeed * hardness[i] / 200, 4)));

        // Feed removes more for its power than depth does, so it goes to its limit first.
        double[] HeaviestCut(double speed, int i)
        {
            double feed = Math.Sqrt(MostRoughness / RoughnessPerSquare(i));
            return [speed, feed, Math.Min(DeepestCut, MostKilowatts / Kilowatts([speed, feed, 1], i))];
        }

        return new Plant
        {
            Timeline = time,
            Space = new(speeds, new("feed", 0.05, 0.45), new("depth", 0.5, DeepestCut)),
            Start = [170, 0.22, 3],
            MaxStep = 6,
            Value = Removed,
            Tops = i => [BestAlong(speeds, speed => HeaviestCut(speed, i), x => Removed(x, i))],
            RelativeNoise = 0.01,
            Limits =
            [
                new(Kilowatts, MostKilowatts, Noise: 0.1),
                new((x, i) => RoughnessPerSquare(i) * Square(x[1]), MostRoughness, Noise: 0.08),
            ],
            Conditions = [time.Measured(new("hardness", 180, 240), hardness, 2)],
        };
    }

    /// <summary>
    /// The kilowatts of a solar trough, less its pump's, under passing clouds. More sun calls for more flow, and the wind twists
    /// the mirror.
    /// </summary>
    private static Plant Trough(RandomSource random)
    {
        Timeline time = new(random, moments: 540, interval: 60);
        Variable flows = new("flow", 1, 12);
        double[] clouds = time.Wander(0, 1.6, memory: 25), wind = time.Wander(5, 2, memory: 150);
        double[] clearSky = time.Course(i => 450 + (500 * double.SinPi(time.Age(i))));
        double[] sun = time.Course(i => clearSky[i] * (0.2 + (0.8 / (1 + Math.Exp(clouds[i] - 1)))));
        double sensorError = random.Uniform(-2, 2);

        double Aim(int i) => sensorError + (0.04 * Square(wind[i]));
        double Kilowatts(double[] x, int i)
        {
            (double aim, double flow) = (x[0], x[1]);
            double absorbed = 0.6 * sun[i] * Bell((aim - Aim(i)) / 8);
            return (absorbed * flow / (flow + 0.8)) - (0.03 * Math.Pow(flow, 3)) - 25;
        }

        return new Plant
        {
            Timeline = time,
            Space = new(new("aim", -15, 15), flows),
            Start = [0, 6],
            MaxStep = 8,
            Value = Kilowatts,
            Tops = i => [BestAlong(flows, flow => [Aim(i), flow], x => Kilowatts(x, i))],
            Noise = 0.5,
            RelativeNoise = 0.005,
            Conditions =
            [
                time.Measured(new("sun", 100, 950, VariableKind.Log), sun, 0.01),
                time.Measured(new("wind", 0, 10), wind, 0.3),
            ],
        };
    }

    /// <summary>
    /// The jobs that a processor finishes, less a little for its voltage. The ground slopes ever so slightly towards a cliff of
    /// timing errors, which moves with the load and with age. The limit is on the die's temperature.
    /// </summary>
    private static Plant Processor(RandomSource random)
    {
        Timeline time = new(random, moments: 650, interval: 240);
        double[] day = time.Daily(0.55, 0.25), bursts = time.Steps(-0.1, 0.1, steps: 10);
        double[] inlet = time.Wander(24, 1.5, memory: 120);
        double[] load = time.Course(i => day[i] + bursts[i]);
        double silicon = random.Uniform(0.84, 0.88), eye = random.Uniform(-10, 10);

        double LeastVolts(int i) => silicon + (0.05 * load[i]) + (0.015 * time.Age(i));
        double Celsius(double[] x, int i) => inlet[i] + (48 * Square(x[0]) * (0.3 + load[i]) / (0.5 + x[1]));
        double Jobs(double[] x, int i)
        {
            (double volts, double skew) = (x[0], x[2]);
            double correct = Cliff((LeastVolts(i) - volts) / 0.015) * Cliff((Math.Abs(skew - eye) - 22) / 6);
            return 50_000 * load[i] * correct * (1 - (0.03 * Math.Max(0, volts - LeastVolts(i))));
        }

        return new Plant
        {
            Timeline = time,
            Space = new(
                new("volts", 0.7, 1.2), new("fan", 0.1, 1), new("skew", -60, 60), new("prefetch", 0, 16), new("spread", 0, 1)),
            Start = [silicon + 0.09, 0.6, 0, 8, 0.5],
            MaxStep = 8,
            Value = Jobs,
            Tops = i => [[LeastVolts(i), 0.6, eye, 8, 0.5]],
            RelativeNoise = 0.015,
            Limits = [new(Celsius, Bound: 80, Noise: 0.7)],
            Conditions = [time.Measured(new("load", 0.2, 0.9), load, 0.005), time.Measured(new("inlet", 20, 28), inlet, 0.2)],
        };
    }

    /// <summary>
    /// The amperes of a photodiode behind a fibre. The mode is a bell of 2% of the range across, with no tail to follow, and far
    /// longer along the axis. The mount follows the bench's temperature, and its glue creeps, fast at first.
    /// </summary>
    private static Plant Fibre(RandomSource random)
    {
        Timeline time = new(random, moments: 600, interval: 120);
        double[] bench = time.Daily(22, 1.5), lamp = time.Wander(1, 0.02, memory: 60);
        double across = random.Uniform(-40, 40), up = random.Uniform(-40, 40), gap = random.Uniform(80, 140);
        double heading = random.Uniform(0, Math.Tau);

        double[] Top(int i)
        {
            double creep = 2.5 * Math.Log(1 + (9 * time.Age(i)));
            return [across + (creep * Math.Cos(heading)), up + (creep * Math.Sin(heading)) + (0.8 * (bench[i] - 22)), gap, 0];
        }

        double Amperes(double[] x, int i)
        {
            double[] top = Top(i);
            double defocus = x[2] - top[2], overlap = Resonance(defocus / 90);
            double offset = double.Hypot(x[0] - top[0] - (0.05 * defocus), x[1] - top[1]);
            return 3e-6 * lamp[i] * overlap * Bell(offset / 4 * Math.Sqrt(overlap));
        }

        return new Plant
        {
            Timeline = time,
            Space = new(new("across", -100, 100), new("up", -100, 100), new("gap", 20, 200), new("roll", -10, 10)),
            Start = Top(0),
            MaxStep = 3,
            Value = Amperes,
            Tops = i => [Top(i)],
            Noise = 2e-8,
            Conditions = [time.Measured(new("bench", 20, 24), bench, 0.05)],
        };
    }

    /// <summary>
    /// The output of a continuous fermenter that stands at its top. It falls gently on the cool side and steeply on the warm one,
    /// and likewise towards washout. The sugar in the feed scales it.
    /// </summary>
    private static Plant Fermenter(RandomSource random)
    {
        Timeline time = new(random, moments: 350, interval: 1800);
        double[] sugar = time.Wander(100, 4, memory: 50);
        double[] top = [random.Uniform(30, 35), random.Uniform(4.8, 5.8), random.Uniform(0.18, 0.26), random.Uniform(0.8, 1.4)];

        static double Skewed(double z) => Math.Exp(1 + z - Math.Exp(z));
        double Grams(double[] x, int i)
        {
            (double celsius, double acidity, double dilution) = (x[0] - top[0], x[1] - top[1], x[2] - top[2]);
            double growth = Skewed(celsius / 3) * Bell((acidity + (0.05 * celsius)) / 1.2) * Bell(Math.Log(x[3] / top[3]) / 6);
            return 0.09 * sugar[i] * growth * Skewed(dilution / 0.07);
        }

        return new Plant
        {
            Timeline = time,
            Space = new(new("celsius", 20, 42), new("acidity", 3.5, 7.5), new("dilution", 0.05, 0.4), new("air", 0.2, 2)),
            Start = top,
            MaxStep = 10,
            Value = Grams,
            Tops = _ => [top],
            RelativeNoise = 0.015,
            Conditions = [time.Measured(new("sugar", 90, 110), sugar, 0.5)],
        };
    }

    /// <summary>
    /// The microamperes from an ion source after a service, which start at a few times the noise. Seven coupled supplies form one
    /// hill with a long tail. It moves with the gas pressure, and the filament fades.
    /// </summary>
    private static Plant IonSource(RandomSource random)
    {
        Timeline time = new(random, moments: 800, interval: 15);
        double[] pressure = time.Wander(2, 0.3, memory: 250), widths = [1.2, 1.5, 2, 2, 3, 6, 40];
        double[] usual = [.. widths.Select(_ => random.Uniform(4, 6))];

        double[] Top(int i) => [usual[0] + (0.8 * (pressure[i] - 2)), usual[1] - (0.5 * (pressure[i] - 2)), .. usual[2..]];
        double Microamperes(double[] x, int i) =>
            400 * (1 - (0.15 * time.Age(i))) / Square(1 + (0.5 * Coupled(x, Top(i), widths, coupling: 0.4).Sum(Square)));
        return new Plant
        {
            Timeline = time,
            Space = SearchSpace.Cube(widths.Length, 0, 10),
            Start = [.. usual.Select(x => x + (random.Index(2) == 0 ? -2.2 : 2.2))],
            MaxStep = 6,
            Value = Microamperes,
            Tops = i => [Top(i)],
            Noise = 2,
            RelativeNoise = 0.01,
            Conditions = [time.Measured(new("pressure", 1.2, 2.8), pressure, 0.02)],
        };
    }

    /// <summary>
    /// A magnet's line width, negated, under six shim currents: creases that meet in a point. The field decays, and jumps when
    /// iron is moved nearby. Nothing is measured.
    /// </summary>
    private static Plant Magnet(RandomSource random)
    {
        Timeline time = new(random, moments: 550, interval: 90);
        double[] widths = [8, 20, 20, 60, 200, 800], iron = time.Steps(-1, 1, steps: 3);
        (double First, double Decay, double Pull)[] shims =
            [.. widths.Select(_ => (random.Uniform(-80, 80), random.Uniform(-25, 25), random.Uniform(-12, 12)))];

        double[] Top(int i) => [.. shims.Select(shim => shim.First + (shim.Decay * time.Age(i)) + (shim.Pull * iron[i]))];
        return new Plant
        {
            Timeline = time,
            Space = SearchSpace.Cube(widths.Length, -200, 200),
            Start = Top(0),
            MaxStep = 4,
            Value = (x, i) => -0.6 - Coupled(x, Top(i), widths, coupling: 0.7).Sum(Math.Abs),
            Tops = i => [Top(i)],
            Noise = 0.06,
        };
    }

    /// <summary>
    /// The dBm at an antenna, from a direct path and a reflected one. While a ship lies at the berth it shades the direct path,
    /// and the tide tilts the reflected one.
    /// </summary>
    private static Plant Antenna(RandomSource random)
    {
        Timeline time = new(random, moments: 480, interval: 180);
        double[] ship = time.Switches(steps: 3), tide = time.Daily(0, 2), fading = time.Wander(0, 0.7, memory: 30);
        double direct = random.Uniform(-12, -4), reflected = direct + random.Uniform(14, 18);

        double[][] Tops(int i) => [[direct, 3], [reflected, -2 + (0.6 * tide[i])]];
        static double Lobe(double[] x, double[] path) => -3 * (Square((x[0] - path[0]) / 5) + Square((x[1] - path[1]) / 4));
        double Dbm(double[] x, int i)
        {
            double[][] paths = Tops(i);
            double strongest = Math.Max(-62 - (9 * ship[i]) + Lobe(x, paths[0]), -66 + Lobe(x, paths[1]));
            return Math.Max(-90, strongest + fading[i]);
        }

        return new Plant
        {
            Timeline = time,
            Space = new(new("azimuth", -30, 30), new("elevation", -10, 10)),
            Start = [direct, 3],
            MaxStep = 12,
            Value = Dbm,
            Tops = Tops,
            Noise = 0.25,
            Conditions = [new(Variable.Choice("berth", "empty", "ship"), ship), time.Measured(new("tide", -2, 2), tide, 0.05)],
        };
    }
}
