using System.Globalization;
using System.Text.Json;

namespace PeakTrack.Journal;

/// <summary>
/// The values that several kinds of record hold. Numbers read back exactly; NaN and the infinities are strings.
/// </summary>
internal static class JournalJson
{
    public static void WriteExact(this Utf8JsonWriter writer, string name, double value)
    {
        writer.WritePropertyName(name);
        WriteExact(writer, value);
    }

    public static void WriteExact(this Utf8JsonWriter writer, string name, ReadOnlySpan<double> values)
    {
        writer.WriteStartArray(name);
        foreach (double value in values)
        {
            WriteExact(writer, value);
        }

        writer.WriteEndArray();
    }

    public static void WriteMembers(this Utf8JsonWriter writer, Optimum optimum)
    {
        if (optimum.Id is { } id)
        {
            writer.WriteNumber("id", id);
        }

        writer.WriteExact("point", [.. optimum.Point]);
        writer.WriteExact("value", optimum.Value);
        if (optimum.Uncertainty is { } deviation)
        {
            writer.WriteExact("uncertainty", deviation);
        }

        if (optimum.Evaluation is { } trial)
        {
            writer.WriteNumber("evaluation", trial);
        }

        if (optimum.Time is { } time)
        {
            writer.WriteNumber("time", time);
        }
    }

    public static void WriteOptima(this Utf8JsonWriter writer, string name, IEnumerable<Optimum> optima)
    {
        writer.WriteStartArray(name);
        foreach (Optimum optimum in optima)
        {
            writer.WriteStartObject();
            writer.WriteMembers(optimum);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }

    public static void WriteOptimum(this Utf8JsonWriter writer, string name, Optimum? optimum)
    {
        if (optimum is not null)
        {
            writer.WriteStartObject(name);
            writer.WriteMembers(optimum);
            writer.WriteEndObject();
        }
    }

    public static void WriteVariables(this Utf8JsonWriter writer, SearchSpace space)
    {
        writer.WriteStartArray("variables");
        foreach (Variable variable in space.Variables)
        {
            writer.WriteStartObject();
            writer.WriteString("name", variable.Name);
            writer.WriteNumber("low", variable.Low);
            writer.WriteNumber("high", variable.High);
            writer.WriteString("kind", Text.NameOf(variable.Kind));
            if (variable.Step > 0)
            {
                writer.WriteNumber("step", variable.Step);
            }

            if (variable.Kind == VariableKind.Level)
            {
                writer.WriteExact("levels", [.. variable.Levels]);
            }

            if (variable.Kind == VariableKind.Choice)
            {
                writer.WriteTexts("choices", variable.Choices);
            }

            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }

    public static void WriteTexts(this Utf8JsonWriter writer, string name, IEnumerable<string> texts)
    {
        writer.WriteStartArray(name);
        foreach (string text in texts)
        {
            writer.WriteStringValue(text);
        }

        writer.WriteEndArray();
    }

    /// <summary>A member that may be absent.</summary>
    public static JsonElement? Find(this JsonElement record, string name) =>
        record.TryGetProperty(name, out JsonElement member) ? member : null;

    public static SearchSpace ToSpace(this JsonElement variables) => new(variables.EnumerateArray().Select(ToVariable));

    public static double ToExact(this JsonElement number) =>
        number.ValueKind == JsonValueKind.String ? double.Parse(number.ToString(), CultureInfo.InvariantCulture) : number.GetDouble();

    public static double[] ToExactArray(this JsonElement array) => [.. array.EnumerateArray().Select(ToExact)];

    public static Optimum ToOptimum(this JsonElement optimum) => new(
        optimum.Find("id")?.GetInt32(),
        optimum.GetProperty("point").ToExactArray(),
        optimum.GetProperty("value").ToExact())
    {
        Uncertainty = optimum.Find("uncertainty")?.ToExact(),
        Evaluation = optimum.Find("evaluation")?.GetInt64(),
        Time = optimum.Find("time")?.GetDouble(),
    };

    public static Optimum[] ToOptima(this JsonElement array) => [.. array.EnumerateArray().Select(ToOptimum)];

    public static T ToEnum<T>(this JsonElement name)
        where T : struct, Enum => Enum.Parse<T>(name.ToString(), ignoreCase: true);

    /// <summary>Whether this is how System.Text.Json says that a text is not the JSON expected.</summary>
    public static bool IsWrongShape(Exception failure) => failure
        is JsonException or KeyNotFoundException or InvalidOperationException or FormatException
        or (ArgumentException and not InputException);

    private static Variable ToVariable(JsonElement variable)
    {
        string name = variable.GetProperty("name").ToString();
        (double low, double high) = (variable.GetProperty("low").GetDouble(), variable.GetProperty("high").GetDouble());
        return variable.GetProperty("kind").ToEnum<VariableKind>() switch
        {
            VariableKind.Stepped => Variable.Stepped(name, low, high, variable.GetProperty("step").GetDouble()),
            VariableKind.Angle => Variable.Angle(name, low, high, variable.Find("step")?.GetDouble()),
            VariableKind.Level => Variable.Level(name, variable.GetProperty("levels").ToExactArray()),
            VariableKind.Choice =>
                Variable.Choice(name, variable.GetProperty("choices").EnumerateArray().Select(c => c.ToString())),
            var kind => new Variable(name, low, high, kind),
        };
    }

    private static void WriteExact(Utf8JsonWriter writer, double value)
    {
        if (double.IsFinite(value))
        {
            writer.WriteNumberValue(value);
        }
        else
        {
            writer.WriteStringValue(Text.Of(value));
        }
    }
}
