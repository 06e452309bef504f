using System.Buffers;
using System.Text;
using System.Text.Json;
using PeakTrack.Lab;

namespace PeakTrack.Cli.Output;

/// <summary>Writes JSON without reflection, which would slow the start.</summary>
internal static class Json
{
    /// <summary>One object, on one line.</summary>
    public static string Line(Action<Utf8JsonWriter> writeMembers)
    {
        ArrayBufferWriter<byte> buffer = new();
        using (Utf8JsonWriter writer = new(buffer))
        {
            writer.WriteStartObject();
            writeMembers(writer);
            writer.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static void WriteObject(this Utf8JsonWriter writer, string name, Action writeMembers)
    {
        writer.WriteStartObject(name);
        writeMembers();
        writer.WriteEndObject();
    }

    public static void WriteObjects<T>(this Utf8JsonWriter writer, string name, IEnumerable<T> items, Action<T> writeMembers)
    {
        writer.WriteStartArray(name);
        foreach (T item in items)
        {
            writer.WriteStartObject();
            writeMembers(item);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }

    /// <summary>The members that every command's summary of a measure has.</summary>
    public static void WriteMeanAndSpread(this Utf8JsonWriter writer, Summary summary)
    {
        writer.WriteNumberOrNull("mean", summary.Mean);
        writer.WriteNumberOrNull("sd", summary.StandardDeviation);
        writer.WriteNumberOrNull("se", summary.StandardError);
    }

    /// <summary>JSON has no NaN or infinity, so they become null.</summary>
    public static void WriteNumberOrNull(this Utf8JsonWriter writer, string name, double? value)
    {
        if (value is { } number && double.IsFinite(number))
        {
            writer.WriteNumber(name, Text.WithPlainZero(number));
        }
        else
        {
            writer.WriteNull(name);
        }
    }
}
