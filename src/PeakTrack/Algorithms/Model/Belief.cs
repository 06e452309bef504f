namespace PeakTrack.Algorithms.Model;

/// <summary>A process for the objective and for each constraint, and the samples that they share.</summary>
internal sealed class Belief
{
    /// <summary>The most pending points that count as measured.</summary>
    public const int MostPending = 32;

    // The samples kept, and how many may come between two fits. The time for a fit grows with the cube of the former.
    // Live, more of them crowd about one top, and make the model too sure of the rest.
    private const int KeptLive = 24;
    private const int KeptSearching = 60;
    private const int KeptPerVariable = 9;
    private const int MostKept = 200;
    private const int FitEvery = 6;

    /// <summary>The latest samples are always kept, since they show how the function moves.</summary>
    private const int LatestKept = 12;

    /// <summary>Within this share of the prior deviation below the top, all samples matter alike.</summary>
    private const double NearTop = 0.1;

    private readonly List<Sample> _samples = [];
    private readonly List<double> _intervals = [];
    private readonly Axes _axes;
    private readonly Matrix _inverse;
    private readonly Mechanism _without;
    private readonly int _kept;
    private int _unfitted, _eagerFits;
    private double _latest = double.NaN;

    public Belief(Axes axes, int constraints, bool isLive, Mechanism without)
    {
        int dimension = axes.Count;
        _axes = axes;
        (_without, _kept) = (without, Math.Min((isLive ? KeptLive : KeptSearching) + (KeptPerVariable * dimension), MostKept));
        Capacity = _kept + FitEvery + MostPending;
        _inverse = new(Capacity, Capacity);
        Processes = [.. Enumerable.Range(0, 1 + constraints)
            .Select(output => new Process(output, _samples, Frame, new(dimension, without), axes, Capacity))];
    }

    public Frame Frame { get; } = new();

    public int Capacity { get; }

    public Process[] Processes { get; }

    public Process Objective => Processes[0];

    public double[] Lengths => Objective.Kernel.Lengths;

    public IReadOnlyList<Sample> Samples => _samples;

    /// <summary>The moment that forecasts are for.</summary>
    public double Now { get; set; }

    /// <summary>
    /// The tops that the paths will belong to from the next fit on, and whether each is another hill than before.
    /// </summary>
    public Func<IReadOnlyList<(double[]? Top, bool IsNew)>>? Paths { get; set; }

    /// <summary>Learns the usual interval from the time of each measurement.</summary>
    public void NoteTime(double time)
    {
        const int Remembered = 15;
        if (Math.Abs(time - _latest) is > 1e-300 and < 1e300 and var interval)
        {
            _intervals.Add(interval);
            _intervals.RemoveRange(0, Math.Max(0, _intervals.Count - Remembered));
        }

        _latest = time;
    }

    public void Add(Sample sample)
    {
        _samples.Add(sample);
        Array.ForEach(Processes, process => process.Extend());

        // A few samples are quick to fit, and each of them is news.
        const int Few = 40;
        bool outgrown = Objective.Warp.Apply(sample.Objective) > 1;
        if (++_unfitted >= FitEvery || _samples.Count < Few || _eagerFits > 0 || outgrown)
        {
            Fit();
        }
    }

    public void Remove(Predicate<Sample> match)
    {
        if (_samples.RemoveAll(match) > 0)
        {
            Rebuild();
        }
    }

    /// <summary>Starts a new epoch, or takes up whether the function is exact.</summary>
    public void Reframe(long epoch, bool isExact)
    {
        const int FitsAfterChange = 8;
        if (epoch != Frame.Epoch || isExact != Frame.IsExact)
        {
            (Frame.Epoch, Frame.IsExact, _eagerFits) = (epoch, isExact, FitsAfterChange);
            if (isExact)
            {
                _samples.ForEach(sample => sample.Doubt = 0);
            }

            Rebuild();
        }
    }

