using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using PeakTrack.Cli.Output;

namespace PeakTrack.Cli.Link;

/// <summary>Answers the requests of <c>peaktrack serve</c> (docs/protocol.md): one JSON line for each, whatever it holds.</summary>
internal sealed partial class Requests
{
    private readonly Tracker _tracker;
    private readonly RunOutput _output;
    private readonly List<Action<Utf8JsonWriter>> _events = [];
    private readonly Operation[] _operations;

    public Requests(Tracker tracker)
    {
        (_tracker, _output) = (tracker, new RunOutput(tracker.Space));
        _output.Subscribe(tracker, _events.Add);
        _operations =
        [
            new("ask", ["op", "count"], Ask),
            new("tell", ["op", "trial", "value", "constraints", "changed"], Tell),
            new("change", ["op"], Change),
            new("optima", ["op"], (_, reply) => _output.WriteResult(reply, tracker.GetResult())),
        ];
    }

    /// <summary>The default encoder would turn each quote of the message into six characters.</summary>
    public static string Refusal(string message) =>
        Json.Line(reply => reply.WriteString("error", JsonEncodedText.Encode(message, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)));

    public string Answer(string line)
    {
        try
        {
            using JsonDocument document = Parse(line);
            JsonElement request = document.RootElement;
            Operation operation = Names.Find(_operations, known => known.Name, Needed(request, "op").ToString(), "op");
            foreach (JsonProperty member in request.EnumerateObject().Where(member => !operation.Members.Contains(member.Name)))
            {
                throw Names.Unknown($"member of {operation.Name}", member.Name, operation.Members);
            }

            return Json.Line(reply => operation.Answer(request, reply));
        }
        catch (Exception failure) when (failure is InputException or IOException)
        {
            return Refusal(failure.Message);
        }
    }

    private static JsonDocument Parse(string line)
    {
        try
        {
            // Python's json module writes NaN and Infinity without quotes. The round trip finds broken escapes now.
            var document = JsonDocument.Parse(
                BareWord().Replace(line, "\"$0\""), new JsonDocumentOptions { AllowDuplicateProperties = false });
            if (line.Contains('\\', StringComparison.Ordinal))
            {
                using Utf8JsonWriter nowhere = new(Stream.Null);
                document.WriteTo(nowhere);
            }

            return document;
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException or ArgumentException)
        {
            string cause = DecimalComma().IsMatch(line)
                ? "Write numbers with a decimal point."
                : "Send one JSON object on each line.";
            throw new InputException($"Cannot read {Text.Quote(line)}. {cause}", failure);
        }
    }

    private static JsonElement Needed(JsonElement request, string name) =>
        request.ValueKind == JsonValueKind.Object && request.TryGetProperty(name, out JsonElement member)
            ? member
            : throw new InputException($"The request {Text.Quote(request.GetRawText())} needs the member '{name}'.");

    /// <summary>MATLAB and LabVIEW hold whole numbers as doubles, so 3.0 is one.</summary>
    private static long Whole(JsonElement member, string name) =>
        member.ValueKind == JsonValueKind.Number && member.TryGetDouble(out double number) && double.IsInteger(number)
            ? (long)number
            : throw Wrong(member, name, "a whole number");

    private static double Number(JsonElement member, string name) => member.ValueKind switch
    {
        JsonValueKind.Null => double.NaN,
        JsonValueKind.Number or JsonValueKind.String
            when Reply.TryNumber(Encoding.UTF8.GetBytes(member.ToString().Trim()), out double number) => number,
        _ => throw Wrong(member, name, "a number with a decimal point, or null for a failure"),
    };

    private static InputException Wrong(JsonElement member, string name, string expected) =>
        new($"'{name}' must be {expected}, but is {Text.Quote(member.GetRawText())}.");

    [GeneratedRegex(
        @"(?<=[:,\[]\s{0,9})[+-]?(nan|inf|infinity)(?=\s*[,\]}])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex BareWord();

    [GeneratedRegex(@":\s*-?\d+,\d")]
    private static partial Regex DecimalComma();

    private void Ask(JsonElement request, Utf8JsonWriter reply)
    {
        long count = request.TryGetProperty("count", out JsonElement most) ? Whole(most, "count") : 1;
        Require.InRange(count, 1, long.MaxValue, "'count'");
        reply.WriteObjects("trials", _tracker.AskBatch((int)Math.Min(count, int.MaxValue)), trial =>
        {
            reply.WriteNumber("trial", trial.Id);
            _output.WritePoint(reply, trial.Point);
        });
        reply.WriteBoolean("finished", _tracker.IsFinished);
    }

    private void Tell(JsonElement request, Utf8JsonWriter reply)
    {
        // MATLAB writes a list of one as a plain number.
        JsonElement[] constraints = !request.TryGetProperty("constraints", out JsonElement given) ? []
            : given.ValueKind == JsonValueKind.Array ? [.. given.EnumerateArray()]
            : [given];
        _tracker.Tell(Whole(Needed(request, "trial"), "trial"), new Evaluation(Number(Needed(request, "value"), "value"))
        {
            Constraints = Array.ConvertAll(constraints, constraint => Number(constraint, "constraints")),
            Changed = request.TryGetProperty("changed", out JsonElement changed) && changed.ValueKind switch
            {
                JsonValueKind.True => true,
                JsonValueKind.False => false,
                _ => throw Wrong(changed, "changed", "true or false"),
            },
        });
        WriteNews(reply);
    }

    private void Change(JsonElement request, Utf8JsonWriter reply)
    {
        _tracker.NotifyChange();
        WriteNews(reply);
    }

    private void WriteNews(Utf8JsonWriter reply)
    {
        reply.WriteNumber("evaluations", _tracker.Evaluations);
        reply.WriteBoolean("finished", _tracker.IsFinished);
        reply.WriteObjects("events", _events, writeMembers => writeMembers(reply));
        _events.Clear();
    }

    private sealed record Operation(string Name, string[] Members, Action<JsonElement, Utf8JsonWriter> Answer);
}
