namespace PeakTrack.Lab;

/// <summary>The algorithms and benchmarks that can be named in commands and files, each with its default options.</summary>
/// <param name="Algorithms">The algorithms.</param>
/// <param name="Benchmarks">The benchmarks.</param>
public sealed record Catalog(IReadOnlyList<Algorithm> Algorithms, IReadOnlyList<Benchmark> Benchmarks)
{
    /// <summary>All that comes with PeakTrack.</summary>
    public static Catalog BuiltIn { get; } = new(
        [
            new Auto(), new Adaptive(), new Model(), new Mpso(),

            // The comparison algorithms; docs/peers.md gives their sources and the choices made.
            new Spso(), new Sompso(), new RingPso(), new Cpso(), new Mcpso(), new Mqso(), new Amqso(), new SpsoApAd(),
            new AmpPso(), new Ftmpso(), new DynDe(), new Mcmaes(),
            new GpUcb(), new Spsa(), new PerturbAndObserve(),
        ],
        [
            new MovingPeaks(), new Gmpb(), new Gdbg(), new FreePeaks(), new Cec2022(), new Cec2013(), new Bbob(), new Designs(),
            new SolarString(), new Bearings(), new Drifting(), new Plants(),
        ]);

    /// <summary>A catalog that also has your own algorithm.</summary>
    public Catalog With(Algorithm algorithm) => this with { Algorithms = Extend(Algorithms, algorithm) };

    /// <summary>A catalog that also has your own benchmark.</summary>
    public Catalog With(Benchmark benchmark) => this with { Benchmarks = Extend(Benchmarks, benchmark) };

    /// <summary>Finds an algorithm by its name, in any letter case.</summary>
    /// <exception cref="InputException">There is none; the message suggests the nearest.</exception>
    public Algorithm FindAlgorithm(string name) => Names.Find(Algorithms, algorithm => algorithm.Name, name, "algorithm");

    /// <summary>Finds a benchmark by its name, in any letter case.</summary>
    /// <exception cref="InputException">There is none; the message suggests the nearest.</exception>
    public Benchmark FindBenchmark(string name) => Names.Find(Benchmarks, benchmark => benchmark.Name, name, "benchmark");

    private static T[] Extend<T>(IReadOnlyList<T> items, T item)
        where T : Configurable =>
        items.Any(other => Names.Match(other.Name, item.Name))
            ? throw new InputException($"The catalog already has one named {Text.Quote(item.Name)}.")
            : [.. items, item];
}
