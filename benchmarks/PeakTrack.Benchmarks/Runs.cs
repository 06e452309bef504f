using BenchmarkDotNet.Attributes;
using PeakTrack.Lab;

namespace PeakTrack.Benchmarks;

/// <summary>Time and allocation per evaluation of whole runs, their set-up included.</summary>
[MemoryDiagnoser]
public class Runs
{
    private const int Evaluations = 500_000;

    /// <summary>The algorithm, with its default options.</summary>
    [Params("adaptive", "mpso")]
    public string Name { get; set; } = "";

    private Algorithm Algorithm => Catalog.BuiltIn.FindAlgorithm(Name);

    /// <summary>The default Moving Peaks problem, measures included.</summary>
    [Benchmark(OperationsPerInvoke = Evaluations)]
    public RunResult MovingPeaks() => new BenchmarkRun(new MovingPeaks(), Algorithm).Execute();

    /// <summary>A user's static function of five variables, in one call.</summary>
    [Benchmark(OperationsPerInvoke = Evaluations)]
    public TrackerResult Minimize() => Tracker.Minimize(
        x => (x[0] * x[0]) + (x[1] * x[1]) + (x[2] * x[2]) + (x[3] * x[3]) + (x[4] * x[4]),
        SearchSpace.Cube(5, -5, 5),
        new TrackerOptions { Algorithm = Algorithm, Budget = Evaluations, Seed = 1 });
}
