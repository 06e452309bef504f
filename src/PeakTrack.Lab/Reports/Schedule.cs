using PeakTrack.Engine;
using PeakTrack.Journal;

namespace PeakTrack.Lab.Reports;

/// <summary>The best setting by condition, for a run with conditions or a cycle.</summary>
internal sealed class Schedule(TrackerOptions settings)
{
    /// <summary>So many of the latest readings show which conditions the run has met.</summary>
    private const int MostReadings = 20_000;

    private readonly Queue<double[]> _met = [];

    public void See(JournalRecord record)
    {
        if (record is not ReadingRecord { Reading: { IsFailed: false } reading })
        {
            return;
        }

        double[] context = reading.Context ?? [.. settings.Context.Select(_ => double.NaN)];
        _met.Enqueue(settings.Cycle is null ? context : [.. context, reading.Time ?? record.Evaluations]);
        if (_met.Count > MostReadings)
        {
            _met.Dequeue();
        }
    }

    public IEnumerable<Row> Rows(RunEngine engine, CancellationToken cancellationToken)
    {
        foreach (double[] conditions in new ScheduleGrid(engine.Conditions.All, [.. _met]).Rows())
        {
            cancellationToken.ThrowIfCancellationRequested();
            TrackerResult result = engine.GetResult(conditions);
            Optimum? best = result.HasEvidence == true ? result.Best : null;
            string status = best is not null ? "ok" : result.Best is null ? "no feasible setting known" : "no evidence";
            yield return new(conditions, best, status);
        }
    }

    internal sealed record Row(double[] Conditions, Optimum? Best, string Status);
}
