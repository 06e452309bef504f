using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace PeakTrack.Journal;

/// <summary>
/// The end of every line: <c>,"crc":"1a2b3c4d"}</c>. The CRC-32C runs over all lines so far without these ends, so a line
/// that is missing or out of place shows as damage too.
/// </summary>
internal static class LineChecksum
{
    public const int Length = 18;

    /// <summary>Writes the end of <paramref name="body"/>, and returns the checksum that the next line continues.</summary>
    /// <remarks>Optimized at once, since a resume is over before the runtime would get round to it.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static uint Write(uint previous, ReadOnlySpan<byte> body, Span<byte> end)
    {
        uint crc = ~previous;
        for (; body.Length >= sizeof(ulong); body = body[sizeof(ulong)..])
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(body));
        }

        foreach (byte rest in body)
        {
            crc = BitOperations.Crc32C(crc, rest);
        }

        ",\"crc\":\"00000000\"}"u8.CopyTo(end);
        (~crc).TryFormat(end[8..], out _, "x8", CultureInfo.InvariantCulture);
        return ~crc;
    }

    /// <summary>What stands before the checksum of a line.</summary>
    public static ReadOnlySpan<byte> BodyOf(ReadOnlySpan<byte> line) =>
        line[..Math.Max(0, line.TrimEnd((byte)'\r').Length - Length)];

    public static bool EndsWith(ReadOnlySpan<byte> line, uint checksum)
    {
        Span<byte> end = stackalloc byte[Length];
        Write(checksum, body: [], end);
        return line.EndsWith(end);
    }

    /// <summary>Whether the line is whole and follows the checksum, which then moves on.</summary>
    public static bool Check(ref uint checksum, ReadOnlySpan<byte> line)
    {
        line = line.TrimEnd((byte)'\r');
        Span<byte> end = stackalloc byte[Length];
        uint next = Write(checksum, BodyOf(line), end);
        bool whole = line.EndsWith(end);
        checksum = whole ? next : checksum;
        return whole;
    }
}
