using System.Runtime.CompilerServices;

namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Folds the whole line into the box, with rounded creases. A climber thus meets no walls, and an optimum on a bound looks
/// like a smooth one.
/// </summary>
internal static class Fold
{
    private const double Margin = 0.5;
    private const double Size = Optimizer.BoxSize;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double IntoBox(double free) => Math.Abs(free - (Size / 2)) <= (Size / 2) - Margin ? free : NearWall(free);

    public static void IntoBox(ReadOnlySpan<double> free, Span<double> point)
    {
        for (int j = 0; j < free.Length; j++)
        {
            point[j] = IntoBox(free[j]);
        }
    }

    public static double OutOfBox(double inside) =>
        inside < Margin ? (2 * Math.Sqrt(Margin * inside)) - Margin
        : inside > Size - Margin ? Size - OutOfBox(Size - inside)
        : inside;

    private static double NearWall(double free)
    {
        double fromCrease = Math.Abs(Math.IEEERemainder(free + Margin, 2 * (Size + (2 * Margin))));
        bool upper = fromCrease > (Size / 2) + Margin;
        fromCrease = upper ? Size + (2 * Margin) - fromCrease : fromCrease;
        double inside = fromCrease < 2 * Margin ? fromCrease * fromCrease / (4 * Margin) : fromCrease - Margin;
        return upper ? Size - inside : inside;
    }
}
