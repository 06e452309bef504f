using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PeakTrack.Numerics;

/// <summary>
/// Elementary functions that give the same bits on every processor and system, which the platform's maths library does not.
/// They use only +, −, × and ÷, which IEEE 754 fixes. Stored journals replay through them, so their results must never change.
/// </summary>
internal static class Elementary
{
    /// <summary>ln 2 in two parts. The first has so few bits that its multiples are exact.</summary>
    private const double Ln2High = 2977044471.0 / (1L << 32), Ln2Low = 1.9082149292705877e-10;

    private const double Log2OfE = 1.4426950408889634, Sqrt2 = 1.4142135623730951, SmallestNormal = 2.2250738585072014e-308;

    /// <summary>Within one unit in the last place.</summary>
    public static double Exp(double x)
    {
        if (!(Math.Abs(x) < 746))
        {
            return x < 0 ? 0 : x * double.PositiveInfinity;
        }

        // e^x = 2^k e^r with |r| ≤ ln(2)/2, where Taylor's series to the 13th power is exact to rounding.
        double k = Math.Round(x * Log2OfE);
        double r = x - (k * Ln2High) - (k * Ln2Low), r2 = r * r, r4 = r2 * r2;
        double low = (1.0 / 2) + (r * (1.0 / 6)) + (r2 * ((1.0 / 24) + (r * (1.0 / 120))));
        double middle = (1.0 / 720) + (r * (1.0 / 5040)) + (r2 * ((1.0 / 40_320) + (r * (1.0 / 362_880))));
        double high = (1.0 / 3_628_800) + (r * (1.0 / 39_916_800)) + (r2 * ((1.0 / 479_001_600) + (r * (1.0 / 6_227_020_800))));
        double power = 1 + (r + (r2 * (low + (r4 * (middle + (r4 * high))))));

        // In two halves, since 2^k itself can be out of range.
        int half = (int)k / 2;
        return power * PowerOfTwo(half) * PowerOfTwo((int)k - half);
    }

    /// <summary>e^−x for x ≥ 0 in each lane, to a relative error of 1e-13. Beyond 64 it stays at e^−64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Decay(Vector512<double> x)
    {
        // Adding this rounds to a whole number, and leaves the exponent of 2^k in the lowest bits.
        Vector512<double> shift = Vector512.Create(6755399441055744.0 + 1023), one = Vector512<double>.One;
        x = Vector512.MinNative(x, Vector512.Create(64.0));
        Vector512<double> shifted = shift - (x * Log2OfE), r = ((shift - shifted) * (Ln2High + Ln2Low)) - x, r2 = r * r, r4 =
            r2 * r2;
        Vector512<double> low = one + r + (r2 * (Vector512.Create(1.0 / 2) + (r * (1.0 / 6))));
        Vector512<double> middle =
            Vector512.Create(1.0 / 24) + (r * (1.0 / 120)) + (r2 * (Vector512.Create(1.0 / 720) + (r * (1.0 / 5040))));
        Vector512<double> high = Vector512.Create(1.0 / 40_320) + (r * (1.0 / 362_880))
            + (r2 * (Vector512.Create(1.0 / 3_628_800) + (r * (1.0 / 39_916_800))));
        return (low + (r4 * (middle + (r4 * high)))) * (shifted.AsInt64() << 52).AsDouble();
    }

    /// <summary>The natural logarithm, within one unit in the last place.</summary>
    public static double Log(double x)
    {
        if (!(x >= SmallestNormal && x <= double.MaxValue))
        {
            return LogOfExtreme(x);
        }

        // x = 2^k (1 + f) with 1 + f between √½ and √2, and ln(1 + f) = 2 artanh(s) for s = f / (2 + f).
        long bits = BitConverter.DoubleToInt64Bits(x);
        int k = (int)(bits >> 52) - 1023;
        double mantissa = BitConverter.Int64BitsToDouble((bits & ((1L << 52) - 1)) | (1023L << 52));
        if (mantissa > Sqrt2)
        {
            (mantissa, k) = (mantissa / 2, k + 1);
        }

        double f = mantissa - 1, s = f / (2 + f), z = s * s, z2 = z * z;
        double odd = (2.0 / 3) + (z2 * ((2.0 / 7) + (z2 * ((2.0 / 11) + (z2 * ((2.0 / 15) + (z2 * (2.0 / 19))))))));
        double even = (2.0 / 5) + (z2 * ((2.0 / 9) + (z2 * ((2.0 / 13) + (z2 * ((2.0 / 17) + (z2 * (2.0 / 21))))))));
        double tail = (z * odd) + (z2 * even), halfSquare = f * f / 2;

        // 2s = f − f²/2 + s f²/2. The small terms are summed first, and the exact f last.
        return (k * Ln2High) + (f - (halfSquare - ((s * (halfSquare + tail)) + (k * Ln2Low))));
    }

    /// <summary>A power of a base that is not negative. Its relative error is about 2e-16 (1 + |y ln x|).</summary>
    public static double Pow(double x, double y) => y == 0 || x == 1 ? 1 : y == 1 ? x : Exp(y * Log(x));

    private static double PowerOfTwo(int exponent) => BitConverter.Int64BitsToDouble((long)(exponent + 1023) << 52);

    private static double LogOfExtreme(double x) => x switch
    {
        0 => double.NegativeInfinity,
        > 0 and < SmallestNormal => Log(x * (1L << 54)) - (54 * Ln2Low) - (54 * Ln2High),
        double.PositiveInfinity => x,
        _ => double.NaN,
    };
}
