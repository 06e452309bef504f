using System.Buffers.Binary;
using static System.Numerics.BitOperations;

namespace PeakTrack.Lab.Files;

/// <summary>SHA-256 (FIPS 180-4), for names and checksums. The base library's needs libssl on Linux.</summary>
internal static class Sha256
{
    private const int BlockBytes = 64, Rounds = 64;

    private static readonly int[] Primes =
        [.. Enumerable.Range(2, 400).Where(n => Enumerable.Range(2, n - 2).All(divisor => n % divisor != 0)).Take(Rounds)];

    private static readonly uint[] Start = [.. Primes.Take(8).Select(prime => Fraction(Math.Sqrt(prime)))];
    private static readonly uint[] Constants = [.. Primes.Select(prime => Fraction(Math.Cbrt(prime)))];

    public static byte[] Of(ReadOnlySpan<byte> message)
    {
        // A one bit follows the message, and its length in bits ends the last block.
        byte[] padded = new byte[(((message.Length + sizeof(long)) / BlockBytes) + 1) * BlockBytes];
        message.CopyTo(padded);
        padded[message.Length] = 0x80;
        BinaryPrimitives.WriteInt64BigEndian(padded.AsSpan(^sizeof(long)), 8L * message.Length);

        uint[] state = [.. Start];
        for (int offset = 0; offset < padded.Length; offset += BlockBytes)
        {
            Compress(state, padded.AsSpan(offset, BlockBytes));
        }

        byte[] hash = new byte[4 * state.Length];
        for (int i = 0; i < state.Length; i++)
        {
            BinaryPrimitives.WriteUInt32BigEndian(hash.AsSpan(4 * i), state[i]);
        }

        return hash;
    }

    /// <summary>The first 32 bits behind the point.</summary>
    private static uint Fraction(double root) => (uint)Math.ScaleB(root % 1, 32);

    private static void Compress(uint[] state, ReadOnlySpan<byte> block)
    {
        Span<uint> words = stackalloc uint[Rounds];
        for (int t = 0; t < 16; t++)
        {
            words[t] = BinaryPrimitives.ReadUInt32BigEndian(block[(4 * t)..]);
        }

        for (int t = 16; t < Rounds; t++)
        {
            (uint x, uint y) = (words[t - 15], words[t - 2]);
            words[t] = words[t - 16] + (RotateRight(x, 7) ^ RotateRight(x, 18) ^ (x >> 3))
                + words[t - 7] + (RotateRight(y, 17) ^ RotateRight(y, 19) ^ (y >> 10));
        }

        (uint a, uint b, uint c, uint d) = (state[0], state[1], state[2], state[3]);
        (uint e, uint f, uint g, uint h) = (state[4], state[5], state[6], state[7]);
        for (int t = 0; t < Rounds; t++)
        {
            uint choice = (e & f) ^ (~e & g), majority = (a & b) ^ (a & c) ^ (b & c);
            uint first = h + (RotateRight(e, 6) ^ RotateRight(e, 11) ^ RotateRight(e, 25)) + choice + Constants[t] + words[t];
            uint second = (RotateRight(a, 2) ^ RotateRight(a, 13) ^ RotateRight(a, 22)) + majority;
            (a, b, c, d, e, f, g, h) = (first + second, a, b, c, d + first, e, f, g);
        }

        ReadOnlySpan<uint> mixed = [a, b, c, d, e, f, g, h];
        for (int i = 0; i < state.Length; i++)
        {
            state[i] += mixed[i];
        }
    }
}
