namespace PeakTrack.Lab.Benchmarks;

/// <summary>
/// The maximum over GMPB's peaks. The peak with the highest upper bound is evaluated first, and one whose bound is below the
/// best value so far is not evaluated at all.
/// </summary>
internal sealed class RuggedField
{
    private readonly RuggedPeak[] _peaks;
    private readonly PeakBounds _bounds;
    private double _progress;

    /// <param name="peaks">The peaks as they are now.</param>
    /// <param name="targets">The same peaks at the end of their <see cref="Drift"/>, if they drift. Their rotations stay.</param>
    public RuggedField(GmpbPeak[] peaks, GmpbPeak[]? targets = null)
    {
        _peaks = [.. peaks.Zip(targets ?? peaks, (peak, target) => new RuggedPeak(peak, target))];
        _bounds = new PeakBounds(peaks, targets ?? peaks);
        static MovingPeak[] TipsOf(GmpbPeak[] all) =>
            [.. all.Select((peak, i) => new MovingPeak(i + 1, peak.Centre, [], peak.Height, 0))];
        Tips = new PeakField(PeakShape.Cone, peaks[0].Centre.Length);
        Tips.Load(TipsOf(peaks), targets is null ? null : TipsOf(targets));
    }

    /// <summary>The peaks' centres and heights.</summary>
    public PeakField Tips { get; }

    public void Drift(double progress)
    {
        _progress = progress;
        _bounds.Drift(progress);
        Tips.Drift(progress);
    }

    public double Evaluate(ReadOnlySpan<double> point)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(point.Length, Tips.Dimension);
        ReadOnlySpan<float> bounds = _bounds.At(point)[.._peaks.Length];
        (int likeliest, float highest) = (0, bounds[0]);
        for (int i = 1; i < bounds.Length; i++)
        {
            if (bounds[i] > highest)
            {
                (likeliest, highest) = (i, bounds[i]);
            }
        }

        double best = _peaks[likeliest].Evaluate(point, _progress);
        for (int i = 0; i < bounds.Length; i++)
        {
            if (bounds[i] > best && i != likeliest)
            {
                best = Math.Max(best, _peaks[i].Evaluate(point, _progress));
            }
        }

        return best;
    }
}
