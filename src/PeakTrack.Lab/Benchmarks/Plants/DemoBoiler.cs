using PeakTrack.Algorithms;
using static PeakTrack.Lab.Benchmarks.Response;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>
/// The machine of <c>demo plant</c>: a boiler's efficiency in percent. The load moves the best air, the best burner tilt and the
/// limit on carbon monoxide, and soot builds up unseen.
/// </summary>
/// <param name="IsTold">Whether the algorithm is told the load.</param>
internal sealed record DemoBoiler(bool IsTold) : Benchmark
{
    public const int Days = 6, ReadingsInADay = 96;

    public override string Name => "boiler";

    public override string Description => "A boiler under a daily load, with two settings and a limit on carbon monoxide";

    internal override bool IsLive => true;

    public override Landscape CreateLandscape(RandomSource random)
    {
        const double MostMonoxide = 100;
        Timeline time = new(random, Days * ReadingsInADay, interval: TimeSpan.SecondsPerDay / ReadingsInADay);
        double[] daily = time.Daily(65, 25), orders = time.Wander(0, 4, memory: 12), load = time.Course(i => daily[i] + orders[i]);

        // The best air keeps the limit at any load, and so does the start.
        double[] Top(int i) => [32 - (0.2 * load[i]) + (2 * time.Age(i)), (0.4 * load[i]) - 26];
        double Efficiency(double[] x, int i) =>
            93 - (0.03 * load[i]) - (0.5 * time.Age(i)) - Coupled(x, Top(i), widths: [7, 14], coupling: 0.3).Sum(Square);

        return new PlantLandscape(new Plant
        {
            Timeline = time,
            Space = new(new("air", 5, 35), new("tilt", -20, 20)),
            Start = [24, 0],
            MaxStep = 8,
            Value = Efficiency,
            Tops = i => [Top(i)],
            Noise = 0.05,
            Limits = [new((x, i) => MostMonoxide * Math.Exp((Top(i)[0] - 5 - x[0]) / 5), MostMonoxide, Noise: 3)],
            Conditions = IsTold ? [time.Measured(new("load", 35, 95), load, 0.3)] : [],
        });
    }
}
