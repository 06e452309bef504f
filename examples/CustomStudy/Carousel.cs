using PeakTrack;
using PeakTrack.Algorithms;
using PeakTrack.Lab;

namespace CustomStudy;

/// <summary>A benchmark of your own: a record of options, and a landscape that holds the state of one run.</summary>
internal sealed record Carousel : Benchmark
{
    public override string Name => "carousel";

    public override string Description => "Cones of different heights that go round a circle";

    public int Cones { get; init; } = 3;

    public override IReadOnlyList<Setting> GetSettings() =>
        [Setting.Whole("cones", "Number of cones", Cones, 1, 10, v => this with { Cones = v })];

    public override Landscape CreateLandscape(RandomSource random) => new Circle(Cones, random.Uniform(0, Math.Tau));

    private sealed class Circle(int cones, double angle) : Landscape(SearchSpace.Cube(2, -2, 2), period: 500, environments: 10)
    {
        private Peak[] _peaks = Place(cones, angle);

        public override double OptimumValue => _peaks[0].Value;

        public override double Evaluate(ReadOnlySpan<double> point)
        {
            (double x, double y) = (point[0], point[1]);
            return _peaks.Max(peak => peak.Value - (20 * double.Hypot(x - peak.Point[0], y - peak.Point[1])));
        }

        public override void Change() => _peaks = Place(cones, angle += 0.1);

        public override IReadOnlyList<Peak> GetPeaks() => _peaks;

        private static Peak[] Place(int cones, double angle) =>
        [
            .. from i in Enumerable.Range(0, cones)
               let bearing = angle + (Math.Tau * i / cones)
               select new Peak(i, [Math.Cos(bearing), Math.Sin(bearing)], 10 - i),
        ];
    }
}
