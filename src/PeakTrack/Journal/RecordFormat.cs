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
        return type.GetString() switch
        {
            "evaluation" => new EvaluationRecord(
                evaluations + 1, record.GetProperty("trial").GetInt64(), record.GetProperty("point").ToExactArray(),
                ReadEvaluation(record), record.Find("cause")?.GetString()),
            "ask" => new AskRecord(
                evaluations, record.GetProperty("trial").GetInt64(), record.GetProperty("point").ToExactArray()),
            "checkpoint" => new CheckpointRecord(
                evaluations, record.GetProperty("revision").GetInt32(), record.GetProperty("state").GetBytesFromBase64()),
            "observation" => ReadObservation(record, evaluations),
            "notice" => new NoticeRecord(evaluations) { Asked = record.GetProperty("asked").GetInt64() },
            "time" => new TimeRecord(evaluations, record.GetProperty("time").GetDouble())
            {
                Asked = record.GetProperty("asked").GetInt64(),
            },
            "change" => new ChangeRecord(evaluations, record.GetProperty("announced").GetBoolean()),
            "restart" => new RestartRecord(evaluations, record.GetProperty("starts").ToOptima(), record.Find("variables")?.ToSpace())
            {
                Standing = record.Find("optima")?.ToOptima() ?? [],
                Best = record.Find("best")?.ToOptimum(),
            },
            "result" => new ResultRecord(
                evaluations, record.Find("stopReason")?.ToEnum<StopReason>(), record.Find("best")?.ToOptimum(),
                record.GetProperty("optima").ToOptima())
            {
                BestMeasured = record.Find("bestMeasured")?.ToOptimum(),
            },
            _ => new OptimumRecord(evaluations, type.ToEnum<OptimumNews>(), record.ToOptimum()),
        };
    }

    /// <summary>Writes an evaluation without making a record of it, since there are millions.</summary>
    public static void WriteEvaluation(
        Utf8JsonWriter line, long trial, ReadOnlySpan<double> asked, in Evaluation evaluation, string? cause)
    {
        line.WriteString("type", "evaluation");
        line.WriteNumber("trial", trial);
        WriteMeasurement(line, asked, evaluation);
        if (!evaluation.AppliedPoint.IsEmpty && !evaluation.AppliedPoint.Span.SequenceEqual(asked))
        {
            line.WriteExact("applied", evaluation.AppliedPoint.Span);
        }

        if (evaluation.Changed)
        {
            line.WriteBoolean("changed", true);
        }

        if (cause is not null)
        {
            line.WriteString("cause", Text.Shorten(cause, LongestCause));
        }
    }

    public static void Write(Utf8JsonWriter line, JournalRecord record)
    {
        switch (record)
        {
            case ObservationRecord observed:
                line.WriteString("type", "observation");
                WriteMeasurement(line, [.. observed.Observation.Point], observed.Observation.ToEvaluation());
                line.WriteBoolean("imported", observed.Imported);
                if (observed.Trial is { } trial)
                {
                    line.WriteNumber("trial", trial);
                    line.WriteBoolean("outdated", observed.Outdated);
                }

                break;
            case AskRecord ask:
                line.WriteString("type", "ask");
                line.WriteNumber("trial", ask.Trial);
                line.WriteExact("point", ask.Point);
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
                line.WriteString("type", Text.NameOf(step.News));
                line.WriteNumber("evaluations", step.Evaluations);
                line.WriteMembers(step.Optimum);
                break;
            case RestartRecord { Space: { } space } restart:
                line.WriteString("type", "restart");
                line.WriteVariables(space);
                line.WriteOptima("starts", restart.Points);
                line.WriteOptimum("best", restart.Best);
                line.WriteOptima("optima", restart.Standing);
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

        if (record is InterjectionRecord interjection)
        {
            line.WriteNumber("asked", interjection.Asked);
        }
    }

    private static Evaluation ReadEvaluation(JsonElement record) => new(record.GetProperty("value").ToExact())
    {
        Constraints = record.Find("constraints")?.ToExactArray(),
        Changed = record.Find("changed")?.GetBoolean() ?? false,
        Time = record.Find("time")?.GetDouble(),
        AppliedPoint = record.Find("applied")?.ToExactArray(),
    };

    private static ObservationRecord ReadObservation(JsonElement record, long evaluations)
    {
        Evaluation read = ReadEvaluation(record);
        Observation observation = new(record.GetProperty("point").ToExactArray(), read.Value)
        {
            Constraints = read.Constraints,
            Time = read.Time,
        };
        return new(evaluations, observation, record.GetProperty("imported").GetBoolean())
        {
            Asked = record.GetProperty("asked").GetInt64(),
            Trial = record.Find("trial")?.GetInt64(),
            Outdated = record.Find("outdated")?.GetBoolean() ?? false,
        };
    }

    private static void WriteMeasurement(Utf8JsonWriter line, ReadOnlySpan<double> point, in Evaluation evaluation)
    {
        line.WriteExact("point", point);
        line.WriteExact("value", evaluation.Value);
        if (!evaluation.Constraints.IsEmpty)
        {
            line.WriteExact("constraints", evaluation.Constraints.Span);
        }

        if (evaluation.Time is { } time)
        {
            line.WriteNumber("time", time);
        }
    }
}
