namespace PeakTrack.Algorithms.Model;

/// <summary>Learns the usual interval between measurements. It is a mean, since answers can come in bursts.</summary>
internal sealed class Pace(int batchWidth)
{
    /// <summary>So many of the longest intervals are pauses, and count only as much as the next longest.</summary>
    private const int Pauses = 2;

    private readonly int _remembered = Math.Max(128, 2 * (Pauses + 1) * batchWidth);
    private readonly List<double> _intervals = [];
    private double _latest = double.NaN;

    public double Interval
    {
        get
        {
            double[] sorted = [.. _intervals.Order()];
            double longest = sorted.Length == 0 ? 0 : sorted[Math.Max(sorted.Length - 1 - Pauses, (sorted.Length - 1) / 2)];
            double mean = sorted.Select(interval => Math.Min(interval, longest)).DefaultIfEmpty().Average();
            return mean > 1e-300 ? mean : sorted is [.., > 1e-300 and var pause] ? pause / sorted.Length : 1;
        }
    }

    /// <summary>An answer that comes late adds no time.</summary>
    public void Add(double time)
    {
        if (Math.Abs(time - _latest) < 1e300)
        {
            _intervals.Add(Math.Max(0, time - _latest));
            _intervals.RemoveRange(0, Math.Max(0, _intervals.Count - _remembered));
        }

        _latest = time < _latest ? _latest : time;
    }

    public void Transfer(Checkpoint checkpoint)
    {
        checkpoint.Keep(_intervals, checkpoint.Keep);
        _latest = checkpoint.Keep(_latest);
    }
}
