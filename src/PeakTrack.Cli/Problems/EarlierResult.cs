using System.Text;
using System.Text.Json;
using PeakTrack.Cli.Output;
using PeakTrack.Journal;
using PeakTrack.Lab.Files;

namespace PeakTrack.Cli.Problems;

/// <summary>
/// Reads the file of <c>--warm-start</c>: a journal, or what <c>--json</c> printed. Variables are matched by name.
/// </summary>
internal static class EarlierResult
{
    public static TrackerResult Read(string path, SearchSpace space) =>
        IsJournal(path) ? FromJournal(path, space) : FromJson(path, space);

    public static bool IsJournal(string path)
    {
        // A pipe has no length, and must not lose its first bytes here.
        if (!File.Exists(path) || new FileInfo(path).Length == 0)
        {
            return false;
        }

        using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        Span<byte> opening = stackalloc byte[JournalHeader.Opening.Length];
        return file.CanSeek && opening[..file.Read(opening)].SequenceEqual(JournalHeader.Opening);
    }

    private static TrackerResult FromJournal(string path, SearchSpace space)
    {
        using JournalReader journal = RecordedRuns.OpenJournal(path);
        JournalSummary summary = journal.Summarize();
        Optimum Reorder(Optimum optimum) => optimum with
        {
            Point = Pick(
                summary.Space.Variables.Zip(optimum.Point).ToDictionary(
                    pair => pair.First.Name,
                    pair => pair.First.Kind == VariableKind.Choice ? pair.First.Format(pair.Second) : (object)pair.Second),
                path, space),
        };
        TrackerResult result = summary.ToResult();
        Optimum? Reordered(Optimum? optimum) => optimum is null ? null : Reorder(optimum);
        return RecordedRuns.WarmStart(
            [.. result.Optima.Select(Reorder)], Reordered(result.Best), Reordered(result.ClosestToFeasible));
    }

    private static TrackerResult FromJson(string path, SearchSpace space)
    {
        JsonElement result = Parse(path);
        if (Member(result, "optima") is not { ValueKind: JsonValueKind.Array } optima)
        {
            throw NoResult(Text.Printable(path), "It has no list 'optima'.");
        }

        Optimum? Single(string name) =>
            Member(result, name) is { } point ? ToOptimum(point, "The best point", path, space) : null;
        return RecordedRuns.WarmStart(
            [.. optima.EnumerateArray().Select((optimum, i) => ToOptimum(optimum, $"Optimum {i + 1}", path, space))],
            Single("best"),
            Member(result, "best") is null ? Single("closestToFeasible") : null);
    }

    private static JsonElement Parse(string path)
    {
        string text = TextFile.Read(path);
        try
        {
            // The round trip finds broken escapes now.
            var result = JsonElement.Parse(text);
            using Utf8JsonWriter nowhere = new(Stream.Null);
            result.WriteTo(nowhere);
            return result;
        }
        catch (InvalidOperationException)
        {
            throw NoResult(Text.Printable(path), "It has a broken \\u escape.");
        }
        catch (JsonException) when (string.IsNullOrWhiteSpace(text))
        {
            throw NoResult(Text.Printable(path), "It is empty.");
        }
        catch (JsonException failure)
        {
            string[] lines = text.Split('\n');
            int line = (int)(failure.LineNumber ?? 0);
            byte[] bytes = Encoding.UTF8.GetBytes(lines[line]);
            int at = (int)Math.Min(failure.BytePositionInLine ?? 0, bytes.Length);
            string start = Encoding.UTF8.GetString(bytes, 0, at), rest = Encoding.UTF8.GetString(bytes.AsSpan(at));
            bool afterComma = string.Concat([.. lines[..line], start]).TrimEnd().EndsWith(',');
            throw NoResult(TextFile.Place(path, line + 1), rest switch
            {
                "" => "It ends too early.",
                [']' or '}', ..] when afterComma => $"Remove the comma before the '{rest[0]}' in column {start.Length + 1}.",
                _ => $"Cannot read {Text.Quote(rest)} in column {start.Length + 1}.",
            });
        }
    }

    private static Optimum ToOptimum(JsonElement optimum, string which, string path, SearchSpace space)
    {
        InputException Wrong(string need, JsonElement found) =>
            new($"{Text.Printable(path)}: {which} needs {need}, but has {Text.Quote(found.GetRawText())}.");

        if (Member(optimum, "point") is not { ValueKind: JsonValueKind.Object } point)
        {
            throw Wrong("a 'point' with a member for each variable", optimum);
        }

        Dictionary<string, object> values = [];
        foreach (JsonProperty member in point.EnumerateObject())
        {
            bool mayBeName = !space.Variables.Any(variable => variable.Name == member.Name && variable.Choices.Count == 0);
            object value = mayBeName && member.Value.ValueKind == JsonValueKind.String
                ? member.Value.ToString()
                : NumberOf(member.Value) ?? throw Wrong($"a finite number for {Text.Quote(member.Name)}", member.Value);
            if (!values.TryAdd(member.Name, value))
            {
                throw Wrong($"one value for {Text.Quote(member.Name)}", point);
            }
        }

        // Tools that hold every number as a double save an id as 1.0.
        int? id = null;
        if (Member(optimum, "id") is { } given)
        {
            id = NumberOf(given) is { } number && number == (int)number
                ? (int)number
                : throw Wrong("a whole number as its id", given);
        }

        return new(id, Pick(values, path, space), (Member(optimum, "value") is { } known ? NumberOf(known) : null) ?? double.NaN);
    }

    /// <summary>Null stands for a member that is left out.</summary>
    private static JsonElement? Member(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out JsonElement member)
        && member.ValueKind != JsonValueKind.Null ? member : null;

    private static double? NumberOf(JsonElement member) =>
        member.ValueKind == JsonValueKind.Number && member.TryGetDouble(out double number) && double.IsFinite(number)
            ? number
            : null;

    private static InputException NoResult(string place, string cause) =>
        new($"{place}: This is neither a journal nor a result that --json printed. {cause}");

    /// <summary>Each value is a number or a name. A name that is no longer a choice is out of bounds.</summary>
    private static double[] Pick(Dictionary<string, object> point, string path, SearchSpace space) =>
    [
        .. space.Variables.Select(variable => (point.GetValueOrDefault(variable.Name), variable.Kind) switch
        {
            _ when variable.IsFixed => variable.Low,
            (string name, VariableKind.Choice) => variable.FindChoice(name) ?? -1,
            (double number, not VariableKind.Choice) => number,
            (null, _) =>
                throw new InputException($"The warm start {Text.QuotePath(path)} has no variable {Text.Quote(variable.Name)}."),
            (var other, _) => throw new InputException(
                $"The warm start {Text.QuotePath(path)} has {(other is double x ? Text.Of(x) : Text.Quote((string)other))} for "
                + $"{Text.Quote(variable.Name)}, which takes {(other is double ? "a name in quotes" : "a number")}."),
        }),
    ];
}
