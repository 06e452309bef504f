namespace PeakTrack.Lab.Benchmarks;

/// <summary>MT19937 (Matsumoto and Nishimura) from its default seed, which a benchmark's published constants come from.</summary>
internal static class MersenneTwister
{
    private const int Degree = 624, Middle = 397;

    /// <summary>Doubles of 53 bits, each made from two words.</summary>
    public static double[] FirstDoubles(int count)
    {
        uint[] x = new uint[Degree + (2 * count)];
        x[0] = 5489;
        for (uint i = 1; i < Degree; i++)
        {
            x[i] = (1812433253 * (x[i - 1] ^ (x[i - 1] >> 30))) + i;
        }

        for (int i = 0; i < 2 * count; i++)
        {
            uint joined = (x[i] & 0x80000000) | (x[i + 1] & 0x7FFFFFFF);
            x[i + Degree] = x[i + Middle] ^ (joined >> 1) ^ ((joined & 1) * 0x9908B0DF);
        }

        return [.. x[Degree..].Select(Temper).Chunk(2)
            .Select(pair => (((long)(pair[0] >> 5) << 26) + (pair[1] >> 6)) / (double)(1L << 53))];
    }

    private static uint Temper(uint y)
    {
        y ^= y >> 11;
        y ^= (y << 7) & 0x9D2C5680;
        y ^= (y << 15) & 0xEFC60000;
        return y ^ (y >> 18);
    }
}
