namespace PeakTrack.Algorithms.Adaptive;

/// <summary>How far readings can be trusted, learned for each channel from pairs of readings of one point.</summary>
internal sealed class Noise(int channels)
{
    /// <summary>The pairs that decide whether there is noise, and those that measure it.</summary>
    private const int PairsToDecide = 8, PairsRemembered = 32;

    /// <summary>Fewer differing pairs than this are one outlier, or a change or two.</summary>
    private const int FewestDiffering = 3;

    /// <summary>So many equal pairs in a row mean that the noise has ended, even if it was coarsely rounded.</summary>
    private const int EqualPairsToEnd = 24;

    /// <summary>
    /// A difference of this many times the one at that quantile is an outlier; for normal noise it is 4 deviations.
    /// </summary>
    private const double OutlierFactor = 4, UsualQuantile = 0.7;

    private readonly double[] _differences = new double[channels * PairsRemembered], _deviations = new double[channels];
    private double _wrongValue = double.NaN;
    private int _pairs, _equalInARow;

    public bool IsNoisy { get; private set; }

    public bool HasNoisyConstraints { get; private set; }

    /// <summary>Whether more pairs are needed at once: to tell if there is noise, or if it has ended.</summary>
    public bool IsVague => _pairs > 0 && _pairs < PairsToDecide;

    public bool MayHaveEnded => IsNoisy && _equalInARow > 0;

    /// <summary>
    /// Whether a single reading has been far off. From then on, no record is believed until it has been read twice.
    /// </summary>
    public bool HasOutliers { get; private set; }

    public bool HasEverDiffered { get; private set; }

    /// <summary>The objective's standard deviation.</summary>
    public double Deviation => _deviations[0];

    /// <summary>That deviation, widened while it rests on few pairs.</summary>
    public double UpperBound => UpperBoundOf(0);

    public double DeviationOf(int channel) => _deviations[channel];

    public double UpperBoundOf(int channel) => IsNoisy ? _deviations[channel] * (1 + (2.0 / Math.Min(_pairs, PairsRemembered))) : 0;

    public void NoteOutlier() => (HasOutliers, HasEverDiffered) = (true, true);

    public void NoteWrongValue(double value) => _wrongValue = value;

    /// <summary>Whether it is the very value that the latest outlier had.</summary>
    public bool LooksWrong(double value) => value == _wrongValue;

    public void Observe(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        bool equal = true;
        for (int channel = 0; channel < channels; channel++)
        {
            double difference = NoiseLevel.AreSame(first[channel], second[channel]) ? 0 : Math.Abs(first[channel] - second[channel]);
            _differences[(channel * PairsRemembered) + (_pairs % PairsRemembered)] = Math.Min(difference, Score.LargestPlain);
            equal &= difference == 0;
        }

        _equalInARow = equal ? _equalInARow + 1 : 0;
        _pairs += equal && _pairs == 0 ? 0 : 1;
        if (_pairs >= PairsToDecide)
        {
            Estimate();
        }
    }

    private void Estimate()
    {
        int count = Math.Min(_pairs, PairsRemembered);
        for (int channel = 0; channel < channels; channel++)
        {
            ReadOnlySpan<double> differences = _differences.AsSpan(channel * PairsRemembered, count);
            _deviations[channel] = _equalInARow < EqualPairsToEnd ? DeviationOf(differences) : 0;
        }

        HasNoisyConstraints = _deviations.AsSpan(1).ContainsAnyExcept(0);
        IsNoisy = HasNoisyConstraints || Deviation > 0;
        HasEverDiffered |= IsNoisy;
        _pairs = IsNoisy ? _pairs : 0;
    }

    private static double DeviationOf(ReadOnlySpan<double> differences)
    {
        if (differences.Length - differences.Count(0.0) < FewestDiffering)
        {
            return 0;
        }

        Span<double> sorted = stackalloc double[differences.Length];
        differences.CopyTo(sorted);
        sorted.Sort();
        double usual = sorted[Math.Max((int)(UsualQuantile * sorted.Length), sorted.Count(0.0))], squares = 0;
        int kept = 0;
        for (; kept < sorted.Length && sorted[kept] <= OutlierFactor * usual; kept++)
        {
            squares += sorted[kept] * sorted[kept];
        }

        return Math.Sqrt(squares / (2 * kept));
    }
}
