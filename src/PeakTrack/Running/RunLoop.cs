using System.Runtime.ExceptionServices;
using PeakTrack.Engine;

namespace PeakTrack.Running;

/// <summary>
/// Asks, evaluates and tells until the run stops. Each worker, a thread or a task, takes a trial, evaluates it outside the
/// host's lock and tells it at once, so that a value is in the journal as soon as it is known.
/// </summary>
internal sealed class RunLoop : IDisposable
{
    private const int MillisecondsBetweenReports = 100;

    private readonly IRunHost _host;
    private readonly RunEngine _engine;
    private readonly TrackerOptions _options;
    private readonly CancellationTokenSource _abandon;
    private readonly FailureStreak _streak;
    private readonly long _started = Environment.TickCount64;
    private long _turns, _nextReport;

    /// <summary>Completed when idle workers should look again.</summary>
    private TaskCompletionSource? _idle;
    private StopReason? _stop;
    private (string Message, FailureEventArgs Cause)? _failure;
    private ExceptionDispatchInfo? _fault;

    public RunLoop(IRunHost host, CancellationToken cancellationToken)
    {
        (_host, _engine, _options) = (host, host.Engine, host.Engine.Setup.Options);
        _abandon = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        _streak = new FailureStreak(_options.MaxFailuresInARow);
        OfferWaitingTrialsAgain();
    }

    /// <summary>Cancelled when the evaluations under way are no longer wanted. A time limit lets them finish.</summary>
    public CancellationToken Abandoned => _abandon.Token;

    /// <summary>Whether the run has been abandoned or its time limit has passed.</summary>
    public bool IsOver => _abandon.IsCancellationRequested || IsOutOfTime;

    public bool IsOutOfTime => _options.TimeLimit is { } limit && Environment.TickCount64 - _started >= limit.TotalMilliseconds;

    /// <param name="objectiveOf">Gives the objective of each worker, by its number from 0. Worker 0 is the calling thread.</param>
    public TrackerResult Run(Func<int, Func<ReadOnlySpan<double>, Evaluation>> objectiveOf)
    {
        // Threads of their own: objectives block, and the pool would add threads only slowly.
        var others = new Thread[_options.Workers - 1];
        for (int i = 0; i < others.Length; i++)
        {
            Func<ReadOnlySpan<double>, Evaluation> objective = objectiveOf(i + 1);
            (others[i] = new Thread(() => Work(objective)) { IsBackground = true, Name = "PeakTrack worker" }).Start();
        }

        Work(objectiveOf(0));
        Array.ForEach(others, thread => thread.Join());
        return Finish();
    }

    public async Task<TrackerResult> RunAsync(Func<double[], CancellationToken, Task<Evaluation>> objective)
    {
        await Task.WhenAll(Enumerable.Range(0, _options.Workers).Select(_ => WorkAsync(objective)));
        return Finish();
    }

    public void Dispose() => _abandon.Dispose();

    private void Work(Func<ReadOnlySpan<double>, Evaluation> objective)
    {
        double[] point = new double[_engine.Setup.Space.Dimension];
        while (Take(point, out Job job))
        {
            if (job.Wait is { } wait)
            {
                wait.Wait(CancellationToken.None);
                continue;
            }

            (Evaluation evaluation, Exception? thrown) = (Evaluation.Failed, null);
            try
            {
                evaluation = objective(point);
            }
            catch (Exception exception)
            {
                thrown = exception;
            }

            Give(job, point, evaluation, thrown);
        }
    }

    /// <summary>
    /// It stays in the caller's synchronization context, as the objective and the event handlers may need that.
    /// </summary>
    private async Task WorkAsync(Func<double[], CancellationToken, Task<Evaluation>> objective)
    {
        // Lets the caller have its task even if the objective never really waits.
        await Task.Yield();
        double[] point = new double[_engine.Setup.Space.Dimension];
        while (Take(point, out Job job))
        {
            if (job.Wait is { } wait)
            {
                await wait;
                continue;
            }

            (Evaluation evaluation, Exception? thrown) = (Evaluation.Failed, null);
            try
            {
                evaluation = await objective([.. point], Abandoned);
            }
            catch (Exception exception)
            {
                thrown = exception;
            }

            Give(job, point, evaluation, thrown);
        }
    }

