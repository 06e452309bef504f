using System.Runtime.CompilerServices;
using PeakTrack.Engine;
using PeakTrack.Running;

namespace PeakTrack;

// The ways into RunLoop, the loop on top of ask and tell.
public sealed partial class Tracker
{
    /// <summary>Finds and follows the maxima of <paramref name="objective"/> for <paramref name="budget"/> evaluations.</summary>
    /// <inheritdoc cref="Run(Func{ReadOnlySpan{double}, double}, CancellationToken)"/>
    [OverloadResolutionPriority(-1)] // Otherwise a bare new() { ... } would be taken for the budget.
    public static TrackerResult Maximize(Func<ReadOnlySpan<double>, double> objective, SearchSpace space, long budget) =>
        Maximize(objective, space, new TrackerOptions { Budget = budget });

    /// <summary>Finds and follows the maxima of <paramref name="objective"/> in one call.</summary>
    /// <inheritdoc cref="Run(Func{ReadOnlySpan{double}, double}, CancellationToken)"/>
    public static TrackerResult Maximize(
        Func<ReadOnlySpan<double>, double> objective, SearchSpace space, TrackerOptions options,
        CancellationToken cancellationToken = default) =>
        RunOnce(Widen(objective), space, Goal.Maximize, options, cancellationToken);

    /// <summary>Finds and follows the maxima of an objective that also gives constraints or notices of change.</summary>
    /// <inheritdoc cref="Run(Func{ReadOnlySpan{double}, double}, CancellationToken)"/>
    public static TrackerResult Maximize(
        Func<ReadOnlySpan<double>, Evaluation> objective, SearchSpace space, TrackerOptions options,
        CancellationToken cancellationToken = default) =>
        RunOnce(objective, space, Goal.Maximize, options, cancellationToken);

    /// <summary>Finds and follows the maxima of an asynchronous objective in one call.</summary>
    /// <inheritdoc cref="RunAsync"/>
    public static Task<TrackerResult> MaximizeAsync(
        Func<double[], CancellationToken, Task<Evaluation>> objective, SearchSpace space, TrackerOptions options,
        CancellationToken cancellationToken = default) =>
        RunOnceAsync(objective, space, Goal.Maximize, options, cancellationToken);

    /// <summary>Finds and follows the minima of <paramref name="objective"/> for <paramref name="budget"/> evaluations.</summary>
    /// <inheritdoc cref="Run(Func{ReadOnlySpan{double}, double}, CancellationToken)"/>
    [OverloadResolutionPriority(-1)] // Otherwise a bare new() { ... } would be taken for the budget.
    public static TrackerResult Minimize(Func<ReadOnlySpan<double>, double> objective, SearchSpace space, long budget) =>
        Minimize(objective, space, new TrackerOptions { Budget = budget });

    /// <summary>Finds and follows the minima of <paramref name="objective"/> in one call.</summary>
    /// <inheritdoc cref="Run(Func{ReadOnlySpan{double}, double}, CancellationToken)"/>
    public static TrackerResult Minimize(
        Func<ReadOnlySpan<double>, double> objective, SearchSpace space, TrackerOptions options,
        CancellationToken cancellationToken = default) =>
        RunOnce(Widen(objective), space, Goal.Minimize, options, cancellationToken);

    /// <summary>Finds and follows the minima of an objective that also gives constraints or notices of change.</summary>
    /// <inheritdoc cref="Run(Func{ReadOnlySpan{double}, double}, CancellationToken)"/>
    public static TrackerResult Minimize(
        Func<ReadOnlySpan<double>, Evaluation> objective, SearchSpace space, TrackerOptions options,
        CancellationToken cancellationToken = default) =>
        RunOnce(objective, space, Goal.Minimize, options, cancellationToken);

    /// <summary>Finds and follows the minima of an asynchronous objective in one call.</summary>
    /// <inheritdoc cref="RunAsync"/>
    public static Task<TrackerResult> MinimizeAsync(
        Func<double[], CancellationToken, Task<Evaluation>> objective, SearchSpace space, TrackerOptions options,
        CancellationToken cancellationToken = default) =>
        RunOnceAsync(objective, space, Goal.Minimize, options, cancellationToken);

    /// <summary>Evaluates until the run <see cref="IsFinished"/>, the time limit passes or the caller cancels.</summary>
    /// <remarks>With several <see cref="TrackerOptions.Workers"/>, the objective is called from that many threads at once.</remarks>
    /// <returns>What was found, also after cancelling.</returns>
    /// <exception cref="ObjectiveException">The objective threw too many times in a row, or every time.</exception>
    public TrackerResult Run(Func<ReadOnlySpan<double>, double> objective, CancellationToken cancellationToken = default) =>
        Run(Widen(objective), cancellationToken);

    /// <inheritdoc cref="Run(Func{ReadOnlySpan{double}, double}, CancellationToken)"/>
    public TrackerResult Run(Func<ReadOnlySpan<double>, Evaluation> objective, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        using RunLoop loop = new(this, cancellationToken);
        return loop.Run(_ => objective);
    }

    /// <inheritdoc cref="Run(Func{ReadOnlySpan{double}, double}, CancellationToken)"/>
    /// <remarks>
    /// Up to <see cref="TrackerOptions.Workers"/> evaluations are under way at once. The objective's token is cancelled when
    /// its answer is no longer wanted; a trial dropped that way is not counted, and is offered again if the run goes on.
    /// </remarks>
    public async Task<TrackerResult> RunAsync(
        Func<double[], CancellationToken, Task<Evaluation>> objective, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        using RunLoop loop = new(this, cancellationToken);
        return await loop.RunAsync(objective).ConfigureAwait(false);
    }

    void IRunHost.Tell(long trialId, Evaluation evaluation, FailureEventArgs? failure)
    {
        Accept(trialId, evaluation, failure?.Exception.Message, isOfRun: true);
        Deliver();
        if (failure is not null)
        {
            ObjectiveFailed?.Invoke(this, failure);
        }
    }

    OpenTrial? IRunHost.TryAsk() => TryAsk(PlainAsk);

    TrackerResult IRunHost.Stop(StopReason reason) => Stop(reason);

    private static Func<ReadOnlySpan<double>, Evaluation> Widen(Func<ReadOnlySpan<double>, double> objective)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return point => objective(point);
    }

    private static TrackerResult RunOnce(
        Func<ReadOnlySpan<double>, Evaluation> objective, SearchSpace space, Goal goal, TrackerOptions options,
        CancellationToken cancellationToken)
    {
        using Tracker tracker = ForOneCall(space, goal, options, cancellationToken);
        return tracker.Run(objective, cancellationToken);
    }

    private static async Task<TrackerResult> RunOnceAsync(
        Func<double[], CancellationToken, Task<Evaluation>> objective, SearchSpace space, Goal goal, TrackerOptions options,
        CancellationToken cancellationToken)
    {
        using Tracker tracker = ForOneCall(space, goal, options, cancellationToken);
        return await tracker.RunAsync(objective, cancellationToken).ConfigureAwait(false);
    }

    private static Tracker ForOneCall(SearchSpace space, Goal goal, TrackerOptions options, CancellationToken cancellationToken) =>
        options is { HasEnd: false } && !cancellationToken.CanBeCanceled
            ? throw new InputException("This call would never return: give a Budget, a TimeLimit or a cancellation token.")
            : new Tracker(space, goal, options ?? throw new ArgumentNullException(nameof(options)));
}
