namespace PeakTrack.Lab.Landscapes;

/// <summary>Finds the true optima of a function of one variable.</summary>
internal static class LocalMaxima
{
    private const int Refinements = 40;
    private static readonly double GoldenShare = (Math.Sqrt(5) - 1) / 2;

    /// <summary>
    /// Each maximum that a grid shows, from left to right and those at the ends included, refined by golden section.
    /// </summary>
    public static List<(double Point, double Value)> Find(Func<double, double> function, Interval range, int cells)
    {
        double At(int i) => Math.Clamp(range.Low + (range.Length * i / cells), range.Low, range.High);
        List<(double, double)> maxima = [];
        double before = double.NegativeInfinity, here = function(range.Low);
        for (int i = 0; i <= cells; i++)
        {
            double after = i < cells ? function(At(i + 1)) : double.NegativeInfinity;
            if (here > before && here >= after)
            {
                (double Point, double Value) refined = Refine(function, At(i - 1), At(i + 1));
                maxima.Add(refined.Value > here ? refined : (At(i), here));
            }

            (before, here) = (here, after);
        }

        return maxima;
    }

    private static (double Point, double Value) Refine(Func<double, double> function, double far, double near)
    {
        // The best point so far divides the bracket in the golden ratio; the next probe mirrors it.
        double best = far + (GoldenShare * (near - far)), bestValue = function(best);
        for (int i = 0; i < Refinements; i++)
        {
            double probe = far + (GoldenShare * (best - far)), value = function(probe);
            (far, near, best, bestValue) = value > bestValue ? (far, best, probe, value) : (near, probe, best, bestValue);
        }

        return (best, bestValue);
    }
}
