using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PeakTrack.Lab.Landscapes;

/// <summary>
/// Elementary functions on vectors, good to about 1e-14. Those of <see cref="Vector"/> choose their method by the processor
/// and by the neighbouring lanes; these use only correctly rounded operations, so a lane has the same bits at every width.
/// </summary>
internal static class VectorMath
{
    private const double Ln2 = 0.6931471805599453, Ln2Rest = 2.3190468138462996e-17;
    private const int MantissaBits = 52;

    /// <summary>Adding it rounds to a whole number, and leaves that number in the lowest bits.</summary>
    private const double Rounder = 1.5 * (1L << MantissaBits);

    /// <summary>(atanh s) / s in powers of s².</summary>
    private static ReadOnlySpan<double> AtanhSeries =>
        [1, 1 / 3.0, 1 / 5.0, 1 / 7.0, 1 / 9.0, 1 / 11.0, 1 / 13.0, 1 / 15.0, 1 / 17.0, 1 / 19.0];

    /// <summary>(exp r − 1 − r) / r² in powers of r.</summary>
    private static ReadOnlySpan<double> ExpSeries =>
        [1 / 2.0, 1 / 6.0, 1 / 24.0, 1 / 120.0, 1 / 720.0, 1 / 5040.0, 1 / 40320.0, 1 / 362880.0, 1 / 3628800.0, 1 / 39916800.0];

    /// <summary>(sin r) / r in powers of r².</summary>
    private static ReadOnlySpan<double> SinSeries =>
    [
        1, -1 / 6.0, 1 / 120.0, -1 / 5040.0, 1 / 362880.0, -1 / 39916800.0, 1 / 6227020800.0, -1 / 1307674368000.0,
        1 / 355687428096000.0, -1 / 121645100408832000.0,
    ];

    /// <summary>Room for that many numbers, with zeros in the spare lanes.</summary>
    public static Vector<double>[] Allocate(int count) =>
        new Vector<double>[(count + Vector<double>.Count - 1) / Vector<double>.Count];

    public static Vector<double>[] Pack(ReadOnlySpan<double> numbers)
    {
        Vector<double>[] vectors = Allocate(numbers.Length);
        numbers.CopyTo(vectors.Lanes());
        return vectors;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Lanes(this Vector<double>[] vectors) => MemoryMarshal.Cast<Vector<double>, double>(vectors.AsSpan());

    /// <summary>Adds the first lanes from left to right, which a sum across a vector would not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SumLanes(this Vector<double>[] vectors, int count)
    {
        double sum = 0;
        foreach (double lane in vectors.Lanes()[..count])
        {
            sum += lane;
        }

        return sum;
    }

    /// <summary>The natural logarithm of a positive number. Zero gives about −709.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Log(Vector<double> x)
    {
        // x = 2^k m with m between √½ and √2, and ln m = 2 atanh((m − 1) / (m + 1)).
        const long RootOfHalf = 0x3FE6A09E667F3BCD;
        Vector<long> bits = Vector.AsVectorInt64(x), k = (bits - new Vector<long>(RootOfHalf)) >> MantissaBits;
        Vector<double> m = Vector.AsVectorDouble(bits - (k << MantissaBits)), rounder = new(Rounder);
        Vector<double> power = Vector.AsVectorDouble(k + Vector.AsVectorInt64(rounder)) - rounder;
        Vector<double> s = (m - Vector<double>.One) / (m + Vector<double>.One);
        return Vector.FusedMultiplyAdd(s + s, Series(s * s, AtanhSeries), power * Ln2);
    }

    /// <summary>The exponential of a number from −700 to 700.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        Vector<double> rounded = Vector.FusedMultiplyAdd(x, new(1 / Ln2), new(Rounder)), k = rounded - new Vector<double>(Rounder);
        Vector<double> r = Vector.FusedMultiplyAdd(k, new(-Ln2Rest), Vector.FusedMultiplyAdd(k, new(-Ln2), x));
        Vector<double> near = Vector.FusedMultiplyAdd(r * r, Series(r, ExpSeries), Vector<double>.One + r);
        return Vector.AsVectorDouble(Vector.AsVectorInt64(near) + (Vector.AsVectorInt64(rounded) << MantissaBits));
    }

    /// <summary>sin(πx), for x within ±2^51.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> SinPi(Vector<double> x)
    {
        Vector<double> r = (x - Vector.Round(x)) * Math.PI;
        Vector<double> signIfOdd = Vector.AsVectorDouble(Vector.AsVectorInt64(x + new Vector<double>(Rounder)) << 63);
        return (r ^ signIfOdd) * Series(r * r, SinSeries);
    }

    /// <summary>Ten terms by Estrin's scheme, whose products do not wait for each other as Horner's do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Series(Vector<double> x, ReadOnlySpan<double> c)
    {
        Vector<double> x2 = x * x, x4 = x2 * x2;
        Vector<double> low = Vector.FusedMultiplyAdd(
            x2, Vector.FusedMultiplyAdd(x, new(c[3]), new(c[2])), Vector.FusedMultiplyAdd(x, new(c[1]), new(c[0])));
        Vector<double> middle = Vector.FusedMultiplyAdd(
            x2, Vector.FusedMultiplyAdd(x, new(c[7]), new(c[6])), Vector.FusedMultiplyAdd(x, new(c[5]), new(c[4])));
        return Vector.FusedMultiplyAdd(
            x4, Vector.FusedMultiplyAdd(x4, Vector.FusedMultiplyAdd(x, new(c[9]), new(c[8])), middle), low);
    }
}
