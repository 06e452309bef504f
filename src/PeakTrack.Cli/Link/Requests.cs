using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using PeakTrack.Cli.Output;

namespace PeakTrack.Cli.Link;

/// <summary>
/// Answers the requests of <c>peaktrack serve</c> (docs/protocol.md): one JSON line for each, whatever it holds.
/// </summary>
internal sealed partial class Requests
{
    private readonly Tracker _tracker;
    private readonly RunOutput _output;
    private readonly ConditionWords _conditions;
    private readonly List<Action<Utf8JsonWriter>> _events = [];
    private readonly Operation[] _operations;

    public Requests(Tracker tracker, Action<string> warn)
    {
        (_tracker, _conditions) = (tracker, new ConditionWords(tracker, warn));
        _output = new RunOutput(tracker.Space, tracker.Options.Context);
        _output.Subscribe(tracker, _events.Add);
        _operations =
        [
            new("ask", ["op", "count", "time", "at", "probe", "context"], Ask),
            new("tell", ["op", "trial", "value", "sigma", "constraints", "changed", "point", "time", "context", "readings"], Tell),
            new("observe", ["op", "point", "value", "sigma", "constraints", "time", "context", "readings"], Observe),
            new("change", ["op"], Change),
            new("optima", ["op", "context"], Optima),
            new("predict", ["op", "point", "context"], Predict),
            new("closeJournal", ["op"], CloseJournal),
        ];
    }

    /// <summary>The default encoder would turn each quote of the message into six characters.</summary>
    public static string Refusal(string message) =>
        Json.Line(reply => reply.WriteString("error", JsonEncodedText.Encode(message, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)));

    /// <exception cref="IOException">The journal cannot be written.</exception>
    public string Answer(string line)
    {
        try
        {
            using JsonDocument document = Parse(line);
            JsonElement request = document.RootElement;
            Operation operation = Names.Find(_operations, known => known.Name, Needed(request, "op").ToString(), "op");
            foreach (JsonProperty member in request.EnumerateObject())
            {
                if (!operation.Members.Contains(member.Name))
                {
                    throw Names.Unknown($"member of {operation.Name}", member.Name, operation.Members);
                }
            }

            return Json.Line(reply => operation.Answer(request, reply));
        }
        catch (InputException failure)
        {
            return Refusal(failure.Message);
        }
    }

