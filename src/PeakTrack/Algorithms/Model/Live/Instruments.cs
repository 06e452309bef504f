namespace PeakTrack.Algorithms.Model;

/// <summary>What can be said of a live machine's readings without the model's help, and whether they make sense at all.</summary>
internal sealed class Instruments(Belief belief, History history, int constraints)
{
    /// <summary>So many readings in a row that fail, or that are the very same, stop the tuning.</summary>
    private const int MostFailures = 3, MostEqual = 6;

    /// <summary>Equal readings mean a frozen sensor only after this many of which no two in a row were equal.</summary>
    private const int Lively = 12;

    /// <summary>The margin inside each limit, in deviations. What each breach adds fades by a factor with each reading.</summary>
    private const double LeastMargin = 3;
    private const double MarginForEachBreach = 1.5;
    private const double BreachMemory = 0.995;

    /// <summary>A reading is a breach if it is beyond its limit by this many deviations of the noise.</summary>
    private const double BeyondNoise = 2;

    /// <summary>For each constraint, the one value that it has read wherever it held: NaN before any, and infinity after two.</summary>
    private readonly double[] _onlyValues = [.. Enumerable.Repeat(double.NaN, constraints)];
    private double _breaches, _latest = double.NaN;
    private long _equal, _unequal;

    /// <summary>The readings in a row that failed or tripped a flag.</summary>
    public int Failures { get; private set; }

    /// <summary>The readings in a row that breached a limit.</summary>
    public int Breaches { get; private set; }

    public bool IsFrozen => _equal >= MostEqual && _unequal >= Lively;

    /// <summary>See <see cref="Candidates.Judge"/>.</summary>
    public double Margin => LeastMargin + (MarginForEachBreach * _breaches);

    /// <summary>Why the readings cannot be tuned on; null if they can.</summary>
    public string? Fault =>
        Failures >= MostFailures ? $"The latest readings have all {(history.Samples[^1].Failed ? "failed" : "broken a limit")}"
        : IsFrozen ? "The reading has stopped changing"
        : null;

    /// <summary>Takes the latest sample, and says whether it is a mishap: it failed, or tripped a limit that gives no warning.</summary>
    public bool IsMishap(Sample sample, bool isTrial)
    {
        bool isMishap = sample.Failed || Trips(sample);
        if (!isTrial)
        {
            return isMishap;
        }

        Failures = isMishap ? Failures + 1 : 0;
        if (!isMishap)
        {
            bool isEqual = sample.Objective == _latest;
            _unequal = isEqual ? _unequal : _equal > 0 ? 0 : _unequal + 1;
            (_equal, _latest) = (isEqual ? _equal + 1 : 0, sample.Objective);
        }

        return isMishap;
    }

    /// <summary>Takes a trial's sample that the belief has got.</summary>
    public void CountBreach(Sample sample)
    {
        bool isBreach = belief.Processes.Skip(1)
            .Where((process, c) => process.Warp.Apply(sample.Values[1 + c]) > BeyondNoise * Math.Sqrt(process.NoiseVariance)).Any();
        _breaches = (BreachMemory * _breaches) + (isBreach && Breaches == 0 ? 1 : 0);
        Breaches = isBreach ? Breaches + 1 : 0;
    }

    public void Transfer(Checkpoint checkpoint)
    {
        checkpoint.Keep(_onlyValues);
        (_breaches, _latest) = (checkpoint.Keep(_breaches), checkpoint.Keep(_latest));
        (_equal, _unequal) = (checkpoint.Keep(_equal), checkpoint.Keep(_unequal));
        (Failures, Breaches) = (checkpoint.Keep(Failures), checkpoint.Keep(Breaches));
    }

    private bool Trips(Sample sample)
    {
        bool trips = false;
        for (int c = 0; c < constraints; c++)
        {
            (double value, GaussianProcess process) = (sample.Values[1 + c], belief.Processes[1 + c]);
            if (value <= 0)
            {
                bool isFirst = double.IsNaN(_onlyValues[c]);
                process.IsMute = isFirst ? value == 0 : value == _onlyValues[c];
                _onlyValues[c] = isFirst || process.IsMute ? value : double.PositiveInfinity;
            }

            trips |= value > 0 && process.IsMute;
        }

        return trips;
    }
}
