using System.ComponentModel;
using System.Text;
using PeakTrack.Running;

namespace PeakTrack.Cli.Link;

/// <summary>
/// One worker's copy of the user's program, as an objective (docs/protocol.md). A crash or a timeout fails the evaluation,
/// and the next one starts the program again. Output that is no answer stops the run, as later lines could be out of step.
/// </summary>
/// <param name="command">The program.</param>
/// <param name="worker">The worker's number.</param>
/// <param name="folders">Gives each evaluation its folder.</param>
/// <param name="reader">Reads its answers.</param>
/// <param name="hint">Shows a hint while the program is being waited for.</param>
/// <param name="loop">Says when to end the waiting.</param>
internal sealed class ProgramLink(
    ObjectiveCommand command, int worker, EvaluationFolders folders, AnswerReader reader, Action<string> hint, RunLoop loop)
    : IDisposable
{
    private const int Tick = 50;
    private const string FlushAdvice = "If it is not just slow, make it flush its output after each line (in Python: flush=True).";
    private static readonly TimeSpan BeforeHint = TimeSpan.FromSeconds(3);

    private readonly AnswerReader _reader = reader;
    private ChildProcess? _child;
    private ProgramLog? _log;
    private string? _folder;
    private StepChecks _checks = new();
    private long _asked, _answered;
    private bool _awaited, _isBroken;

    /// <summary>The answers that this worker has had, over all starts of the program.</summary>
    public long Answers { get; private set; }

    /// <inheritdoc cref="AnswerReader.Surplus"/>
    public string? Surplus => _reader.Surplus;

    /// <summary>Whether the time limit passed before the program's first answer.</summary>
    public bool NeverStarted { get; private set; }

    private TimeSpan Waited => TimeSpan.FromMilliseconds(Environment.TickCount64 - _asked);

    private bool MayNotFlush => Answers == 0 && !command.Once;

    public Evaluation Evaluate(ReadOnlySpan<double> point)
    {
        try
        {
            if (_child is not null && _checks.TakePause() is > 0 and var pause)
            {
                ExpectNoAnswer(_child, pause);
                ThrowIfOver();
            }

            (_asked, _awaited) = (Environment.TickCount64, true);
            string[] values = command.Values(point);
            if (_child is null)
            {
                _folder = folders.Prepare(values);
                _log = command.Patterns.Count > 0 ? new ProgramLog(command.Patterns, CheckSearch) : null;
                (_child, _checks) = (new ChildProcess(command.StartInfo(worker, values, _folder)), new StepChecks());
            }

            _child.Send(ObjectiveCommand.Request(values));
            Evaluation evaluation = command.Once ? ReadAll(_child) : ReadLine(_child);
            (Answers, _awaited) = (Answers + 1, false);
            if (command.Once)
            {
                if (!double.IsFinite(evaluation.Value) || evaluation.Constraints.Span.Contains(double.NaN))
                {
                    KeepFolder(point, "The value or a constraint is not a finite number.");
                }

                Dispose();
            }

            return evaluation;
        }
        catch (Win32Exception failure)
        {
            string cause = new Win32Exception(failure.NativeErrorCode).Message;
            throw new BrokenObjectiveException($"{command.Name} cannot be started: {cause}.", failure);
        }
        catch (FormatException failure)
        {
            _isBroken = true;
            KeepFolder(point, $"{command.Name} {failure.Message}");
            throw new BrokenObjectiveException($"{command.Name} {failure.Message}", failure);
        }
        catch (Exception failure) when (failure is TimeoutException or IOException)
        {
            KeepFolder(point, failure.Message);
            Dispose();
            throw;
        }
    }

    /// <summary>Tells the program that no more points will come.</summary>
    public void CloseInput() => _child?.CloseInput();

    /// <inheritdoc cref="ChildProcess.AskToStop"/>
    public void AskToStop() => _child?.AskToStop();

    /// <summary>Waits for the program's end until a deadline on <see cref="Environment.TickCount64"/>.</summary>
    /// <returns>Whether it ended.</returns>
    public bool AwaitExit(Func<long> deadline)
    {
        int linesToRead = command.Once || _isBroken ? 0 : _awaited ? 2 : 1;
        while (_child is not null)
        {
            linesToRead = _reader.ReadLast(_child.Lines, linesToRead);
            if (_child.IsSilent && _child.WaitForExit(Tick))
            {
                break;
            }

            if (Environment.TickCount64 > deadline())
            {
                return false;
            }

            _child.Listen(Tick);
        }

        return true;
    }

    public void Dispose()
    {
        _child?.Dispose();
        folders.Remove(_folder);
        (_child, _folder, _log) = (null, null, null);
    }

    /// <summary>An evaluation that ends with the run has not failed.</summary>
    private void KeepFolder(ReadOnlySpan<double> point, string cause)
    {
        if (command.KeepFailed && _folder is not null && !loop.Abandoned.IsCancellationRequested)
        {
            string output = _log?.End ?? Encoding.UTF8.GetString(_child is null ? [] : _child.Lines.Rest);
            folders.Keep(_folder, $"At {command.Space.Describe(point.ToArray())}: {cause}\n\n{output}");
            _folder = null;
        }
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

        Evaluation evaluation = _reader.Read(line.Span, child.Lines.Rest);
        child.Lines.Clear();
        _answered = Environment.TickCount64;
        _checks.Answered(_answered - _asked);
        if (_checks.Answers == 1)
        {
            ExpectNoAnswer(child, StepChecks.ShortestPause);
        }

        return evaluation;
    }

    /// <summary>
    /// Listens until the program has been without a point for that long, which a worker that waited for others already has.
    /// Output other than an answer is left for the next reading.
    /// </summary>
    private void ExpectNoAnswer(ChildProcess child, long milliseconds)
    {
        long left = 1;
        while (left > 0 && !child.Lines.Rest.Contains((byte)'\n') && !child.Lines.IsFull && !child.IsSilent && !loop.IsOver)
        {
            left = _answered + milliseconds - Environment.TickCount64;
            child.Listen((int)Math.Clamp(left, 0, Tick));
        }

        _reader.RefuseAnswer(child.Lines.Rest);
    }

    private Evaluation ReadAll(ChildProcess child)
    {
        child.CloseInput();
        while (Listen(child) || !child.WaitForExit(Tick))
        {
            if (_log is not null)
            {
                _log.Add(child.Lines.Rest);
                child.Lines.Clear();
            }
        }

        if (child.ExitStatus != 0 || (_log is null && Reply.Trim(child.Lines.Rest).IsEmpty))
        {
            throw Crash(child);
        }

        return _reader.ReadWhole(child.Lines.Rest, _log);
    }

    /// <summary>Waits a moment for more output. False if none can come.</summary>
    private bool Listen(ChildProcess child)
    {
        loop.Abandoned.ThrowIfCancellationRequested();

        // An evaluation may finish after the time limit, but a program that has never answered may wait in a queue for ever.
        if ((command.Once ? Answers : _checks.Answers) == 0 && loop.IsOver)
        {
            NeverStarted = !loop.Abandoned.IsCancellationRequested;
            Dispose();
            ThrowIfOver();
        }

        if (child.Lines.IsFull)
        {
            throw new FormatException(
                $"printed more than {Reply.LongestLine} bytes for one point, starting with {Reply.Quote(child.Lines.Rest)}.");
        }

        if (command.Timeout is { } timeout && Waited > timeout)
        {
            throw new TimeoutException($"{command.Name} gave no answer within {Text.Of(timeout.TotalSeconds)} s, and was ended."
                + (MayNotFlush ? $" {FlushAdvice}" : "") + (_log is null ? "" : $" {_log.Ending}"));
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

    private void CheckSearch(Pattern pattern)
    {
        loop.Abandoned.ThrowIfCancellationRequested();
        if (command.Timeout is { } timeout && Waited > timeout)
        {
            throw new TimeoutException(
                $"{pattern.Name} was still searching the output of {command.Name} after {Text.Of(timeout.TotalSeconds)} s.");
        }
    }

    private IOException Crash(ChildProcess child)
    {
        // Ctrl+C and a shutdown reach the program and us at once. Its end then says nothing about the point.
        loop.Abandoned.WaitHandle.WaitOne(child.WasInterrupted ? 2000 : 5);
        return new IOException(_reader.DescribeExit(child.ExitStatus, child.Lines.Rest, _log));
    }

    /// <summary>Gives back a trial that has not begun. A resumed run asks for it again.</summary>
    private void ThrowIfOver()
    {
        loop.Abandoned.ThrowIfCancellationRequested();
        if (loop.IsOutOfTime)
        {
            throw new OutOfTimeException();
        }
    }
}
