using PeakTrack.Algorithms;
using PeakTrack.Lab.Peers;

namespace PeakTrack.Lab;

/// <summary>
/// The differential evolution of Mendes and Mohais: populations that exclude each other, whose worst members move at random
/// around the best. Distances are in percent of each variable's range.
/// </summary>
public sealed record DynDe : Algorithm
{
    /// <inheritdoc/>
    public override string Name => "dynde";

    /// <inheritdoc/>
    public override string Description => "Multi-population differential evolution with Brownian members (Mendes and Mohais)";

    /// <summary>The number of members of each population, the Brownian ones included.</summary>
    public int Population { get; init; } = 6;

    /// <summary>The number of populations, which also sets the exclusion radius.</summary>
    public int Populations { get; init; } = 10;

    /// <summary>How many of a population's worst members are drawn anew around its best in each iteration.</summary>
    public int Brownian { get; init; } = 2;

    /// <summary>σ, the standard deviation of a Brownian member from the best, in each coordinate.</summary>
    public double BrownianDeviation { get; init; } = 0.2;

    /// <summary>F, the weight of the differences between members.</summary>
    public double DifferentialWeight { get; init; } = 0.4;

    /// <summary>CR, the chance that a trial takes a coordinate from the mutant.</summary>
    public double Crossover { get; init; } = 0.6;

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        Setting.Whole("population", "Members of each population", Population, DePopulation.Parents, 1000,
            v => this with { Population = v }),
        Setting.Whole("populations", "Number of populations", Populations, 1, 1000, v => this with { Populations = v }),
        Setting.Whole("brownian", "Members of each that move at random", Brownian, 0, 999, v => this with { Brownian = v }),
        Setting.Positive("brownian-deviation", "Their deviation from the best (sigma)", BrownianDeviation, 100,
            v => this with { BrownianDeviation = v }),
        Setting.Number("differential-weight", "Weight of the differences (F)", DifferentialWeight, 0, 2,
            v => this with { DifferentialWeight = v }),
        Setting.Number("crossover", "Chance of taking a mutant's coordinate (CR)", Crossover, 0, 1,
            v => this with { Crossover = v }),
    ];

    /// <inheritdoc/>
    public override void Validate()
    {
        base.Validate();
        if (Brownian >= Population)
        {
            throw new InputException(
                $"Option 'brownian' must be below 'population', {Text.Of(Population)}, but is {Text.Of(Brownian)}.");
        }
    }

    /// <inheritdoc/>
    public override Optimizer CreateOptimizer(OptimizerContext context) => new DynDeOptimizer(this, context);
}
