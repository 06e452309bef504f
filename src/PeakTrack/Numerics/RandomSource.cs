using System.Numerics;
using System.Runtime.CompilerServices;

namespace PeakTrack.Algorithms;

/// <summary>
/// A seeded generator (xoshiro256++) whose sequence is part of the library's contract, which <see cref="Random"/>'s is not.
/// </summary>
public sealed class RandomSource
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;
    private ulong _seed;
    private State _state;

    /// <summary>Starts the stream of a seed.</summary>
    public RandomSource(long seed)
    {
        ulong sum = _seed = (ulong)seed;
        _state = new State(Mix(sum += GoldenGamma), Mix(sum += GoldenGamma), Mix(sum += GoldenGamma), Mix(sum + GoldenGamma));
    }

    /// <summary>An independent stream that depends on the seed and the key alone, not on what has been drawn.</summary>
    public RandomSource Fork(long key) => new((long)Mix(Mix(_seed) + (GoldenGamma * ((ulong)key + 1))));

    /// <inheritdoc cref="Fork(long)"/>
    public RandomSource Fork(string key) => Fork((long)key.Aggregate(GoldenGamma, (hash, c) => Mix(hash ^ c)));

    /// <summary>64 random bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits() => _state.Next();

    /// <summary>The same words as repeated <see cref="NextBits"/>, with the state kept in registers.</summary>
    internal void FillBits(Span<ulong> words)
    {
        State state = _state;
        foreach (ref ulong word in words)
        {
            word = state.Next();
        }

        _state = state;
    }

    /// <summary>Uniform in [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    /// <summary>Uniform between <paramref name="low"/> and <paramref name="high"/>.</summary>
    public double Uniform(double low, double high) => low + ((high - low) * Uniform());

    /// <summary>Uniform among 0 to <paramref name="count"/> - 1.</summary>
    public int Index(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    /// <summary>Standard normal.</summary>
    public double Normal() => Ziggurat.Draw(this);

    /// <summary>Fills <paramref name="point"/> with coordinates uniform between the bounds.</summary>
    public void FillUniform(Span<double> point, double low, double high)
    {
        foreach (ref double coordinate in point)
        {
            coordinate = Uniform(low, high);
        }
    }

    /// <summary>Fills <paramref name="direction"/> with a uniformly random vector of length 1.</summary>
    public void FillDirection(Span<double> direction)
    {
        foreach (ref double coordinate in direction)
        {
            coordinate = Normal();
        }

        Geometry.ScaleTo(direction, 1);
    }

    /// <summary>Puts the items in a uniformly random order.</summary>
    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int j = Index(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    /// <summary>Writes where the stream stands.</summary>
    public void Save(BinaryWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        Array.ForEach([_seed, .. _state.Words], writer.Write);
    }

    /// <summary>Goes on as the stream that <see cref="Save"/> wrote.</summary>
    public void Load(BinaryReader reader)
    {
        ArgumentNullException.ThrowIfNull(reader);
        _seed = reader.ReadUInt64();
        _state = new State(reader.ReadUInt64(), reader.ReadUInt64(), reader.ReadUInt64(), reader.ReadUInt64());
    }

    /// <summary>The finalizer of SplitMix64.</summary>
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    private struct State(ulong s0, ulong s1, ulong s2, ulong s3)
    {
        public readonly ulong[] Words => [s0, s1, s2, s3];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Next()
        {
            (ulong result, ulong t2, ulong t3) = (BitOperations.RotateLeft(s0 + s3, 23) + s0, s2 ^ s0, s3 ^ s1);
            (s0, s1, s2, s3) = (s0 ^ t3, s1 ^ t2, t2 ^ (s1 << 17), BitOperations.RotateLeft(t3, 45));
            return result;
        }
    }
}
