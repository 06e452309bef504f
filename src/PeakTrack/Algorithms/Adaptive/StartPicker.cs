namespace PeakTrack.Algorithms;

/// <summary>Picks the sample from which a scout is likeliest to find something new.</summary>
internal sealed class StartPicker(int dimension, List<Searcher> optima)
{
    private double[] _distances = [], _expected = [], _room = [];

    /// <summary>Returns the sample's index, or -1 if none will do, and its distance from the nearest optimum.</summary>
    public int Pick(Lead lead, Batch samples, out double room)
    {
        Compare(samples);
        if (lead == Lead.Outcrop)
        {
            ShrinkRoomToBetterSamples(samples);
        }

        ReadOnlySpan<double> values = samples.Values;
        (int best, double bestMerit) = (-1, double.NegativeInfinity);
        for (int i = 0; i < values.Length; i++)
        {
            double merit = optima.Count == 0 || !Score.IsFeasible(values[i]) ? values[i]
                : lead == Lead.Surprise ? values[i] - _expected[i]
                : lead == Lead.Outcrop ? _room[i]
                : lead == Lead.Remote ? _room[i] * Standing(values, i)
                : Math.Sqrt(_room[i]) * Standing(values, i) * Standing(values, i);
            if (merit > bestMerit && _room[i] > 1e-3)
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
                    least = double.MinNative(least, Geometry.SquaredDistance(samples.Point(i), samples.Point(k)));
                }
            }

            _room[i] = Math.Sqrt(least);
        }
    }

    private static double Standing(ReadOnlySpan<double> values, int index)
    {
        int standing = 1;
        foreach (double value in values)
        {
            standing += value < values[index] ? 1 : 0;
        }

        return standing;
    }

    /// <summary>
    /// Gives each optimum the steepest mean slope seen from it down to any sample. What all those slopes leave unexplained in a
    /// sample's value hints at an unknown hill. It only orders the starts, so hills of any other form are still found.
    /// </summary>
    private void Compare(Batch samples)
    {
        ReadOnlySpan<double> values = samples.Values;
        if (_distances.Length < values.Length)
        {
            (_distances, _expected, _room) = (new double[2 * values.Length], new double[2 * values.Length], new double[2 * values.Length]);
        }

        Span<double> distances = _distances.AsSpan(0, values.Length), expected = _expected.AsSpan(0, values.Length), room = _room.AsSpan(0, values.Length);
        expected.Fill(double.NegativeInfinity);
        room.Fill(Optimizer.BoxSize / 2 * Math.Sqrt(dimension));
        foreach (Searcher optimum in optima)
        {
            double slope = 0, top = optimum.Value;
            for (int i = 0; i < values.Length; i++)
            {
                double distance = distances[i] = Geometry.Distance(samples.Point(i), optimum.Point);
                if (top - values[i] > slope * distance && distance > 0 && Score.IsFeasible(values[i]))
                {
                    slope = (top - values[i]) / distance;
                }
            }

            for (int i = 0; i < values.Length; i++)
            {
                expected[i] = double.MaxNative(expected[i], top - (slope * distances[i]));
                room[i] = double.MinNative(room[i], distances[i]);
            }
        }
    }
}
