using System.ComponentModel;
using System.Diagnostics;
using PeakTrack.Cli.Output;
using PeakTrack.Running;

namespace PeakTrack.Cli.Link;

/// <summary>Runs the library's loop with a copy of the user's program for each worker, and leaves none of them behind.</summary>
internal sealed class ProgramRun(Tracker tracker, ObjectiveCommand command, Terminal terminal)
{
    private const int FailuresShown = 10;
    private const int SecondsToExit = 10, SecondsToExitEarly = 2;

    /// <summary>A slow simulator with a wrong pattern must not fail in silence until the run is stopped.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(30);

    private readonly ProgramLink[] _links = new ProgramLink[tracker.Options.Workers];
    private readonly EvaluationFolders _folders = new(command);
    private readonly long _start = Stopwatch.GetTimestamp();
    private int _hinted, _crashes, _shown;
    private string? _latestFailure;

    /// <summary>Why the run failed, if it did.</summary>
    public string? Error { get; private set; }

    public int Status { get; private set; }

    /// <summary>Gives what was found, however the run ended.</summary>
    public TrackerResult Execute()
    {
        using RunLoop loop = new(tracker, terminal.Interrupt);
        ConditionWords? conditions = tracker.Options.Context.Count > 0 ? new(tracker, terminal.Warn) : null;
        for (int i = 0; i < _links.Length; i++)
        {
            _links[i] = new ProgramLink(command, i, _folders, new(command, tracker.Options.Constraints, conditions), Hint, loop);
        }

        tracker.ObjectiveFailed += OnFailure;
        try
        {
            Status = loop.Run(ObjectiveOf).StopReason == StopReason.Interrupted
                ? ExitStatus.Interrupted
                : ExitStatus.Done;
        }
        catch (Exception failure) when (failure is ObjectiveException or IOException)
        {
            (Error, Status) =
                (failure.Message, failure.GetBaseException() is Win32Exception ? ExitStatus.BadInput : ExitStatus.Failed);
        }
        finally
        {
            EndPrograms();
        }

        if (Array.Find(_links, link => link.Surplus is not null) is { } outOfStep)
        {
            (Error, Status) = ((Error ?? outOfStep.Surplus) + SetValuesAside(), ExitStatus.Failed);
        }

        if (_links.Count(link => link.NeverStarted) is > 0 and var late)
        {
            terminal.Warn($"{command.Name} had not answered its first point by the time limit, and was ended "
                + $"in {late} of {Plural.Of(_links.Length, "worker")}.");
        }

        if (Error is null && _crashes > _shown)
        {
            terminal.Warn($"{_crashes} evaluations crashed or timed out. The last was {_latestFailure}");
        }

        TrackerResult result = tracker.GetResult();
        return Error is null ? result : result with { StopReason = StopReason.Failed };
    }

    private Func<ReadOnlySpan<double>, Evaluation> ObjectiveOf(int worker) => _links[worker].Evaluate;

    /// <summary>Nobody can tell since when the program was out of step, so all of this run's values are in doubt.</summary>
    private string SetValuesAside()
    {
        string steps = !tracker.Options.HasStepLimit
            ? ""
            : " Its steps went with them, so put the machine back where it stood before you resume.";
        try
        {
            return tracker.SetValuesAside() is { } copy
                ? $" This run's values were taken out of the journal; {Text.QuotePath(copy)} is a copy that still has them.{steps}"
                : "";
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return $" Do not resume the journal, as this run's values could not be taken out of it: {failure.Message}";
        }
    }

    private void Hint(string hint)
    {
        if (Interlocked.Exchange(ref _hinted, 1) == 0)
        {
            terminal.Warn(hint);
        }
    }

    /// <summary>A program that never works gets one line at the end, rather than one for each try.</summary>
    private void OnFailure(object? sender, FailureEventArgs failure)
    {
        _crashes++;
        _latestFailure = $"at {tracker.Space.Describe(failure.Point)}: {failure.Exception.Message}";
        bool isOverdue = command.Once && Stopwatch.GetElapsedTime(_start) > LongestSilence;
        if (_shown < FailuresShown
            && (isOverdue || failure.Exception is TimeoutException || _links.Any(link => link.Answers > 0)))
        {
            _shown++;
            terminal.Warn($"An evaluation failed {_latestFailure}");
        }
    }

    private void EndPrograms()
    {
        long start = Environment.TickCount64;
        bool Early() => Status != ExitStatus.Done || terminal.Interrupt.IsCancellationRequested;
        Array.ForEach(_links, link => link.CloseInput());
        foreach (ProgramLink link in _links)
        {
            bool ended = link.AwaitExit(() => start + (1000 * (Early() ? SecondsToExitEarly : SecondsToExit)));
            link.AskToStop();
            if (!ended && !Early())
            {
                terminal.Warn($"{command.Name} was still running {SecondsToExit} s after its input was closed, and was ended.");
            }
        }

        Array.ForEach(_links, link => link.Dispose());
        if (_folders.Finish() is { } left)
        {
            terminal.Warn(left);
        }
    }
}
