using System.Diagnostics.Metrics;
using PeakTrack.Engine;

namespace PeakTrack.Running;

/// <summary>A run's counters in the meter "PeakTrack". docs/dotnet.md lists them.</summary>
internal sealed class RunMetrics(TrackerOptions options)
{
    private static readonly Meter Meter = new("PeakTrack");

    private static readonly Counter<long>
        Evaluations = Meter.CreateCounter<long>("peaktrack.evaluations", "{evaluation}", "Values told, failed ones included."),
        Failures = Meter.CreateCounter<long>("peaktrack.failures", "{evaluation}", "Evaluations without a finite value."),
        Breaches = Meter.CreateCounter<long>("peaktrack.breaches", "{evaluation}", "Evaluations with a constraint above 0."),
        Probes = Meter.CreateCounter<long>("peaktrack.probes", "{evaluation}", "Evaluations that were a live run's experiments."),
        Changes = Meter.CreateCounter<long>("peaktrack.changes", "{change}", "Changes of the function that were seen."),
        Alerts = Meter.CreateCounter<long>("peaktrack.alerts", "{alert}", "Alerts raised.");

    private static readonly Gauge<double> Value = Meter.CreateGauge<double>("peaktrack.value", null, "The latest finite value.");

    /// <summary>The journal's name tells the runs of one process apart.</summary>
    private readonly KeyValuePair<string, object?>[] _tags = options.Journal is { } path
        ? [new("peaktrack.algorithm", options.Algorithm.Name), new("peaktrack.journal", Path.GetFileName(path))]
        : [new("peaktrack.algorithm", options.Algorithm.Name)];

    public void Count(in Reading reading, bool isProbe)
    {
        Add(Evaluations, true);
        Add(Probes, isProbe);
        Add(Failures, Failures.Enabled && reading.IsFailed);
        Add(Breaches, Breaches.Enabled && default(Engine.Breaches).With(reading.Constraints.Span).Count > 0);
        if (Value.Enabled && double.IsFinite(reading.Value))
        {
            Value.Record(reading.Value, _tags);
        }
    }

    public void Count(RunEvent news)
    {
        Add(Changes, news is ChangeEvent);
        if (news is AlertEvent alert)
        {
            Alerts.Add(1, [.. _tags, new("peaktrack.alert", Text.NameOf(alert.Kind))]);
        }
    }

    /// <summary>Adds 0 too, so that a dashboard shows that nothing has failed, and sees the first rise.</summary>
    private void Add(Counter<long> counter, bool counts)
    {
        if (counter.Enabled)
        {
            counter.Add(counts ? 1 : 0, _tags);
        }
    }
}
