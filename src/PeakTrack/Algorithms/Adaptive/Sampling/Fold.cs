using System.Runtime.CompilerServices;

namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Folds the whole line into the box, with rounded creases. A climber thus meets no walls, and an optimum on a bound looks
/// like a smooth one. An angle has no bounds, and is wound round instead.
/// </summary>
internal sealed class Fold(BoxMetric metric)
{
    private const double Margin = 0.5;
    private const double Size = Optimizer.BoxSize;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double IntoBox(int j, double free) => Math.Abs(free - (Size / 2)) <= (Size / 2) - Margin ? free : NearWall(j, free);

    public void IntoBox(ReadOnlySpan<double> free, Span<double> point)
    {
        for (int j = 0; j < free.Length; j++)
        {
            point[j] = IntoBox(j, free[j]);
        }
    }

    public double OutOfBox(int j, double inside) => metric.IsAngle(j) ? inside : Unfold(inside);

    private static double Unfold(double inside) =>
        inside < Margin ? (2 * Math.Sqrt(Margin * inside)) - Margin
        : inside > Size - Margin ? Size - Unfold(Size - inside)
        : inside;

    private double NearWall(int j, double free)
    {
        if (metric.IsAngle(j))
        {
            return BoxMetric.Wrap(free);
        }

        double fromCrease = Math.Abs(Math.IEEERemainder(free + Margin, 2 * (Size + (2 * Margin))));
        bool upper = fromCrease > (Size / 2) + Margin;
        fromCrease = upper ? Size + (2 * Margin) - fromCrease : fromCrease;
        double inside = fromCrease < 2 * Margin ? fromCrease * fromCrease / (4 * Margin) : fromCrease - Margin;
        return upper ? Size - inside : inside;
    }
}
