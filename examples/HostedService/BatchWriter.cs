using System.Diagnostics;
using System.Threading.Channels;
using Microsoft.Extensions.Hosting;

namespace HostedService;

internal sealed record Knobs(TimeSpan Linger, int BatchSize);

/// <summary>What a while of service was like. The latency is the mean, in milliseconds.</summary>
internal sealed record Measurement(double RequestsPerSecond, double BusyPercent, double Latency);

/// <summary>The service's own work. It knows nothing of the tuning.</summary>
internal sealed class BatchWriter : BackgroundService
{
    /// <summary>A request is only the moment at which it came.</summary>
    private readonly Channel<long> _requests = Channel.CreateUnbounded<long>();
    private readonly Lock _lock = new();
    private readonly List<double> _latencies = [];
    private readonly Sleeper _lingering = new(), _database = new();
    private TimeSpan _busy;
    private int _arrivals;

    public Knobs Knobs { get; set; } = new(TimeSpan.FromMilliseconds(5), 32);

    public void Submit()
    {
        Interlocked.Increment(ref _arrivals);
        _requests.Writer.TryWrite(Stopwatch.GetTimestamp());
    }

    public async Task<Measurement> Measure(TimeSpan window, CancellationToken cancellationToken)
    {
        long start = Stopwatch.GetTimestamp();
        lock (_lock)
        {
            (_busy, _arrivals) = (TimeSpan.Zero, 0);
            _latencies.Clear();
        }

        await Task.Delay(window, cancellationToken);
        lock (_lock)
        {
            TimeSpan elapsed = Stopwatch.GetElapsedTime(start);

            // Without an answer nothing is known, and NaN fails the evaluation.
            double latency = _latencies.DefaultIfEmpty(double.NaN).Average();
            return new(_arrivals / elapsed.TotalSeconds, 100 * (_busy / elapsed), latency);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (await _requests.Reader.WaitToReadAsync(stoppingToken))
        {
            Knobs knobs = Knobs;
            if (_requests.Reader.Count < knobs.BatchSize)
            {
                await _lingering.Sleep(knobs.Linger, stoppingToken);
            }

            List<long> batch = [];
            while (batch.Count < knobs.BatchSize && _requests.Reader.TryRead(out long request))
            {
                batch.Add(request);
            }

            long start = Stopwatch.GetTimestamp();
            await WriteToDatabase(batch.Count, stoppingToken);
            lock (_lock)
            {
                _busy += Stopwatch.GetElapsedTime(start);
                _latencies.AddRange(batch.Select(request => Stopwatch.GetElapsedTime(request).TotalMilliseconds));
            }
        }
    }

    /// <summary>Stands in for a database. Each call has a fixed cost, and a large batch holds up its own rows.</summary>
    private Task WriteToDatabase(int rows, CancellationToken cancellationToken) =>
        _database.Sleep(TimeSpan.FromMilliseconds(8 + (0.02 * rows * rows)), cancellationToken);
}
