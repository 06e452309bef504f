using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PeakTrack.Numerics;

/// <summary>Vector arithmetic in a fixed order of operations, so that results do not depend on the processor.</summary>
internal static class Geometry
{
    /// <summary>The length of the sides of the optimizers' box.</summary>
    public const double BoxSize = 100;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SquaredDistance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        b = b[..a.Length];
        double sum = 0;
        for (int j = 0; j < a.Length; j++)
        {
            double difference = a[j] - b[j];
            sum += difference * difference;
        }

        return sum;
    }

    public static double Length(ReadOnlySpan<double> vector) => Math.Sqrt(Dot(vector, vector));

    /// <summary>Tells points apart. Unlike <see cref="HashCode"/>, it is the same in every process.</summary>
    public static long Hash(IEnumerable<double> point) => point.Aggregate(0L,
        (hash, x) => long.RotateLeft(unchecked((hash + BitConverter.DoubleToInt64Bits(x + 0)) * 6364136223846793005), 29));

    public static double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => Math.Sqrt(SquaredDistance(a, b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AreCloser(ReadOnlySpan<double> a, ReadOnlySpan<double> b, double distance) =>
        SquaredDistance(a, b) < distance * distance;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        b = b[..a.Length];
        double sum = 0;
        for (int j = 0; j < a.Length; j++)
        {
            sum += a[j] * b[j];
        }

        return sum;
    }

    /// <summary>The whole vectors that fit in an array.</summary>
    public static Span<Vector<double>> Vectors(double[] array) => MemoryMarshal.Cast<double, Vector<double>>(array.AsSpan());

    /// <summary>Adds <paramref name="factor"/> times <paramref name="addend"/> to the vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> vector, double factor, ReadOnlySpan<double> addend)
    {
        addend = addend[..vector.Length];
        for (int j = 0; j < vector.Length; j++)
        {
            vector[j] += factor * addend[j];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(Span<double> vector, double factor)
    {
        foreach (ref double coordinate in vector)
        {
            coordinate *= factor;
        }
    }

    /// <summary>The first of equals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int IndexOfMax(ReadOnlySpan<double> values)
    {
        (int index, double highest) = (0, double.NegativeInfinity);
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] > highest)
            {
                (index, highest) = (i, values[i]);
            }
        }

        return index;
    }

    /// <summary>Gives the vector a new length, and returns the old one. The zero vector stays as it is.</summary>
    public static double ScaleTo(Span<double> vector, double length)
    {
        double norm = Length(vector);
        Scale(vector, norm > 0 ? length / norm : 0);
        return norm;
    }

    /// <summary>The nearest coordinate inside the optimizers' box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Clamp(double coordinate) => double.MinNative(double.MaxNative(coordinate, 0), BoxSize);
}
