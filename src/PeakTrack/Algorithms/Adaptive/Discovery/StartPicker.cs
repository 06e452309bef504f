using System.Numerics;
using static PeakTrack.Numerics.Geometry;

namespace PeakTrack.Algorithms.Adaptive;

/// <summary>Picks the sample from which a scout is likeliest to find something new.</summary>
internal sealed class StartPicker(int dimension, BoxMetric metric, List<Searcher> optima)
{
    /// <summary>A sample this close to an optimum is no new start; the second keeps a slope finite.</summary>
    private const double LeastRoom = 1e-3, Tiny = 1e-12;

    private double[] _distances = [], _expected = [], _room = [], _feasible = [], _columns = [];

    /// <summary>Returns the sample's index, or -1 if none will do, and its distance from the nearest optimum.</summary>
    public int Pick(StartRule rule, Batch samples, out double room)
    {
        Compare(samples);
        if (rule == StartRule.Outcrop)
        {
            ShrinkRoomToBetterSamples(samples);
        }

        ReadOnlySpan<double> values = samples.Values;
        (int best, double bestMerit) = (-1, double.NegativeInfinity);
        for (int i = 0; i < values.Length; i++)
        {
            double merit = optima.Count == 0 || !Score.IsFeasible(values[i]) ? values[i]
                : rule == StartRule.Surprise ? values[i] - _expected[i]
                : rule == StartRule.Outcrop ? _room[i]
                : rule == StartRule.Remote ? _room[i] * Rank(values, i)
                : Math.Sqrt(_room[i]) * Rank(values, i) * Rank(values, i);
            if (merit > bestMerit && _room[i] > LeastRoom)
            {
                (best, bestMerit) = (i, merit);
            }
        }

        room = best < 0 ? 0 : _room[best];
        return best;
    }

    private void ShrinkRoomToBetterSamples(Batch samples)
    {
        ReadOnlySpan<double> values = samples.Values;
        for (int i = 0; i < values.Length; i++)
        {
            double least = _room[i] * _room[i];
            for (int k = 0; k < values.Length; k++)
            {
                if (values[k] >= values[i] && k != i)
                {
                    least = double.MinNative(least, metric.SquaredDistance(samples.Point(i), samples.Point(k)));
                }
            }

            _room[i] = Math.Sqrt(least);
        }
    }

    private static double Rank(ReadOnlySpan<double> values, int index)
    {
        int rank = 1;
        foreach (double value in values)
        {
            rank += value < values[index] ? 1 : 0;
        }

        return rank;
    }

    /// <summary>
    /// Gives each optimum the steepest mean slope seen from it down to any sample. What all those slopes leave unexplained in a
    /// sample's value hints at an unknown hill. It only orders the starts, so hills of any other form are still found.
    /// </summary>
    private void Compare(Batch samples)
    {
        ReadOnlySpan<Vector<double>> columns = Transpose(samples, out int blocks);
        Span<Vector<double>> distances = Vectors(_distances)[..blocks], expected = Vectors(_expected)[..blocks];
        Span<Vector<double>> room = Vectors(_room)[..blocks];
        ReadOnlySpan<Vector<double>> values = Vectors(_feasible);
        expected.Fill(new Vector<double>(double.NegativeInfinity));
        room.Fill(new Vector<double>(Optimizer.BoxSize / 2 * Math.Sqrt(dimension)));
        foreach (Searcher optimum in optima)
        {
            ReadOnlySpan<double> point = optimum.Point;
            Vector<double> top = new(optimum.Value), slopes = Vector<double>.Zero;
            for (int b = 0; b < distances.Length; b++)
            {
                ReadOnlySpan<Vector<double>> block = columns.Slice(b * point.Length, point.Length);
                Vector<double> squares = Vector<double>.Zero;
                for (int j = 0; j < point.Length; j++)
                {
                    Vector<double> difference = block[j] - new Vector<double>(point[j]);
                    squares += difference * difference;
                }

                distances[b] = metric.IsPlain ? Vector.SquareRoot(squares) : Measure(samples, b, point);
                slopes = Vector.MaxNative(slopes, (top - values[b]) / (distances[b] + new Vector<double>(Tiny)));
            }

            double slope = 0;
            for (int lane = 0; lane < Vector<double>.Count; lane++)
            {
                slope = Math.Max(slope, slopes[lane]);
            }

            for (int b = 0; b < distances.Length; b++)
            {
                expected[b] = Vector.MaxNative(expected[b], top - (slope * distances[b]));
                room[b] = Vector.MinNative(room[b], distances[b]);
            }
        }
    }

    /// <summary>The distances of one block of samples from a point, one at a time.</summary>
    private Vector<double> Measure(Batch samples, int block, ReadOnlySpan<double> point)
    {
        int first = block * Vector<double>.Count;
        for (int i = first; i < first + Vector<double>.Count; i++)
        {
            _distances[i] = i < samples.Count ? metric.Distance(samples.Point(i), point) : 0;
        }

        return new Vector<double>(_distances, first);
    }

    /// <summary>Puts one sample in each vector lane. Spare lanes and samples without a feasible value cannot set a slope.</summary>
    private ReadOnlySpan<Vector<double>> Transpose(Batch samples, out int blocks)
    {
        int lanes = Vector<double>.Count;
        blocks = (samples.Count + lanes - 1) / lanes;
        if (_room.Length < blocks * lanes)
        {
            int length = 2 * blocks * lanes;
            (_distances, _expected, _room) = (new double[length], new double[length], new double[length]);
            (_feasible, _columns) = (new double[length], new double[length * dimension]);
        }

        _feasible.AsSpan(0, blocks * lanes).Fill(double.MaxValue);
        for (int i = 0; i < samples.Count; i++)
        {
            _feasible[i] = Score.IsFeasible(samples.Value(i)) ? samples.Value(i) : double.MaxValue;
            ReadOnlySpan<double> point = samples.Point(i);
            for (int j = 0, cell = (i / lanes * lanes * dimension) + (i % lanes); j < point.Length; j++, cell += lanes)
            {
                _columns[cell] = point[j];
            }
        }

        return Vectors(_columns);
    }
}
