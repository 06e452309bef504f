using PeakTrack.Algorithms;
using PeakTrack.Lab.Benchmarks;

namespace PeakTrack.Lab;

/// <summary>Machines that are tuned while they work, scored by what they lose beside being left alone.</summary>
public sealed record Plants : Benchmark
{
    /// <summary>With the real conditions of any machine, these stay within a run's limit.</summary>
    private const int MostNoiseConditions = 12;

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

    /// <summary>Whether the algorithm is told the measured conditions, as <see cref="TrackerOptions.Context"/>.</summary>
    public bool Context { get; init; }

    /// <summary>How many conditions that are pure noise come with the real ones.</summary>
    public int NoiseConditions { get; init; }

    /// <summary>Whether the real conditions are withheld, so that those that are told explain nothing.</summary>
    public bool Withhold { get; init; }

    internal override bool IsLive => true;

    internal override (int Number, string Name)? Member => (Problem - PlantProblem.HeldOut, Text.NameOf(Problem));

    /// <inheritdoc/>
    public override IReadOnlyList<Benchmark> GetProblems() =>
        [.. Chosen().Select(plant => this with { Problem = plant.Problem })];

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        Setting.Choice("problem", "Machine, or group of machines", Problem, v => this with { Problem = v }),
        Setting.Switch("context", "Tell the algorithm the measured conditions", Context, v => this with { Context = v }),
        Setting.Whole("noise-conditions", "With context: further conditions, which are pure noise", NoiseConditions, 0,
            MostNoiseConditions, v => this with { NoiseConditions = v }),
        Setting.Switch("withhold", "With context: leave out the real conditions", Withhold, v => this with { Withhold = v }),
    ];

    /// <inheritdoc/>
    public override void Validate()
    {
        base.Validate();
        if (!Context && (Withhold || NoiseConditions > 0))
        {
            throw new InputException($"Option '{(Withhold ? "withhold" : "noise-conditions")}' needs the option 'context'.");
        }
    }

    /// <inheritdoc/>
    public override Landscape CreateLandscape(RandomSource random) => Chosen() is [var plant]
        ? new PlantLandscape(WithToldConditions(plant.Build(random), random))
        : throw new InputException($"{Name} is a suite: choose one 'problem' to get one landscape.");

    /// <inheritdoc/>
    public override IReadOnlyList<Measure> CreateMeasures() => [new PlantLoss()];

    /// <summary>The noise is drawn after the plant, which is thus the same with any of the options.</summary>
    private Plant WithToldConditions(Plant plant, RandomSource random)
    {
        IEnumerable<MeasuredCondition> noise = Enumerable.Range(1, NoiseConditions).Select(number =>
            new MeasuredCondition(new($"noise{Text.Of(number)}", 0, 1), plant.Timeline.Course(_ => random.Uniform())));
        return plant with { Conditions = [.. Context && !Withhold ? plant.Conditions : [], .. noise] };
    }

    private (PlantProblem Problem, Func<RandomSource, Plant> Build)[] Chosen() => Problem switch
    {
        PlantProblem.All => [.. TuningPlants.All, .. HeldOutPlants.All],
        PlantProblem.Tuning => TuningPlants.All,
        PlantProblem.HeldOut => HeldOutPlants.All,
        _ => [.. TuningPlants.All.Concat(HeldOutPlants.All).Where(plant => plant.Problem == Problem)],
    };
}
