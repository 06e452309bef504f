using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using PeakTrack;

namespace HostedService;

/// <summary>Sets the knobs, measures for a while, and tells what it saw. After a restart, the journal lets it go on.</summary>
internal sealed partial class Tuner(
    Tracker tracker, BatchWriter writer, IConfiguration settings, IHostApplicationLifetime host, ILogger<Tuner> log)
    : BackgroundService
{
    private readonly TimeSpan _window = settings.GetValue<TimeSpan>("Window");
    private readonly double _mostLatency = settings.GetValue<double>("MostLatencyMs");

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        tracker.Alerted += (_, alert) => LogAlert(alert.Kind, alert.Message);
        Measurement seen = await writer.Measure(_window, stoppingToken);
        while (!tracker.IsFinished)
        {
            Trial trial = tracker.Ask(new AskOptions { Context = [seen.RequestsPerSecond] });
            writer.Knobs = new Knobs(TimeSpan.FromMilliseconds(trial["lingerMs"]), (int)trial["batchSize"]);
            seen = await writer.Measure(_window, stoppingToken);
            tracker.Tell(trial, new Evaluation(seen.BusyPercent)
            {
                Constraints = new[] { seen.Latency - _mostLatency },
                Context = new[] { seen.RequestsPerSecond },
                Readings = new Dictionary<string, double> { ["latencyMs"] = seen.Latency },
            });
            LogTrial(trial, seen.RequestsPerSecond, seen.BusyPercent, seen.Latency);
        }

        TrackerResult result = tracker.GetResult();
        LogResult(result);
        host.StopApplication();
    }

    [LoggerMessage(LogLevel.Information, "{Trial}: {Load:F0} requests a second, {Busy:F1}% busy, latency {Latency:F0} ms")]
    private partial void LogTrial(Trial trial, double load, double busy, double latency);

    [LoggerMessage(LogLevel.Warning, "{Kind}: {Reason}")]
    private partial void LogAlert(AlertKind kind, string reason);

    [LoggerMessage(LogLevel.Information, "{Result}")]
    private partial void LogResult(TrackerResult result);
}
