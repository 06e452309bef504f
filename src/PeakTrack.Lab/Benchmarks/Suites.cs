namespace PeakTrack.Lab;

/// <summary>The benchmarks that come with PeakTrack.</summary>
internal static class Suites
{
    public static Benchmark[] All => [new MovingPeaks(), new Gmpb(), new Cec2022(), new Cec2013(), new SolarString(), new Bearings()];
}
