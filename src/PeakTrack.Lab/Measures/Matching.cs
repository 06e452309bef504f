namespace PeakTrack.Lab.Measures;

/// <summary>Pairs the points of two lists one to one, the closest pair first.</summary>
internal static class Matching
{
    /// <summary>For each of <paramref name="points"/>, the index of its partner within the radius, or -1.</summary>
    public static int[] Pair(IEnumerable<IReadOnlyList<double>> points, IEnumerable<IReadOnlyList<double>> partners, double radius)
    {
        double[][] left = [.. points.Select(AsArray)], right = [.. partners.Select(AsArray)];
        List<(double Distance, int Left, int Right)> pairs = [];
        for (int i = 0; i < left.Length; i++)
        {
            for (int k = 0; k < right.Length; k++)
            {
                if (Geometry.SquaredDistance(left[i], right[k]) is var squared && squared <= radius * radius)
                {
                    pairs.Add((squared, i, k));
                }
            }
        }

        pairs.Sort();
        int[] partnerOf = new int[left.Length];
        bool[] taken = new bool[right.Length];
        Array.Fill(partnerOf, -1);
        foreach ((_, int i, int k) in pairs)
        {
            if (partnerOf[i] < 0 && !taken[k])
            {
                (partnerOf[i], taken[k]) = (k, true);
            }
        }

        return partnerOf;
    }

    private static double[] AsArray(IReadOnlyList<double> point) => point as double[] ?? [.. point];
}
