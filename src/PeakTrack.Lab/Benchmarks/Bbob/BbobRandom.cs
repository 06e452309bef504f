using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>The random numbers that define BBOB's instances. Each list starts afresh from its seed.</summary>
internal static class BbobRandom
{
    private const long Multiplier = 16807, Modulus = 2147483647, SlotWidth = 67108865;
    private const int Slots = 32, WarmUp = 40;

    /// <summary>A Lehmer sequence, passed through a shuffling table.</summary>
    public static double[] Uniform(long seed, int count)
    {
        long[] table = new long[WarmUp];
        long state = seed;
        for (int i = WarmUp - 1; i >= 0; i--)
        {
            table[i] = state = Multiplier * state % Modulus;
        }

        double[] numbers = new double[count];
        long drawn = state;
        for (int k = 0; k < count; k++)
        {
            ref long slot = ref table.AsSpan(0, Slots)[(int)(drawn / SlotWidth)];
            drawn = slot;
            slot = state = Multiplier * state % Modulus;
            numbers[k] = (double)drawn / Modulus;
        }

        return numbers;
    }

    public static double[] Normal(long seed, int count)
    {
        double[] u = Uniform(seed, 2 * count);
        return [.. Enumerable.Range(0, count).Select(k => Math.Sqrt(-2 * Math.Log(u[k])) * Math.Cos(2 * Math.PI * u[count + k]))];
    }

    public static double[][] Rotation(long seed, int size)
    {
        Queue<double> entries = new(Normal(seed, size * size));
        return Matrices.Orthogonal(size, entries.Dequeue);
    }

    /// <summary>A point of a grid in [−4, 4), with no coordinate at 0.</summary>
    public static double[] Position(long seed, int size) =>
        [.. Uniform(seed, size).Select(u => (8 * Math.Floor(10000 * u) / 10000) - 4).Select(x => x == 0 ? -0.00001 : x)];

    /// <summary>A permutation of 0 to <paramref name="count"/> − 1.</summary>
    public static int[] Order(long seed, int count) =>
        [.. Uniform(seed, count).Index().OrderBy(entry => entry.Item).Select(entry => entry.Index)];
}