    /// <summary>One step of learning, after which the samples that matter least are dropped.</summary>
    public void Fit()
    {
        (_unfitted, _eagerFits) = (0, Math.Max(0, _eagerFits - 1));
        int n = _samples.Count;
        double[] worth = new double[n];
        foreach (Process process in Processes)
        {
            process.Invert(_inverse);
            double[] gradient = process.Gradient(_inverse);
            if (n > _kept)
            {
                AddWorth(process, worth);
            }

            if (process == Objective && !Frame.IsExact && _without != Mechanism.Outliers)
            {
                process.Doubt(_inverse);
            }

            process.Parameters.Ascend(gradient);
        }

        if (n > _kept)
        {
            Drop(worth, n - _kept);
        }

        Rebuild();
    }

    public void Transfer(Checkpoint checkpoint)
    {
        checkpoint.Keep(_samples);
        checkpoint.Keep(_intervals, checkpoint.Keep);
        (_unfitted, _eagerFits) = (checkpoint.Keep(_unfitted), checkpoint.Keep(_eagerFits));
        (_latest, Now) = (checkpoint.Keep(_latest), checkpoint.Keep(Now));
        Frame.Transfer(checkpoint);
        Array.ForEach(Processes, process => process.Transfer(checkpoint));
    }

    /// <summary>The first eligible index with the least key, or -1.</summary>
    private static int Least(int count, Func<int, bool> isEligible, Func<int, double> key)
    {
        (int least, double lowest) = (-1, 0);
        for (int i = 0; i < count; i++)
        {
            if (isEligible(i) && key(i) is var value && (least < 0 || value.CompareTo(lowest) < 0))
            {
                (least, lowest) = (i, value);
            }
        }

        return least;
    }

    private void Rebuild()
    {
        Frame.Time = Now;
        double[] intervals = _intervals.ToArray();
        Array.Sort(intervals);
        Frame.Interval = intervals.Length == 0 ? 1 : intervals[(intervals.Length - 1) / 2];
        IReadOnlyList<(double[]? Top, bool IsNew)> paths = Paths?.Invoke() ?? [];
        for (int path = 0; path < paths.Count; path++)
        {
            Frame.PathTops[path] = paths[path].Top;
            if (paths[path].IsNew)
            {
                Array.ForEach(Processes, process => process.Parameters.ClearPath(1 + path));
            }
        }

        Array.ForEach(Processes, process => process.Rebuild());
    }

    /// <summary>
    /// A sample is worth the variance that it removes now, relative to its distance from the top or from the limit.
    /// </summary>
    private void AddWorth(Process process, double[] worth)
    {
        double[] means = new double[worth.Length], rises = new double[worth.Length];
        process.Appraise(_inverse, means, rises);
        double aim = process == Objective ? means.Max() : 0;
        for (int i = 0; i < worth.Length; i++)
        {
            double gap = means[i] - aim;
            worth[i] += rises[i] / ((gap * gap) + (NearTop * NearTop * process.Variance));
        }
    }

    private void Drop(double[] worth, int count)
    {
        // Two samples that stand in for each other both seem worthless, so a dropped one spares its nearest neighbour.
        int old = worth.Length - LatestKept;
        bool[] spared = new bool[old], dropped = new bool[old];
        bool byWorth = _without != Mechanism.Relevance;
        for (; count > 0; count--)
        {
            int least = Least(old, i => !dropped[i] && !spared[i], i => byWorth ? worth[i] : i);
            if (least < 0)
            {
                break;
            }

            dropped[least] = true;
            int nearest = Least(old, i => !dropped[i], i => _axes.Distance(_samples[least].Point, _samples[i].Point, Lengths));
            spared[nearest] = byWorth;
        }

        for (int i = old - 1; i >= 0; i--)
        {
            if (dropped[i])
            {
                _samples.RemoveAt(i);
            }
        }
    }
}
