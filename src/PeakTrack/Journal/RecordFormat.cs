using System.Text.Json;
using PeakTrack.Engine;

namespace PeakTrack.Journal;

/// <summary>The members of each kind of record, read and written. docs/journal.md describes them.</summary>
internal static class RecordFormat
{
    private const int LongestCause = 500;

    /// <param name="line">A line of a journal.</param>
    /// <param name="evaluations">The evaluations told before it.</param>
    public static JournalRecord Read(ReadOnlyMemory<byte> line, long evaluations)
    {
        using var document = JsonDocument.Parse(line);
        JsonElement record = document.RootElement, type = record.GetProperty("type");
        long LastTrial() => record.GetProperty("asked").GetInt64();

        return type.GetString() switch
        {
            "evaluation" => ReadEvaluation(record, evaluations + 1),
            "ask" => new AskRecord(
                evaluations, record.GetProperty("trial").GetInt64(), record.GetProperty("point").ToExactArray())
            {
                IsProbe = record.Find("probe")?.GetBoolean() ?? false,
                IsPaused = record.Find("paused")?.GetBoolean() ?? false,
            },
            "position" => new PositionRecord(evaluations, record.GetProperty("point").ToExactArray()) { LastTrial = LastTrial() },
            "context" => new ContextRecord(evaluations, record.GetProperty("context").ToExactArray()) { LastTrial = LastTrial() },
            "imported" => new ImportedRecord(evaluations),
            "alert" => new AlertRecord(
                evaluations, record.GetProperty("kind").ToEnum<AlertKind>(), record.GetProperty("message").ToString()),
            "checkpoint" => new CheckpointRecord(
                evaluations, record.GetProperty("revision").GetInt32(), record.GetProperty("state").GetBytesFromBase64()),
            "observation" => new ObservationRecord(evaluations, ReadReading(record), record.GetProperty("imported").GetBoolean())
            {
                LastTrial = LastTrial(),
                Named = ReadNamed(record),
                Outdated = record.Find("outdated")?.GetBoolean() ?? false,
            },
            "notice" => new NoticeRecord(evaluations) { LastTrial = LastTrial() },
            "time" => new TimeRecord(evaluations, record.GetProperty("time").GetDouble()) { LastTrial = LastTrial() },
            "change" => new ChangeRecord(evaluations, record.GetProperty("announced").GetBoolean()),
            "restart" => new RestartRecord(evaluations, ReadInheritance(record), record.Find("variables")?.ToSpace())
            {
                Settings = ReadSettings(record),
            },
            "result" => new ResultRecord(
                evaluations, record.Find("stopReason")?.ToEnum<StopReason>(), record.Find("best")?.ToOptimum(),
                record.GetProperty("optima").ToOptima())
            {
                BestMeasured = record.Find("bestMeasured")?.ToOptimum(),
            },
            _ => new OptimumRecord(evaluations, type.ToEnum<OptimumEventKind>(), record.ToOptimum()),
        };
    }

    /// <summary>Writes an evaluation without making a record of it, since there are millions.</summary>
    public static void WriteEvaluation(Utf8JsonWriter line, in Reading reading, double[] asked, string? cause)
    {
        line.WriteString("type", "evaluation");
        line.WriteNumber("trial", reading.Trial);
        WriteReading(line, reading, asked);
        if (!reading.Point.SequenceEqual(asked))
        {
            line.WriteExact("applied", reading.Point);
        }

        WriteIfSet(line, "changed", reading.Changed);
        if (cause is not null)
        {
            line.WriteString("cause", Text.Shorten(cause, LongestCause));
        }
    }

    /// <summary>Adds the named readings to the line of an evaluation or an observation.</summary>
    public static void WriteNamed(Utf8JsonWriter line, IReadOnlyDictionary<string, double> readings)
    {
        if (readings.Count > 0)
        {
            line.WriteStartObject("readings");
            foreach ((string name, double value) in readings)
            {
                line.WriteExact(name, value);
            }

            line.WriteEndObject();
        }
    }

