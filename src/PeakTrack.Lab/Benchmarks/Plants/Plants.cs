using PeakTrack.Algorithms;
using PeakTrack.Lab.Benchmarks;

namespace PeakTrack.Lab;

/// <summary>Machines that are tuned while they work, scored by what they lose beside being left alone.</summary>
public sealed record Plants : Benchmark
{
    /// <inheritdoc/>
    public override string Name => "plants";

    /// <inheritdoc/>
    public override string Description => "Live machines, scored by their loss beside leaving them alone";

    /// <inheritdoc/>
    public override string WhyNotComparable => "the machines are PeakTrack's own";

    /// <inheritdoc/>
    public override int DefaultRuns => 4;

    /// <summary>One machine, or a group of them.</summary>
    public PlantProblem Problem { get; init; }

    internal override bool IsLive => true;

    internal override (int Number, string Name)? Member => (Problem - PlantProblem.HeldOut, Text.NameOf(Problem));

    /// <inheritdoc/>
    public override IReadOnlyList<Benchmark> GetProblems() =>
        [.. Chosen().Select(plant => this with { Problem = plant.Problem })];

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
        [Setting.Choice("problem", "Machine, or group of machines", Problem, v => this with { Problem = v })];

    /// <inheritdoc/>
    public override Landscape CreateLandscape(RandomSource random) => Chosen() is [var plant]
        ? new PlantLandscape(plant.Build(random))
        : throw new InputException($"{Name} is a suite: choose one 'problem' to get one landscape.");

    /// <inheritdoc/>
    public override IReadOnlyList<Measure> CreateMeasures() => [new PlantLoss()];

    private (PlantProblem Problem, Func<RandomSource, Plant> Build)[] Chosen() => Problem switch
    {
        PlantProblem.All => [.. TuningPlants.All, .. HeldOutPlants.All],
        PlantProblem.Tuning => TuningPlants.All,
        PlantProblem.HeldOut => HeldOutPlants.All,
        _ => [.. TuningPlants.All.Concat(HeldOutPlants.All).Where(plant => plant.Problem == Problem)],
    };
}
