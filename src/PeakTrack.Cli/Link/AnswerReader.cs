namespace PeakTrack.Cli.Link;

/// <summary>Says what a program's output amounts to: its one answer, an answer too many, or none. It never waits.</summary>
/// <param name="command">The program.</param>
/// <param name="constraints">How many constraint values an answer has.</param>
/// <param name="conditions">Null if the run has none.</param>
internal sealed class AnswerReader(ObjectiveCommand command, int constraints, ConditionWords? conditions)
{
    private readonly double[] _constraints = new double[constraints];

    /// <summary>The complaint if it printed more answers than it had points, so that values may belong to other points.</summary>
    public string? Surplus { get; private set; }

    /// <summary>Reads an answer, which nothing may follow.</summary>
    /// <exception cref="FormatException">The message goes behind the program's name.</exception>
    public Evaluation Read(ReadOnlySpan<byte> line, ReadOnlySpan<byte> behind)
    {
        Evaluation evaluation = Reply.Read(line, _constraints, conditions);
        if (Reply.Trim(behind).IsEmpty)
        {
            return evaluation;
        }

        if (!command.Once && Reply.IsAnswer(Reply.FirstLine(behind), _constraints, conditions))
        {
            NoteSurplus(behind);
        }

        throw new FormatException(
            $"printed {Reply.Quote(behind)} after its answer {Reply.Quote(line)}. "
            + "Print one line for each point, and messages to standard error.");
    }

    /// <summary>Reads the answer of a program that has ended: from its log, or else from all of its output.</summary>
    public Evaluation ReadWhole(ReadOnlySpan<byte> output, ProgramLog? log)
    {
        if (log is not null)
        {
            return log.Read(command.Name, _constraints, conditions);
        }

        output = Reply.Trim(output);
        return output.IndexOf((byte)'\n') is var end and >= 0 ? Read(output[..end], output[end..]) : Read(output, []);
    }

    /// <summary>For output that came while the program had no point.</summary>
    public void RefuseAnswer(ReadOnlySpan<byte> output)
    {
        if (Reply.IsAnswer(Reply.FirstLine(output), _constraints, conditions))
        {
            throw new FormatException(NoteSurplus(output));
        }
    }

    /// <summary>Takes what came after the last point. The last of the lines to read would be one answer too many.</summary>
    /// <returns>How many are still to read.</returns>
    public int ReadLast(LineBuffer lines, int linesToRead)
    {
        while (linesToRead > 0 && lines.TryTake(out ReadOnlyMemory<byte> line))
        {
            if (!Reply.IsAnswer(line.Span, _constraints, conditions))
            {
                linesToRead = 0;
            }
            else if (--linesToRead == 0)
            {
                NoteSurplus(line.Span);
            }
        }

        if (linesToRead == 0 || lines.IsFull)
        {
            lines.Clear();
        }

        return linesToRead;
    }

    /// <summary>Why a program that has ended gave no answer.</summary>
    public string DescribeExit(int status, ReadOnlySpan<byte> output, ProgramLog? log)
    {
        string signal = status is > 128 and < 160 && !OperatingSystem.IsWindows() ? $" (signal {status - 128})" : "";
        string exit = $"{command.Name} exited with status {Text.Of(status)}{signal}";
        if (log is not null)
        {
            return $"{exit}. {log.Ending}";
        }

        string advice = status == 0 && !command.Once ? " A program that answers one point and ends needs --once." : "";
        string answer = Reply.Trim(output).IsEmpty ? "without an answer" : $"after printing {Reply.Quote(output)}";
        return $"{exit} {answer}.{advice}";
    }

    private string NoteSurplus(ReadOnlySpan<byte> output)
    {
        string complaint = $"printed one answer more than it had points, {Reply.Quote(output)}, so values may belong to the "
            + "wrong points. Print one line for each point, and anything else to standard error.";
        Surplus = $"{command.Name} {complaint}";
        return complaint;
    }
}
