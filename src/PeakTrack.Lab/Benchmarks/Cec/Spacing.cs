using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>Keeps centres inside the box and apart from each other, by the rule of CEC 2022.</summary>
internal static class Spacing
{
    private const double Least = 0.1;

    /// <summary>Alters the centres in place, and returns them.</summary>
    public static double[][] Repair(double[][] centres, RandomSource random)
    {
        double[] step = new double[centres[0].Length];
        foreach ((int i, double[] centre) in centres.Index())
        {
            Array.Clear(step);
            Move(centre, step);
            while (centres.Take(i).Any(earlier => Geometry.Distance(centre, earlier) <= Least))
            {
                random.FillUniform(step, -0.5, 0.5);
                Geometry.ScaleTo(step, Least);
                Move(centre, step);
            }
        }

        return centres;
    }

    private static void Move(double[] centre, double[] step)
    {
        for (int j = 0; j < centre.Length; j++)
        {
            centre[j] = CompositionKind.Box.Reflect(centre[j] + step[j]);
        }
    }
}
