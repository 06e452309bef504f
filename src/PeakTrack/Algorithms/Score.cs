using System.Runtime.CompilerServices;

namespace PeakTrack.Algorithms;

/// <summary>
/// Folds value, feasibility and failure into the one number that optimizers maximize. Feasible points come first, by value;
/// then infeasible ones, by violation; then failures. Differences of valid scores can be squared without overflow.
/// </summary>
internal static class Score
{
    public const double Failed = double.NegativeInfinity;

    /// <summary>Values up to this size are their own score. Larger ones, such as a penalty of 1e300, are compressed.</summary>
    public const double LargestPlain = 1e100;
    private const double BestInfeasible = -1e103;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(double value) => Math.Abs(value) <= LargestPlain ? value : OfExtreme(value);

    public static double Of(double value, double violation) =>
        violation == 0 ? Of(value)
        : double.IsFinite(value) && violation > 0 ? BestInfeasible - (Math.Min(violation, 1e30) * 1e120)
        : Failed;

    public static double Of(Goal goal, double value, ReadOnlySpan<double> constraints) =>
        Of(Sign(goal) * value, Violation(constraints));

    public static double Violation(ReadOnlySpan<double> constraints)
    {
        double violation = 0;
        foreach (double constraint in constraints)
        {
            violation += Math.Max(constraint, 0);
        }

        return violation;
    }

    /// <summary>The score that a value would have without constraints, unless its evaluation failed.</summary>
    public static double Objective(Goal goal, double value, double score) => score == Failed ? Failed : Of(Sign(goal) * value);

    /// <summary>The factor that makes higher better.</summary>
    public static double Sign(Goal goal) => goal == Goal.Maximize ? 1 : -1;

    public static bool IsFeasible(double score) => score > BestInfeasible;

    /// <summary>Equal but for rounding, as two sums of the same terms in another order are.</summary>
    public static bool AreSame(double a, double b) => a == b || Math.Abs(a - b) < 1e-14 * Math.Min(Math.Abs(a), Math.Abs(b));

    /// <summary>The value behind a feasible score.</summary>
    public static double ToValue(double score) => Math.Abs(score) <= LargestPlain
        ? score
        : Math.CopySign(Math.Min(LargestPlain * Elementary.Exp((Math.Abs(score) / LargestPlain) - 1), double.MaxValue), score);

    private static double OfExtreme(double value) =>
        double.IsFinite(value) ? Math.CopySign(LargestPlain * (1 + Elementary.Log(Math.Abs(value) / LargestPlain)), value) : Failed;
}
