namespace PeakTrack.Lab.Benchmarks;

/// <summary>A function on the unit box at one moment.</summary>
/// <param name="ValueAt">The function, to be maximized.</param>
/// <param name="FindTops">Its known maxima, the highest among them, in an order that lasts. Some may coincide.</param>
internal sealed record Surface(Func<ReadOnlySpan<double>, double> ValueAt, Func<IEnumerable<double[]>> FindTops)
{
    /// <summary>Climbs that end this close together have found one top.</summary>
    private const double SameTop = 1e-3;

    /// <summary>The sum of the hills.</summary>
    public static Surface Sum(IEnumerable<Hill> hills)
    {
        Hill[] all = [.. hills];
        return new Surface(ValueAt, () => all.Select(hill => Climb(all, hill.Centre)));

        double ValueAt(ReadOnlySpan<double> point)
        {
            double sum = 0;
            foreach (Hill hill in all)
            {
                sum += hill.Bell(point);
            }

            return sum;
        }
    }

    /// <summary>The highest of the hills, each a profile of its squared distance. Centres must be in the box.</summary>
    public static Surface Highest(IEnumerable<Hill> hills, Func<double, double> profile)
    {
        Hill[] all = [.. hills];
        return new Surface(ValueAt, () => all.Select(hill => all.MaxBy(other => Of(other, hill.Centre))!.Centre));

        double Of(Hill hill, ReadOnlySpan<double> point) => hill.Height * profile(hill.SquaredDistance(point));

        double ValueAt(ReadOnlySpan<double> point)
        {
            double highest = double.NegativeInfinity;
            foreach (Hill hill in all)
            {
                highest = Math.Max(highest, Of(hill, point));
            }

            return highest;
        }
    }

    /// <summary>Of tops that coincide, the first is the visible one.</summary>
    public Peak[] FindPeaks()
    {
        double[][] tops = [.. FindTops()];
        return [.. tops.Select((top, i) =>
            new Peak(i + 1, top, ValueAt(top), !tops.Take(i).Any(other => Geometry.AreCloser(top, other, SameTop))))];
    }

    /// <summary>Mean shift: each step maximizes, within the box, a quadratic lower bound on the sum's logarithm.</summary>
    private static double[] Climb(Hill[] hills, double[] start)
    {
        const double Settled = 1e-9;
        const int MostSteps = 2000;
        double[] point = [.. start], weights = new double[hills.Length];
        double moved = 1;
        for (int step = 0; step < MostSteps && moved > Settled; step++)
        {
            for (int i = 0; i < hills.Length; i++)
            {
                weights[i] = hills[i].Bell(point);
            }

            moved = 0;
            for (int j = 0; j < point.Length; j++)
            {
                double pull = 0, total = 0;
                for (int i = 0; i < hills.Length; i++)
                {
                    pull += weights[i] * hills[i].Sharpness[j] * hills[i].Centre[j];
                    total += weights[i] * hills[i].Sharpness[j];
                }

                double next = Math.Clamp(pull / total, 0, 1);
                (point[j], moved) = (next, moved + Math.Abs(next - point[j]));
            }
        }

        return point;
    }
}

/// <summary>A hill, with a weight for each variable in its squared distance.</summary>
internal sealed record Hill(double Height, double[] Centre, double[] Sharpness)
{
    public double Bell(ReadOnlySpan<double> point) => Height * Math.Exp(-SquaredDistance(point));

    public double SquaredDistance(ReadOnlySpan<double> point)
    {
        double sum = 0;
        for (int j = 0; j < point.Length; j++)
        {
            sum += Sharpness[j] * (point[j] - Centre[j]) * (point[j] - Centre[j]);
        }

        return sum;
    }
}