    private static JsonDocument Parse(string line)
    {
        try
        {
            // The round trip finds broken escapes now.
            var document = JsonDocument.Parse(QuoteBareWords(line), new JsonDocumentOptions { AllowDuplicateProperties = false });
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

    /// <summary>Python's json module writes NaN and Infinity without quotes. Few lines need the slow expression.</summary>
    private static string QuoteBareWords(string line) =>
        line.Contains("nan", StringComparison.OrdinalIgnoreCase) || line.Contains("inf", StringComparison.OrdinalIgnoreCase)
            ? BareWord().Replace(line, "\"$0\"")
            : line;

    private static JsonElement Needed(JsonElement request, string name) =>
        request.ValueKind == JsonValueKind.Object && request.TryGetProperty(name, out JsonElement member)
            ? member
            : throw new InputException($"The request {Text.Quote(request.GetRawText())} needs the member '{name}'.");

    /// <summary>MATLAB and LabVIEW hold whole numbers as doubles, so 3.0 is one.</summary>
    private static long Whole(JsonElement member, string name) =>
        member.ValueKind == JsonValueKind.Number && member.TryGetDouble(out double number) && double.IsInteger(number)
            ? (long)number
            : throw Wrong(member, name, "a whole number");

    private static double Number(JsonElement member, string name) =>
        TryNumber(member) ?? throw Wrong(member, name, "a number with a decimal point, or null for a failure");

    private static double? TryNumber(JsonElement member) => member.ValueKind switch
    {
        JsonValueKind.Null => double.NaN,
        JsonValueKind.Number or JsonValueKind.String
            when PrintedNumber.TryRead(Encoding.UTF8.GetBytes(member.ToString().Trim()), out double number) => number,
        _ => null,
    };

    private static double Finite(JsonElement member, string name) => TryNumber(member) is { } number && double.IsFinite(number)
        ? number
        : throw Wrong(member, name, "a finite number with a decimal point");

    private static double Coordinate(JsonElement member, Variable variable)
    {
        if (variable.Kind != VariableKind.Choice)
        {
            return Finite(member, variable.Name);
        }

        return member.ValueKind == JsonValueKind.String
            ? variable.ToChoice(member.ToString())
            : throw Wrong(member, variable.Name, "a name in quotes");
    }

    /// <summary>Null stands for a member that is left out.</summary>
    private static JsonElement? Optional(JsonElement request, string name) =>
        request.TryGetProperty(name, out JsonElement member) && member.ValueKind != JsonValueKind.Null ? member : null;

    private static double? Time(JsonElement request) => Optional(request, "time") is { } time ? Finite(time, "time") : null;

    private static double Sigma(JsonElement request) => Optional(request, "sigma") is { } sigma
        ? TryNumber(sigma) ?? throw Wrong(sigma, "sigma", "a number with a decimal point")
        : 0;

    private static bool? Switch(JsonElement request, string name) => Optional(request, name) switch
    {
        null => null,
        { ValueKind: JsonValueKind.True or JsonValueKind.False } member => member.GetBoolean(),
        { } member => throw Wrong(member, name, "true or false"),
    };

    private static double[] Constraints(JsonElement request)
    {
        // MATLAB writes a list of one as a plain number.
        JsonElement[] constraints = !request.TryGetProperty("constraints", out JsonElement given) ? []
            : given.ValueKind == JsonValueKind.Array ? [.. given.EnumerateArray()]
            : [given];
        return Array.ConvertAll(constraints, constraint => Number(constraint, "constraints"));
    }

    private static IReadOnlyDictionary<string, double> Readings(JsonElement request)
    {
        static double Value(JsonProperty reading) =>
            TryNumber(reading.Value) ?? throw Wrong(reading.Value, reading.Name, "a number with a decimal point, or null");

        return Optional(request, "readings") switch
        {
            null => NamedReadings.None,
            { ValueKind: JsonValueKind.Object } given => given.EnumerateObject().ToDictionary(reading => reading.Name, Value),
            { } other => throw Wrong(other, "readings", "an object with a number for each name"),
        };
    }

    /// <summary>The members of an object that is keyed by variables or by conditions, as <paramref name="kind"/> says.</summary>
    private static Dictionary<string, JsonElement> Members(JsonElement whole, string name, IEnumerable<Variable> known, string kind)
    {
        if (whole.ValueKind != JsonValueKind.Object)
        {
            throw Wrong(whole, name, $"an object with a member for each {kind}");
        }

        string[] names = [.. known.Select(variable => variable.Name)];
        var given = whole.EnumerateObject().ToDictionary(member => member.Name, member => member.Value);
        return given.Keys.Except(names).FirstOrDefault() is { } unknown ? throw Names.Unknown(kind, unknown, names) : given;
    }

    private static InputException Wrong(JsonElement member, string name, string expected) =>
        new($"{Text.Quote(name)} must be {expected}, but is {Text.Quote(member.GetRawText())}.");

    [GeneratedRegex(
        @"(?<=[:,\[]\s{0,9})[+-]?(nan|inf|infinity)(?=\s*[,\]}])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex BareWord();

    [GeneratedRegex(@":\s*-?\d+,\d")]
    private static partial Regex DecimalComma();

    private void Ask(JsonElement request, Utf8JsonWriter reply)
    {
        long count = request.TryGetProperty("count", out JsonElement most) ? Whole(most, "count") : 1;
        Require.InRange(count, 1, long.MaxValue, "'count'");
        AskOptions options = new()
        {
            Time = Time(request),
            At = Optional(request, "at") is { } at ? Point(at, "at") : null,
            Probe = Switch(request, "probe") ?? true,
            Context = Context(request),
        };
        reply.WriteObjects("trials", _tracker.AskBatch((int)Math.Min(count, TrackerOptions.MostAvailable), options), trial =>
        {
            reply.WriteNumber("trial", trial.Id);
            _output.WritePoint(reply, trial.Point);
            if (_tracker.Options.Live)
            {
                reply.WriteBoolean("probe", trial.IsProbe);
            }
        });
        reply.WriteBoolean("finished", _tracker.IsFinished);
    }

    private void Tell(JsonElement request, Utf8JsonWriter reply)
    {
        _tracker.Tell(Whole(Needed(request, "trial"), "trial"), new Evaluation(Number(Needed(request, "value"), "value"))
        {
            Sigma = Sigma(request),
            Constraints = Constraints(request),
            Readings = Readings(request),
            Context = Context(request),
            AppliedPoint = Optional(request, "point") is { } applied ? Point(applied) : null,
            Time = Time(request),
            Changed = Switch(request, "changed") ?? false,
        });
        WriteNews(reply);
    }

    private void Observe(JsonElement request, Utf8JsonWriter reply)
    {
        bool used = _tracker.Observe(new Observation(Point(Needed(request, "point")), Number(Needed(request, "value"), "value"))
        {
            Sigma = Sigma(request),
            Constraints = Constraints(request),
            Readings = Readings(request),
            Context = Context(request),
            Time = Time(request),
        });
        WriteNews(reply);
        reply.WriteBoolean("used", used);
    }

    private void Optima(JsonElement request, Utf8JsonWriter reply) => _output.WriteResult(
        reply, Context(request, isQuestion: true) is { } context ? _tracker.GetResult(context) : _tracker.GetResult());

    private void Predict(JsonElement request, Utf8JsonWriter reply)
    {
        void Write(Expectation expected)
        {
            reply.WriteNumberOrNull("value", expected.Value);
            reply.WriteNumberOrNull("uncertainty", expected.Uncertainty);
        }

        Forecast forecast = _tracker.Predict(Point(Needed(request, "point")), Context(request, isQuestion: true))
            ?? throw new InputException(_tracker.AlgorithmAtWork is Model
                ? "The model has too few values to predict from."
                : $"The algorithm {Text.Quote(_tracker.AlgorithmAtWork.Name)} cannot predict, but 'model' can.");
        Write(new(forecast.Value, forecast.Uncertainty));
        reply.WriteObjects("constraints", forecast.Constraints, Write);
        reply.WriteBoolean("evidence", forecast.HasEvidence);
    }

    /// <summary>A reading for each condition, with NaN for one that is left out; null if all are.</summary>
    private double[]? Context(JsonElement request, bool isQuestion = false)
    {
        if (Optional(request, "context") is not { } context)
        {
            return null;
        }

        Dictionary<string, JsonElement> given = Members(context, "context", _conditions.Conditions, "condition");
        return given.Count == 0 ? null : [.. _conditions.Conditions.Select(condition => Optional(context, condition.Name) switch
        {
            null => double.NaN,
            { ValueKind: JsonValueKind.String } word => _conditions.Read(condition, word.ToString(), isQuestion),
            { } other => _conditions.Read(condition, other.GetRawText(), isQuestion),
        })];
    }

    /// <summary>A point as ask writes it. A fixed variable may be left out.</summary>
    private double[] Point(JsonElement point, string name = "point")
    {
        Dictionary<string, JsonElement> given = Members(point, name, _tracker.Space.Variables, "variable");
        return
        [
            .. _tracker.Space.Variables.Select(variable => given.TryGetValue(variable.Name, out JsonElement value)
                ? Coordinate(value, variable)
                : variable.IsFixed ? variable.Low
                : throw new InputException($"The point {Text.Quote(point.GetRawText())} has no {Text.Quote(variable.Name)}.")),
        ];
    }

    private void Change(JsonElement request, Utf8JsonWriter reply)
    {
        _tracker.NotifyChange();
        WriteNews(reply);
    }

    private void CloseJournal(JsonElement request, Utf8JsonWriter reply)
    {
        _tracker.CloseJournal();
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
