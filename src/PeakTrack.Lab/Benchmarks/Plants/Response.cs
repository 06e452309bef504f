using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>The curves from which the plants are made. Each takes a distance in units of its own width.</summary>
internal static class Response
{
    public static double Square(double z) => z * z;

    public static double Bell(double z) => Math.Exp(-z * z);

    public static double Resonance(double z) => 1 / (1 + (z * z));

    /// <summary>Exactly 1 up to 0, and then a fall to nothing.</summary>
    public static double Cliff(double z) => Bell(Math.Max(0, z));

    /// <summary>The distances of a setting from a top, where each variable also acts on the one before it.</summary>
    public static double[] Coupled(double[] setting, double[] top, double[] widths, double coupling)
    {
        double Distance(int j) => j < setting.Length ? (setting[j] - top[j]) / widths[j] : 0;
        return [.. setting.Select((_, j) => Distance(j) + (coupling * Distance(j + 1)))];
    }

    /// <summary>The best setting on a path, for a plant whose other variables follow from one in closed form.</summary>
    public static double[] BestAlong(Variable variable, Func<double, double[]> path, Func<double[], double> value)
    {
        const int Cells = 30;
        Interval range = new(variable.Low, variable.High);
        return path(LocalMaxima.Find(x => value(path(x)), range, Cells).MaxBy(top => top.Value).Point);
    }
}
