using System.Numerics;
using System.Runtime.InteropServices;

namespace PeakTrack.Lab;

/// <summary>
/// The maximum over peaks, with one peak in each vector lane. A lane does the scalar formula's operations in the scalar order,
/// and taking a maximum does not round, so every vector width gives the same bits.
/// </summary>
internal sealed class PeakField(PeakShape shape, int dimension)
{
    /// <summary>For each block of peaks: its centres, coordinate by coordinate, then its heights, then its widths.</summary>
    private Vector<double>[] _blocks = [];

    public double Highest { get; private set; }

    public void Load(IReadOnlyList<MovingPeak> peaks)
    {
        int lanes = Vector<double>.Count, blocks = (peaks.Count + lanes - 1) / lanes, rows = dimension + 2;
        Array.Resize(ref _blocks, blocks * rows);
        Span<double> cells = MemoryMarshal.Cast<Vector<double>, double>(_blocks.AsSpan());
        Highest = double.NegativeInfinity;
        for (int i = 0; i < blocks * lanes; i++)
        {
            // Spare lanes repeat the last peak, which leaves the maximum as it is.
            MovingPeak peak = peaks[Math.Min(i, peaks.Count - 1)];
            Span<double> column = cells[((i / lanes * rows * lanes) + (i % lanes))..];
            for (int j = 0; j < dimension; j++)
            {
                column[j * lanes] = peak.Centre[j];
            }

            (column[dimension * lanes], column[(dimension + 1) * lanes]) = (peak.Height, peak.Width);
            Highest = Math.Max(Highest, peak.Height);
        }
    }

    public double Evaluate(ReadOnlySpan<double> point)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(point.Length, dimension);
        Vector<double> best = new(double.NegativeInfinity);
        for (ReadOnlySpan<Vector<double>> rest = _blocks; !rest.IsEmpty; rest = rest[(point.Length + 2)..])
        {
            ReadOnlySpan<Vector<double>> centres = rest[..point.Length];
            Vector<double> squares = Vector<double>.Zero, height = rest[point.Length], width = rest[point.Length + 1];
            for (int j = 0; j < point.Length; j++)
            {
                Vector<double> difference = new Vector<double>(point[j]) - centres[j];
                squares += difference * difference;
            }

            best = Vector.MaxNative(best, shape == PeakShape.Cone
                ? height - (width * Vector.SquareRoot(squares))
                : height / (Vector<double>.One + (width * squares)));
        }

        double value = best[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++)
        {
            value = double.MaxNative(value, best[lane]);
        }

        return value;
    }
}
