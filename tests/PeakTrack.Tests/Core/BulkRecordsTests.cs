using System.Buffers;
using System.Text;
using System.Text.Json;
using PeakTrack.Journal;

namespace PeakTrack.Tests;

/// <summary>The quick reader of journal lines must agree with the general one.</summary>
public class BulkRecordsTests
{
    private static readonly double[] Extremes = [double.MaxValue, 5e-324];

    private static readonly string[] Lines =
    [
        Write(new AskRecord(0, 10, [0.1 + 0.2, -0.0])),
        Write(new EvaluationRecord(1, new(10, [0.1 + 0.2, -0.0], -1.5e-300), [0.1 + 0.2, -0.0])),
        Write(new EvaluationRecord(1, new(7, Extremes, 10) { Constraints = new[] { 1.5, -2 } }, Extremes)),
        Write(new EvaluationRecord(1, new(7, [1e25], 0) { Time = 1.7e9 + 0.25 }, [1])),
        Write(new CheckpointRecord(0, 2, [251, 255, 255, 0])),
        Write(new CheckpointRecord(0, 2, [1, 2, 3, 4, 5, 6])),
    ];

    [Fact]
    public void It_reads_what_is_written()
    {
        BulkRecords bulk = new();

        Assert.Equal(Lines, Lines.Select(line => Write(bulk.TryRead(Encoding.UTF8.GetBytes(line), 0)!)));
    }

    [Fact]
    public void It_takes_no_altered_line_that_the_general_reader_refuses_or_reads_otherwise()
    {
        string[] patches = ["", "e999", "NaN", "99999999999999999999", "\t\t\t\t", .. "019.-+eE,[]\"= \\".Select(c => $"{c}")];
        int taken = 0;
        foreach (string line in Lines)
        {
            IEnumerable<string> altered =
                from at in Enumerable.Range(0, line.Length)
                from patch in patches
                from cut in (int[])[0, 1, line.Length - at]
                select line.Remove(at, cut).Insert(at, patch);
            foreach (string text in altered)
            {
                BulkRecords bulk = new();
                bulk.TryRead(Encoding.UTF8.GetBytes(Lines[0]), 0);
                if (bulk.TryRead(Encoding.UTF8.GetBytes(text), 0) is { } record)
                {
                    Assert.Equal(Write(RecordFormat.Read(Encoding.UTF8.GetBytes(text + "}"), 0)), Write(record));
                    taken++;
                }
            }
        }

        Assert.InRange(taken, 1000, int.MaxValue);
    }

    /// <summary>The line without its end.</summary>
    private static string Write(JournalRecord record)
    {
        ArrayBufferWriter<byte> line = new();
        using (Utf8JsonWriter writer = new(line))
        {
            writer.WriteStartObject();
            if (record is EvaluationRecord told)
            {
                RecordFormat.WriteEvaluation(writer, told.Reading, told.Asked, told.Cause);
            }
            else
            {
                RecordFormat.Write(writer, record);
            }
        }

        return Encoding.UTF8.GetString(line.WrittenSpan);
    }
}
