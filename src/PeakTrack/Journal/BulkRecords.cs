using System.Buffers;
using System.Buffers.Text;
using PeakTrack.Engine;

namespace PeakTrack.Journal;

/// <summary>
/// Reads the records that fill a journal, several times as fast as a JSON parser. It knows them only as
/// <see cref="RecordFormat"/> spells them, and leaves every other line to that, which also judges what is malformed.
/// </summary>
internal sealed class BulkRecords
{
    private readonly List<double> _numbers = [];

    /// <summary>An evaluation mostly repeats the point of the ask before it, and reading numbers is most of the work.</summary>
    private readonly ArrayBufferWriter<byte> _askedText = new();
    private double[] _asked = [];

    /// <param name="body">A line without its checksum.</param>
    /// <param name="evaluations">The evaluations told before it.</param>
    public JournalRecord? TryRead(ReadOnlySpan<byte> body, long evaluations)
    {
        JournalRecord? record = null;
        if (Skip(ref body, """{"type":"evaluation","trial":"""u8))
        {
            record = ReadEvaluation(ref body, evaluations + 1);
        }
        else if (Skip(ref body, """{"type":"ask","trial":"""u8))
        {
            record = ReadAsk(ref body, evaluations);
        }
        else if (Skip(ref body, """{"type":"checkpoint","revision":"""u8))
        {
            record = ReadCheckpoint(ref body, evaluations);
        }

        return body.IsEmpty ? record : null;
    }

    private static CheckpointRecord? ReadCheckpoint(ref ReadOnlySpan<byte> rest, long evaluations)
    {
        if (!TryWhole(ref rest, out long revision) || revision > int.MaxValue || !Skip(ref rest, ",\"state\":\""u8)
            || rest is not [.. var text, (byte)'"'] || text.Length < 4 || text.Length % 4 != 0)
        {
            return null;
        }

        // The decoder passes over white space, which shows as a state that is too short.
        byte[] state = GC.AllocateUninitializedArray<byte>((text.Length / 4 * 3) - text[^2..].Count((byte)'='));
        OperationStatus status = Base64.DecodeFromUtf8(text, state, out _, out int length);
        rest = [];
        return status == OperationStatus.Done && length == state.Length ? new(evaluations, (int)revision, state) : null;
    }

    private static bool Skip(ref ReadOnlySpan<byte> rest, ReadOnlySpan<byte> expected)
    {
        bool found = rest.StartsWith(expected);
        rest = found ? rest[expected.Length..] : rest;
        return found;
    }

    private static bool TryWhole(ref ReadOnlySpan<byte> rest, out long number)
    {
        number = 0;
        if (!StartsWhole(rest) || !Utf8Parser.TryParse(rest, out number, out int length))
        {
            return false;
        }

        rest = rest[length..];
        return true;
    }

    private static bool TryNumber(ref ReadOnlySpan<byte> rest, out double number)
    {
        number = 0;
        if (!StartsWhole(rest is [(byte)'-', .. var unsigned] ? unsigned : rest)
            || !Utf8Parser.TryParse(rest, out number, out int length) || !double.IsFinite(number))
        {
            return false;
        }

        // Unlike the parser, JSON wants a digit behind the point.
        int point = rest[..length].IndexOf((byte)'.');
        bool isJson = point < 0 || (point + 1 < length && char.IsAsciiDigit((char)rest[point + 1]));
        rest = rest[length..];
        return isJson;
    }

    /// <summary>Unlike the parsers, JSON wants a digit first, and no leading zero.</summary>
    private static bool StartsWhole(ReadOnlySpan<byte> text) =>
        text is [>= (byte)'0' and <= (byte)'9', ..] and not [(byte)'0', >= (byte)'0' and <= (byte)'9', ..];

    private AskRecord? ReadAsk(ref ReadOnlySpan<byte> rest, long evaluations)
    {
        if (!TryWhole(ref rest, out long trial) || !Skip(ref rest, ",\"point\":"u8))
        {
            return null;
        }

        ReadOnlySpan<byte> text = rest;
        if (ReadNumbers(ref rest) is not { } point)
        {
            return null;
        }

        _asked = point;
        _askedText.ResetWrittenCount();
        _askedText.Write(text[..^rest.Length]);
        return new(evaluations, trial, point) { IsProbe = Skip(ref rest, ",\"probe\":true"u8) };
    }

    private EvaluationRecord? ReadEvaluation(ref ReadOnlySpan<byte> rest, long evaluations)
    {
        if (!TryWhole(ref rest, out long trial) || !Skip(ref rest, ",\"point\":"u8))
        {
            return null;
        }

        double[]? point = _asked.Length > 0 && Skip(ref rest, _askedText.WrittenSpan) ? _asked : ReadNumbers(ref rest);
        if (point is null || !Skip(ref rest, ",\"value\":"u8) || !TryNumber(ref rest, out double value))
        {
            return null;
        }

        double[]? constraints = null, applied = null;
        if (Skip(ref rest, ",\"constraints\":"u8) && (constraints = ReadNumbers(ref rest)) is null)
        {
            return null;
        }

        double time = 0;
        bool isTimed = Skip(ref rest, ",\"time\":"u8);
        if ((isTimed && !TryNumber(ref rest, out time))
            || (Skip(ref rest, ",\"applied\":"u8) && (applied = ReadNumbers(ref rest)) is null))
        {
            return null;
        }

        Reading reading = new(trial, applied ?? point, value) { Constraints = constraints, Time = isTimed ? time : null };
        return new(evaluations, reading, point);
    }

    private double[]? ReadNumbers(ref ReadOnlySpan<byte> rest)
    {
        _numbers.Clear();
        while (Skip(ref rest, _numbers.Count == 0 ? "["u8 : ","u8))
        {
            if (!TryNumber(ref rest, out double number))
            {
                return null;
            }

            _numbers.Add(number);
        }

        return _numbers.Count > 0 && Skip(ref rest, "]"u8) ? _numbers.ToArray() : null;
    }
}
