using PeakTrack.Algorithms;

namespace PeakTrack.Lab;

/// <summary>A landscape with constraints. Its peaks and its highest value are those of the feasible points.</summary>
/// <param name="space">The variables.</param>
/// <param name="period">The evaluations in each environment.</param>
/// <param name="environments">The number of environments; 1 for a static problem.</param>
/// <param name="constraints">The number of constraints.</param>
public abstract class ConstrainedLandscape(SearchSpace space, int period, int environments, int constraints)
    : Landscape(space, period, environments)
{
    /// <summary>The number of constraints.</summary>
    public int Constraints { get; } = constraints;

    /// <summary>A finite value, no higher than any feasible one, which the errors count for an infeasible point.</summary>
    public abstract double WorstValue { get; }

    /// <summary>The name, the kind and the usual range of each condition that the algorithm is told.</summary>
    internal virtual IReadOnlyList<Variable> Conditions => [];

    /// <summary>The constraints' values in the present environment. The point is feasible when all are at most 0.</summary>
    public abstract double[] EvaluateConstraints(ReadOnlySpan<double> point);

    /// <summary>The present readings of the <see cref="Conditions"/>, which are known before the move.</summary>
    internal virtual double[] ReadConditions() => [];

    /// <summary>What the algorithm is told about a point.</summary>
    internal virtual Evaluation Read(ReadOnlySpan<double> point, RandomSource random) =>
        new(Evaluate(point) + (Noise * random.Normal())) { Constraints = EvaluateConstraints(point) };

    internal bool IsFeasible(ReadOnlySpan<double> point) => Array.TrueForAll(EvaluateConstraints(point), value => value <= 0);

    /// <summary>What a point counts for in the measures.</summary>
    internal double Credit(ReadOnlySpan<double> point) => IsFeasible(point) ? Evaluate(point) : WorstValue;
}
