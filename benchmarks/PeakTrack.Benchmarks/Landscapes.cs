using BenchmarkDotNet.Attributes;
using PeakTrack.Algorithms;
using PeakTrack.Lab;

namespace PeakTrack.Benchmarks;

/// <summary>The floor: what one evaluation costs with no algorithm, at uniformly random points.</summary>
[MemoryDiagnoser]
public class Landscapes
{
    private const int Points = 1000;
    private Landscape _landscape = null!;
    private double[][] _points = [];

    /// <summary>The benchmark, with its default options.</summary>
    [Params("mpb", "gmpb")]
    public string Name { get; set; } = "";

    /// <summary>Makes the landscape and the points.</summary>
    [GlobalSetup]
    public void Setup()
    {
        RandomSource random = new(1);
        _landscape = Catalog.BuiltIn.FindBenchmark(Name).CreateLandscape(random);
        IReadOnlyList<Variable> variables = _landscape.Space.Variables;
        _points = [.. Enumerable.Range(0, Points).Select(_ => variables.Select(v => random.Uniform(v.Low, v.High)).ToArray())];
    }

    /// <summary>Time per evaluation.</summary>
    [Benchmark(OperationsPerInvoke = Points)]
    public double Evaluate()
    {
        double sum = 0;
        foreach (double[] point in _points)
        {
            sum += _landscape.Evaluate(point);
        }

        return sum;
    }
}
