using PeakTrack.Lab.Statistics;

namespace PeakTrack.Lab.Pages;

/// <summary>A picture of a landscape: a curve over one variable, or a map over the first two.</summary>
/// <param name="Curve">The values at even steps.</param>
/// <param name="Map">A shade for each node of a square grid, row by row.</param>
/// <param name="Peaks">The highest visible peaks, as spots.</param>
/// <param name="PeakCount">All visible peaks.</param>
/// <param name="Optimum">The highest value.</param>
internal sealed record Scene(double[]? Curve, byte[]? Map, double[][] Peaks, int PeakCount, double Optimum)
{
    private const int CurveNodes = 601, MapSide = 80, MostPeaks = 250, Slices = 4;

    public static Scene Of(Landscape landscape)
    {
        Peak[] visible = [.. landscape.GetPeaks().Where(peak => peak.IsVisible).OrderByDescending(peak => peak.Value)];
        Peak[] shown = [.. visible.Take(MostPeaks)];
        IReadOnlyList<Variable> variables = landscape.Space.Variables;
        return new Scene(
            variables.Count == 1 ? [.. Nodes(variables[0], CurveNodes).Select(x => Page.Short(landscape.Evaluate([x]), 5))] : null,
            variables.Count > 1 ? Shades(Heights(landscape, shown)) : null,
            [.. shown.Select(peak => Spot(peak.Id, peak.Point, peak.Value))],
            visible.Length,
            landscape.OptimumValue);
    }

    /// <summary>The id, the place in the picture, and the value.</summary>
    public static double[] Spot(int id, IReadOnlyList<double> point, double value) =>
        [id, .. Place([.. point], value), Page.Short(value)];

    public static double[] Place(ReadOnlySpan<double> point, double value) =>
        [Page.Short(point[0], 5), Page.Short(point.Length > 1 ? point[1] : value, 5)];

    private static IEnumerable<double> Nodes(Variable variable, int count) =>
        Enumerable.Range(0, count).Select(i => double.Lerp(variable.Low, variable.High, i / (count - 1.0)));

    /// <summary>
    /// With more than two variables, a node has the highest value of the slices through the peaks nearest to it.
    /// </summary>
    private static double[] Heights(Landscape landscape, Peak[] peaks)
    {
        IReadOnlyList<Variable> variables = landscape.Space.Variables;
        double[][] anchors = variables.Count > 2 && peaks.Length > 0
            ? [.. peaks.Select(peak => peak.Point.ToArray())]
            : [[.. variables.Select(variable => double.Lerp(variable.Low, variable.High, 0.5))]];
        double[] point = new double[variables.Count];
        double HeightAt(double x, double y) => anchors.OrderBy(a => double.Hypot(a[0] - x, a[1] - y)).Take(Slices).Max(anchor =>
        {
            anchor.CopyTo(point, 0);
            (point[0], point[1]) = (x, y);
            return landscape.Evaluate(point);
        });

        return [.. from y in Nodes(variables[1], MapSide) from x in Nodes(variables[0], MapSide) select HeightAt(x, y)];
    }

    /// <summary>
    /// Shades go by rank, so that needles show their basins as cones do. The root spaces a round peak's bands evenly.
    /// </summary>
    private static byte[] Shades(double[] heights) =>
        [.. Ranks.Of(heights).Select(rank => (byte)(255 * (1 - Math.Sqrt(1 - (rank / heights.Length)))))];
}
