using CsCheck;

namespace PeakTrack.Tests;

/// <summary>Property tests with fixed seeds. CsCheck's own seed fixes only the first case, so each case gets one here.</summary>
internal static class Properties
{
    public static void Check<T>(this Gen<T> generator, Action<T> property, int cases = 30)
    {
        for (uint i = 1; i <= cases; i++)
        {
            generator.Sample(property, seed: new PCG(i, i * 0x9E3779B97F4A7C15UL).ToString(), iter: 1, threads: 1);
        }
    }
}