    public static void Write(Utf8JsonWriter line, JournalRecord record)
    {
        switch (record)
        {
            case ObservationRecord observed:
                line.WriteString("type", "observation");
                WriteReading(line, observed.Reading, observed.Reading.Point);
                WriteNamed(line, observed.Named);
                line.WriteBoolean("imported", observed.Imported);
                if (observed.Reading.Trial != 0)
                {
                    line.WriteNumber("trial", observed.Reading.Trial);
                    line.WriteBoolean("outdated", observed.Outdated);
                }

                break;
            case AskRecord ask:
                line.WriteString("type", "ask");
                line.WriteNumber("trial", ask.Trial);
                line.WriteExact("point", ask.Point);
                WriteIfSet(line, "probe", ask.IsProbe);
                WriteIfSet(line, "paused", ask.IsPaused);
                break;
            case PositionRecord position:
                line.WriteString("type", "position");
                line.WriteExact("point", position.Point);
                break;
            case ContextRecord said:
                line.WriteString("type", "context");
                line.WriteExact("context", said.Context);
                break;
            case ImportedRecord:
                line.WriteString("type", "imported");
                break;
            case AlertRecord alert:
                line.WriteString("type", "alert");
                line.WriteNumber("evaluations", alert.Evaluations);
                line.WriteString("kind", Text.NameOf(alert.Kind));
                line.WriteString("message", alert.Message);
                break;
            case CheckpointRecord checkpoint:
                line.WriteString("type", "checkpoint");
                line.WriteNumber("revision", checkpoint.Revision);
                line.WriteBase64String("state", checkpoint.State);
                break;
            case NoticeRecord:
                line.WriteString("type", "notice");
                break;
            case TimeRecord time:
                line.WriteString("type", "time");
                line.WriteNumber("time", time.Time);
                break;
            case ChangeRecord change:
                line.WriteString("type", "change");
                line.WriteNumber("evaluations", change.Evaluations);
                line.WriteBoolean("announced", change.Announced);
                break;
            case OptimumRecord step:
                line.WriteString("type", Text.NameOf(step.Kind));
                line.WriteNumber("evaluations", step.Evaluations);
                line.WriteMembers(step.Optimum);
                break;
            case RestartRecord { Space: { } space } restart:
                line.WriteString("type", "restart");
                line.WriteVariables(space);
                line.WriteOptima("starts", restart.Inheritance.Starts);
                line.WriteOptimum("best", restart.Inheritance.Best);
                line.WriteOptima("optima", restart.Inheritance.Optima);
                WriteSettings(line, restart.Settings);
                break;
            case ResultRecord result:
                line.WriteString("type", "result");
                if (result.StopReason is { } reason)
                {
                    line.WriteString("stopReason", Text.NameOf(reason));
                }

                line.WriteOptimum("best", result.Best);
                line.WriteOptimum("bestMeasured", result.BestMeasured);
                line.WriteOptima("optima", result.Optima);
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(record), record, "This kind of record is not written here.");
        }

        if (record is ObservationRecord or NoticeRecord or TimeRecord or PositionRecord or ContextRecord)
        {
            line.WriteNumber("asked", record.LastTrial);
        }
    }

    private static EvaluationRecord ReadEvaluation(JsonElement record, long evaluations)
    {
        Reading asked = ReadReading(record);
        Reading reading = asked with
        {
            Trial = record.GetProperty("trial").GetInt64(),
            Point = record.Find("applied")?.ToExactArray() ?? asked.Point,
            Changed = record.Find("changed")?.GetBoolean() ?? false,
        };
        return new(evaluations, reading, asked.Point, record.Find("cause")?.GetString()) { Named = ReadNamed(record) };
    }

    private static IReadOnlyDictionary<string, double> ReadNamed(JsonElement record)
    {
        if (record.Find("readings") is not { } members)
        {
            return NamedReadings.None;
        }

        OrderedDictionary<string, double> readings = [];
        foreach (JsonProperty member in members.EnumerateObject())
        {
            readings[member.Name] = member.Value.ToExact();
        }

        return readings;
    }

    private static Reading ReadReading(JsonElement record) =>
        new(record.Find("trial")?.GetInt64() ?? 0, record.GetProperty("point").ToExactArray(),
            record.GetProperty("value").ToExact())
        {
            Sigma = record.Find("sigma")?.GetDouble() ?? 0,
            Constraints = record.Find("constraints")?.ToExactArray(),
            Context = record.Find("context")?.ToExactArray(),
            Time = record.Find("time")?.GetDouble(),
        };

    private static Inheritance ReadInheritance(JsonElement record) => new(record.GetProperty("starts").ToOptima())
    {
        Optima = record.Find("optima")?.ToOptima() ?? [],
        Best = record.Find("best")?.ToOptimum(),
    };

    private static TrackerOptions? ReadSettings(JsonElement record) => record.Find("guesses") is { } guesses
        ? JournalHeader.Recorded.Aggregate(
            new TrackerOptions { Guesses = [.. guesses.ToOptima().Select(guess => guess.Point)] },
            (sofar, setting) => setting.ReadFrom(record, sofar))
        : null;

    private static void WriteSettings(Utf8JsonWriter line, TrackerOptions? settings)
    {
        if (settings is not null)
        {
            line.WriteOptima("guesses", settings.Guesses.Select(guess => new Optimum(null, guess, double.NaN)));
            foreach (RunSetting setting in JournalHeader.Recorded)
            {
                setting.WriteTo(line, settings);
            }
        }
    }

    private static void WriteIfSet(Utf8JsonWriter line, string name, bool isSet)
    {
        if (isSet)
        {
            line.WriteBoolean(name, true);
        }
    }

    private static void WriteReading(Utf8JsonWriter line, in Reading reading, double[] point)
    {
        line.WriteExact("point", point);
        line.WriteExact("value", reading.Value);
        if (reading.Sigma > 0)
        {
            line.WriteNumber("sigma", reading.Sigma);
        }

        if (!reading.Constraints.IsEmpty)
        {
            line.WriteExact("constraints", reading.Constraints.Span);
        }

        if (reading.Context is { } context)
        {
            line.WriteExact("context", context);
        }

        if (reading.Time is { } time)
        {
            line.WriteNumber("time", time);
        }
    }
}
