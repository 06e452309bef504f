using System.Diagnostics;

namespace HostedService;

/// <summary>
/// Waits that are right on average. A system's timers tick only every few milliseconds, and a knob that acts in such stairs
/// shows no slope to a tuner's small steps.
/// </summary>
internal sealed class Sleeper
{
    private static readonly TimeSpan LongestTick = TimeSpan.FromMilliseconds(16);

    private TimeSpan _overslept;

    public async Task Sleep(TimeSpan time, CancellationToken cancellationToken)
    {
        long start = Stopwatch.GetTimestamp();
        if (time > _overslept)
        {
            await Task.Delay(time - _overslept, cancellationToken);
        }

        _overslept += Stopwatch.GetElapsedTime(start) - time;
        _overslept = _overslept < LongestTick ? _overslept : LongestTick;
    }
}
