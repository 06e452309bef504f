using System.Numerics;
using System.Runtime.InteropServices;

namespace PeakTrack.Lab;

/// <summary>
/// The maximum over GMPB's peaks. Each lies under a plain cone with the same tip; the peak with the highest cone is evaluated
/// first, and a peak whose cone is below the best value so far is not evaluated at all.
/// </summary>
internal sealed class RuggedField
{
    private readonly RuggedPeak[] _peaks;
    private readonly Vector<double>[] _bounds;
    private double _progress;

    /// <param name="peaks">The peaks as they are now.</param>
    /// <param name="targets">The same peaks at the end of their <see cref="Drift"/>, if they drift.</param>
    /// <param name="widthExponent">The power of the widths.</param>
    public RuggedField(GmpbPeak[] peaks, GmpbPeak[]? targets, int widthExponent)
    {
        _peaks = [.. peaks.Zip(targets ?? peaks, (peak, target) => new RuggedPeak(peak, target, widthExponent))];
        _bounds = VectorMath.Allocate(peaks.Length);
        MovingPeak[] Cones(GmpbPeak[] tips) =>
            [.. tips.Select((tip, i) => new MovingPeak(i + 1, tip.Centre, [], tip.Height, _peaks[i].LeastSlope))];
        Envelope = new PeakField(PeakShape.Cone, peaks[0].Centre.Length);
        Envelope.Load(Cones(peaks), targets is null ? null : Cones(targets));
    }

    /// <summary>The cones.</summary>
    public PeakField Envelope { get; }

    public void Drift(double progress) => Envelope.Drift(_progress = progress);

    public double Evaluate(ReadOnlySpan<double> point)
    {
        double highest = Envelope.Evaluate(point, _bounds);
        Span<double> bounds = _bounds.Lanes()[.._peaks.Length];
        int likeliest = Math.Max(0, MemoryMarshal.Cast<double, long>(bounds).IndexOf(BitConverter.DoubleToInt64Bits(highest)));
        double best = _peaks[likeliest].Raise(double.NegativeInfinity, point, _progress);
        for (int i = 0; i < bounds.Length; i++)
        {
            if (bounds[i] > best && i != likeliest)
            {
                best = _peaks[i].Raise(best, point, _progress);
            }
        }

        return best;
    }
}
