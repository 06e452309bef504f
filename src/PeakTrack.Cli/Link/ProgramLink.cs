using System.ComponentModel;

namespace PeakTrack.Cli.Link;

/// <summary>
/// One worker's copy of the user's program, as an objective (docs/protocol.md). A crash or a timeout fails the evaluation,
/// and the next one starts the program again. Output that is no answer stops the run, as later lines could be out of step.
/// </summary>
/// <param name="command">The program.</param>
/// <param name="constraints">How many constraint values an answer has.</param>
/// <param name="hint">Shows a hint while the program is being waited for.</param>
/// <param name="abandoned">Ends the waiting.</param>
internal sealed class ProgramLink(ObjectiveCommand command, int constraints, Action<string> hint, CancellationToken abandoned)
    : IDisposable
{
    private const int Tick = 50;
    private const string FlushAdvice = "If it is not just slow, make it flush its output after each line (in Python: flush=True).";
    private static readonly TimeSpan BeforeHint = TimeSpan.FromSeconds(3);

    private readonly byte[] _request = new byte[command.Space.Dimension * ObjectiveCommand.LongestNumber];
    private readonly double[] _constraints = new double[constraints];
    private ChildProcess? _child;
    private long _asked;
    private bool _awaited;

    /// <summary>The answers that this worker has had, over all starts of the program.</summary>
    public long Answers { get; private set; }

    private TimeSpan Waited => TimeSpan.FromMilliseconds(Environment.TickCount64 - _asked);

    private bool MayNotFlush => Answers == 0 && !command.Once;

    public Evaluation Evaluate(ReadOnlySpan<double> point)
    {
        (_asked, _awaited) = (Environment.TickCount64, true);
        try
        {
            _child ??= new ChildProcess(command.StartInfo(point));
            _child.Send(_request.AsSpan(0, command.WriteRequest(point, _request)));
            Evaluation evaluation = command.Once ? ReadAll(_child) : ReadLine(_child);
            (Answers, _awaited) = (Answers + 1, false);
            return evaluation;
        }
        catch (Win32Exception failure)
        {
            string cause = new Win32Exception(failure.NativeErrorCode).Message;
            throw new BrokenObjectiveException($"{command.Name} cannot be started: {cause}.", failure);
        }
        catch (FormatException failure)
        {
            throw new BrokenObjectiveException($"{command.Name} {failure.Message}", failure);
        }
        catch (Exception failure) when (failure is TimeoutException or IOException)
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Tells the program that no more points will come.</summary>
    public void CloseInput() => _child?.CloseInput();

    /// <summary>Waits for the program's end until a deadline on <see cref="Environment.TickCount64"/>.</summary>
    /// <returns>Whether it ended, and the first line that it printed beyond its answers, if that looks like one more.</returns>
    public (bool Ended, string? Surplus) AwaitExit(Func<long> deadline)
    {
        string? surplus = null;
        bool first = !_awaited;
        while (_child is not null && !(_child.IsSilent && _child.WaitForExit(Tick)))
        {
            if (Environment.TickCount64 > deadline())
            {
                return (false, surplus);
            }

            _child.Listen(Tick);
            if (first && _child.Lines.TryTake(out ReadOnlyMemory<byte> line))
            {
                (first, surplus) = (false, IsAnswer(line.Span) ? Reply.Quote(line.Span) : null);
            }

            if (!first || _child.Lines.IsFull)
            {
                _child.Lines.Clear();
            }
        }

        return (true, surplus);
    }

    public void Dispose()
    {
        _child?.Dispose();
        _child = null;
    }

    private Evaluation ReadLine(ChildProcess child)
    {
        ReadOnlyMemory<byte> line;
        while (!child.Lines.TryTake(out line))
        {
            if (!Listen(child))
            {
                throw child.WaitForExit(2000)
                    ? Crash(child)
                    : new IOException($"{command.Name} closed its output without an answer.");
            }
        }

        return ReadAlone(line.Span, child.Lines);
    }

    private Evaluation ReadAll(ChildProcess child)
    {
        child.CloseInput();
        while (Listen(child) || !child.WaitForExit(Tick))
        {
        }

        ReadOnlySpan<byte> output = Reply.Trim(child.Lines.Rest);
        if (child.ExitStatus != 0 || output.IsEmpty)
        {
            throw Crash(child);
        }

        Evaluation evaluation = output.IndexOf((byte)'\n') is var end and >= 0
            ? ReadAlone(output[..end], output[end..])
            : Reply.Read(output, _constraints);
        Dispose();
        return evaluation;
    }

    private Evaluation ReadAlone(ReadOnlySpan<byte> line, LineBuffer behind)
    {
        Evaluation evaluation = ReadAlone(line, behind.Rest);
        behind.Clear();
        return evaluation;
    }

    private Evaluation ReadAlone(ReadOnlySpan<byte> line, ReadOnlySpan<byte> behind)
    {
        Evaluation evaluation = Reply.Read(line, _constraints);
        return Reply.Trim(behind).IsEmpty ? evaluation : throw new FormatException(
            $"printed {Reply.Quote(behind)} after its answer {Reply.Quote(line)}. "
            + "Print one line for each point, and messages to standard error.");
    }

    /// <summary>Waits a moment for more output. False if none can come.</summary>
    private bool Listen(ChildProcess child)
    {
        abandoned.ThrowIfCancellationRequested();
        if (child.Lines.IsFull)
        {
            throw new FormatException(
                $"printed more than {Reply.LongestLine} bytes for one point, starting with {Reply.Quote(child.Lines.Rest)}.");
        }

        if (command.Timeout is { } timeout && Waited > timeout)
        {
            throw new TimeoutException($"{command.Name} gave no answer within {Text.Of(timeout.TotalSeconds)} s, and was ended."
                + (MayNotFlush ? $" {FlushAdvice}" : ""));
        }

        if (MayNotFlush && Waited > BeforeHint)
        {
            hint($"{command.Name} has not answered its first point yet. {FlushAdvice}");
        }

        if (child.IsSilent)
        {
            return false;
        }

        child.Listen(Tick);
        return true;
    }

    private IOException Crash(ChildProcess child)
    {
        // Ctrl+C and a shutdown reach the program and us at once. Its end then says nothing about the point.
        abandoned.WaitHandle.WaitOne(child.ExitStatus is 128 + 2 or 128 + 15 ? 500 : 5);
        string signal = child.ExitStatus is > 128 and < 160 && !OperatingSystem.IsWindows()
            ? $" (signal {child.ExitStatus - 128})"
            : "";
        string advice = child.ExitStatus == 0 && !command.Once ? " A program that answers one point and ends needs --once." : "";
        string answer = Reply.Trim(child.Lines.Rest).IsEmpty
            ? "without an answer"
            : $"after printing {Reply.Quote(child.Lines.Rest)}";
        return new IOException($"{command.Name} exited with status {Text.Of(child.ExitStatus)}{signal} {answer}.{advice}");
    }

    private bool IsAnswer(ReadOnlySpan<byte> line)
    {
        try
        {
            Reply.Read(line, _constraints);
            return true;
        }
        catch (FormatException)
        {
            return false;
        }
    }
}
