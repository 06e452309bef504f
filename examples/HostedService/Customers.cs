using System.Diagnostics;
using Microsoft.Extensions.Hosting;

namespace HostedService;

/// <summary>Stands in for the outside world: between 100 and 500 requests a second, in a wave of one minute.</summary>
internal sealed class Customers(BatchWriter writer) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using PeriodicTimer ticks = new(TimeSpan.FromMilliseconds(2));
        var clock = Stopwatch.StartNew();
        double owed = 0, before = 0;
        while (await ticks.WaitForNextTickAsync(stoppingToken))
        {
            double now = clock.Elapsed.TotalSeconds;
            owed += (now - before) * (300 + (200 * Math.Sin(Math.Tau * now / 60)));
            for (before = now; owed >= 1; owed--)
            {
                writer.Submit();
            }
        }
    }
}
