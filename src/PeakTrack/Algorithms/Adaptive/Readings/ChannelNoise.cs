namespace PeakTrack.Algorithms.Adaptive;

/// <summary>How far readings can be trusted, learned for each channel from pairs of readings of one point.</summary>
internal sealed class ChannelNoise(int channels)
{
    /// <summary>The pairs that decide whether there is noise, and those that measure it.</summary>
    private const int PairsToDecide = 8, PairsRemembered = 32;

    /// <summary>Fewer differing pairs than this are one outlier, or a change or two.</summary>
    private const int FewestDiffering = 3;

    /// <summary>
    /// If half of the differences are this many times smaller than the usual one, the others may be a few outliers. All
    /// remembered pairs then decide, and that many of them must differ.
    /// </summary>
    private const double Uneven = 20;
    private const int FewestOfAll = 7;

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
    public bool IsVague => _pairs > 0 && !IsNoisy;

    public bool MayHaveEnded => IsNoisy && _equalInARow > 0;

    /// <summary>
    /// Whether a single reading has been far off. From then on, no best point is believed until it has been read twice.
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
            double difference = Score.AreSame(first[channel], second[channel]) ? 0 : Math.Abs(first[channel] - second[channel]);
            _differences[(channel * PairsRemembered) + (_pairs % PairsRemembered)] = Math.Min(difference, Score.LargestPlain);
            equal &= difference == 0;
        }

        _equalInARow = equal ? _equalInARow + 1 : 0;
        _pairs += equal && _pairs == 0 ? 0 : 1;
        if (IsNoisy || _pairs == PairsRemembered || (_pairs >= PairsToDecide && !IsUneven()))
        {
            Estimate();
        }
    }

    private void Estimate()
    {
        for (int channel = 0; channel < channels; channel++)
        {
            _deviations[channel] = _equalInARow < EqualPairsToEnd ? Measure(channel) : 0;
        }

        HasNoisyConstraints = _deviations.AsSpan(1).ContainsAnyExcept(0);
        IsNoisy = HasNoisyConstraints || Deviation > 0;
        HasEverDiffered |= IsNoisy;
        _pairs = IsNoisy ? _pairs : 0;
    }

    private bool IsUneven()
    {
        Span<double> sorted = stackalloc double[_pairs];
        for (int channel = 0; channel < channels; channel++)
        {
            if (Usual(channel, sorted, FewestDiffering) > Uneven * sorted[(_pairs - 1) / 2])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Sorts a channel's differences, and returns a usual one of those that are not 0, or 0 if they are too few.</summary>
    private double Usual(int channel, Span<double> sorted, int fewest)
    {
        _differences.AsSpan(channel * PairsRemembered, sorted.Length).CopyTo(sorted);
        sorted.Sort();
        int equal = sorted.Count(0.0);
        return sorted.Length - equal < fewest ? 0 : sorted[Math.Max((int)(UsualQuantile * sorted.Length), equal)];
    }

    private double Measure(int channel)
    {
        Span<double> sorted = stackalloc double[Math.Min(_pairs, PairsRemembered)];
        double usual = Usual(channel, sorted, IsNoisy || _pairs < PairsRemembered ? FewestDiffering : FewestOfAll), squares = 0;
        if (usual == 0)
        {
            return 0;
        }

        int kept = 0;
        for (; kept < sorted.Length && sorted[kept] <= OutlierFactor * usual; kept++)
        {
            squares += sorted[kept] * sorted[kept];
        }

        return Math.Sqrt(squares / (2 * kept));
    }
}