    /// <summary>Gets a trial, or something to wait for while other workers finish the batch. False ends the worker.</summary>
    private bool Take(double[] point, out Job job)
    {
        lock (_host.SyncRoot)
        {
            _stop ??= _engine.IsFinished ? StopReason.Budget
                : _abandon.IsCancellationRequested ? StopReason.Interrupted
                : IsOutOfTime ? StopReason.Time
                : null;
            if (_idle is not null && (_stop is not null || _engine.Available > 0))
            {
                _idle.SetResult();
                _idle = null;
            }

            job = default;
            try
            {
                if (_stop is null && _host.TryAsk() is { } trial)
                {
                    trial.Point.AsSpan().CopyTo(point);
                    job = new Job(trial.Id, _turns++, null);
                }
                else if (_stop is null)
                {
                    job = new Job(0, 0, (_idle ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task);
                }
            }
            catch (Exception fault)
            {
                // From the journal, the step limit or the algorithm. The evaluations under way are paid for, so they finish.
                (_fault, _stop) = (_fault ?? ExceptionDispatchInfo.Capture(fault), StopReason.Failed);
                _idle?.SetResult();
                _idle = null;
            }

            return _stop is null;
        }
    }

    private void Give(Job job, double[] point, Evaluation evaluation, Exception? thrown)
    {
        // What an objective throws once it has been abandoned says nothing about its point.
        if (thrown is OutOfTimeException || (thrown is not null && _abandon.IsCancellationRequested))
        {
            return;
        }

        lock (_host.SyncRoot)
        {
            try
            {
                Record(job, evaluation, thrown is null ? null : new FailureEventArgs([.. point], thrown));
            }
            catch (Exception fault)
            {
                // From the journal, an event handler or the algorithm; the caller gets it when all workers have ended.
                _fault ??= ExceptionDispatchInfo.Capture(fault);
            }

            if (_fault is null && _failure is null)
            {
                return;
            }

            _stop = StopReason.Failed;
        }

        _abandon.Cancel();
    }

    private void Record(Job job, Evaluation evaluation, FailureEventArgs? failure)
    {
        if (failure?.Exception is BrokenObjectiveException)
        {
            _failure ??= ("Stopped at", failure);
            return;
        }

        _host.Tell(job.Id, evaluation, failure);
        _streak.Add(job.Turn, failure);
        if (_streak is { IsTooLong: true, Latest: { } latest })
        {
            string streak = _streak.Length == 1 ? "" : $" after {_streak.Length} failures in a row, the last";
            _failure ??= ($"Stopped{streak} at", latest);
        }

        if (_options.Progress is { } progress && Environment.TickCount64 >= _nextReport)
        {
            progress.Report(_engine.GetResult().In(_engine.Setup.Space));
            _nextReport = Environment.TickCount64 + MillisecondsBetweenReports;
        }
    }

    private TrackerResult Finish()
    {
        if (_stop != StopReason.Interrupted && _streak.Latest is { } latest && _streak.Length == _engine.Evaluations)
        {
            _failure ??= ("Every evaluation failed, the last at", latest);
        }

        OfferWaitingTrialsAgain();
        _fault?.Throw();
        TrackerResult result = _host.Stop(_failure is null ? _stop.GetValueOrDefault() : StopReason.Failed);
        _options.Progress?.Report(result);
        return _failure is var (message, cause)
            ? throw new ObjectiveException(
                $"{message} {_engine.Setup.Space.Describe(cause.Point)}: {cause.Exception.Message}", cause, result)
            : result;
    }

    private void OfferWaitingTrialsAgain()
    {
        lock (_host.SyncRoot)
        {
            _engine.Trials.OfferAll();
        }
    }

    private readonly record struct Job(long Id, long Turn, Task? Wait);
}
