using System.Runtime.CompilerServices;
using PeakTrack.Algorithms;

namespace PeakTrack.Numerics;

/// <summary>Marsaglia and Tsang's normal sampler: 99% of draws cost one random word and one comparison.</summary>
internal static class Ziggurat
{
    private const int Layers = 256;
    private const double TailStart = 3.6541528853610088;
    private const double LayerArea = 0.004928673233974658;
    private static readonly double[] Edges = ComputeEdges();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Draw(RandomSource random)
    {
        ulong bits = random.NextBits();
        int layer = (int)(bits & (Layers - 1));
        double x = ((long)bits >> 11) * (1.0 / (1L << 52)) * Edges[layer];
        return Math.Abs(x) < Edges[layer + 1] ? x : DrawAtEdge(random, layer, x);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double DrawAtEdge(RandomSource random, int layer, double x)
    {
        if (layer > 0)
        {
            return random.Uniform(Density(Edges[layer]), Density(Edges[layer + 1])) < Density(x) ? x : Draw(random);
        }

        double beyond;
        do
        {
            beyond = -Elementary.Log(1 - random.Uniform()) / TailStart;
        }
        while (-2 * Elementary.Log(1 - random.Uniform()) < beyond * beyond);
        return Math.CopySign(TailStart + beyond, x);
    }

    private static double Density(double x) => Elementary.Exp(-0.5 * x * x);

    private static double[] ComputeEdges()
    {
        double[] edges = new double[Layers + 1];
        (edges[0], edges[1]) = (LayerArea / Density(TailStart), TailStart);
        for (int i = 2; i < Layers; i++)
        {
            edges[i] = Math.Sqrt(-2 * Elementary.Log((LayerArea / edges[i - 1]) + Density(edges[i - 1])));
        }

        return edges;
    }
}
