namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// The models' test of an optimum: the conditions of Karush, Kuhn and Tucker, on the slopes of a two-sided stencil.
/// </summary>
internal static class Stationarity
{
    /// <summary>
    /// The gradient vanishes if no variable can gain by this share of the stencil's step, or more than that share of the value.
    /// Both are so small because a narrow valley hides its slope from single variables.
    /// </summary>
    private const double NoStep = 1e-5, NoGain = 1e-14;

    /// <summary>The limits hold the gradient if less than this share of it is left; or that share, on the wide stencil.</summary>
    private const double Held = 1e-6, RoughlyHeld = 3e-4;

    /// <summary>A channel has no kink or jump within the stencil if its slope changes by less than this share.</summary>
    private const double Smooth = 0.1;

    /// <summary>Whether a point of that value is stationary, by the slopes of a stencil of that step and their plan.</summary>
    public static bool Holds(Slopes slopes, double step, StepPlanner plan, double value) =>
        IsLevel(slopes, plan, Held, NoStep, 2 * NoGain * Math.Abs(value) / step)
        && Geometry.Length(plan.Step) < slopes.StepOf(Stencil.Central);

    /// <summary>Whether the wide stencil agrees with a finer one's result, which rounded outputs may have faked.</summary>
    public static bool IsBorneOut(Slopes slopes, StepPlanner plan) => IsLevel(slopes, plan, RoughlyHeld, ofBend: 1, unseen: 0);

    /// <summary>
    /// Rounded outputs resolve no more than the wide stencil does, but smooth limits can be seen to hold the gradient.
    /// </summary>
    public static bool HoldsRoughly(Slopes slopes, StepPlanner plan)
    {
        for (int c = 0; c < plan.Multipliers.Length; c++)
        {
            if (plan.Multipliers[c] > 0 && !IsSmooth(slopes, 1 + c))
            {
                return false;
            }
        }

        return IsLevel(slopes, plan, RoughlyHeld, ofBend: 0, unseen: 0) && Geometry.Length(plan.Step) < slopes.StepOf(Stencil.Wide);
    }

    public static bool IsSmooth(Slopes slopes, int channel) =>
        Geometry.Length(slopes.Bends(channel)) < Smooth * Geometry.Length(slopes[channel]);

    /// <summary>Whether the Lagrangian's slope is negligible in each variable that no bound holds.</summary>
    private static bool IsLevel(Slopes slopes, StepPlanner plan, double ofGradient, double ofBend, double unseen)
    {
        double held = ofGradient * Geometry.Length(slopes[0]);
        for (int k = 0; k < plan.Step.Length; k++)
        {
            (double slope, double bend) = (slopes[0][k], slopes.Bends(0)[k]);
            for (int c = 0; c < plan.Multipliers.Length; c++)
            {
                slope += plan.Multipliers[c] * slopes[1 + c][k];
                bend += plan.Multipliers[c] * slopes.Bends(1 + c)[k];
            }

            bend = Math.Abs(bend);
            if (Math.Abs(slope) > held + (ofBend * bend) && slope * slope > bend * unseen && !plan.IsHeldByBound(k))
            {
                return false;
            }
        }

        return true;
    }
}
