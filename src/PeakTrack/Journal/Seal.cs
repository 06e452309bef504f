using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;

namespace PeakTrack.Journal;

/// <summary>
/// The end of every line: <c>,"crc":"1a2b3c4d"}</c>. The CRC-32C runs over all lines so far without their seals, so a line
/// that is missing or out of place shows as damage too.
/// </summary>
internal static class Seal
{
    public const int Length = 18;

    /// <summary>Writes the seal of <paramref name="body"/>, and returns the checksum that the next line continues.</summary>
    public static uint Write(uint previous, ReadOnlySpan<byte> body, Span<byte> seal)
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

        ",\"crc\":\"00000000\"}"u8.CopyTo(seal);
        _ = (~crc).TryFormat(seal[8..], out _, "x8", CultureInfo.InvariantCulture);
        return ~crc;
    }

    /// <summary>Whether the line is whole and follows the checksum, which then moves on.</summary>
    public static bool Check(ref uint checksum, ReadOnlySpan<byte> line)
    {
        line = line.TrimEnd((byte)'\r');
        Span<byte> seal = stackalloc byte[Length];
        uint next = Write(checksum, line[..Math.Max(0, line.Length - Length)], seal);
        bool whole = line.EndsWith(seal);
        checksum = whole ? next : checksum;
        return whole;
    }
}
