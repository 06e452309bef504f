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

    private readonly List<Sample> _samples = [];
    private readonly List<double> _intervals = [];
    private readonly Axes _axes;
    private readonly Matrix _inverse;
    private readonly Ablation<Mechanism> _without;
    private readonly int _kept;
    private int _unfitted, _eagerFits;
    private double _latest = double.NaN;

    public Belief(Axes axes, int constraints, bool isLive, Ablation<Mechanism> without)
    {
        (_axes, _without) = (axes, without);
        _kept = Math.Min((isLive ? KeptLive : KeptSearching) + (KeptPerVariable * axes.Count), MostKept);
        Capacity = _kept + FitEvery + MostPending;
        _inverse = new(Capacity, Capacity);
        Priors objective = new();
        objective = without.Uses(Mechanism.Additive) ? objective : objective with { Additive = Prior.Fixed(0) };
        objective = without.Uses(Mechanism.Warp) ? objective : objective with { Knee = Priors.FarKnee };

        // A constraint has no offset: far from the data it is as likely broken as not.
        Priors constraint = objective with { Offset = Prior.Fixed(0), Knee = Priors.FarKnee };
        Processes = [.. Enumerable.Range(0, 1 + constraints)
            .Select(output => new GaussianProcess(output, _samples, Frame, output == 0 ? objective : constraint, axes, Capacity))];
    }

    public Frame Frame { get; } = new();

    public int Capacity { get; }

    public GaussianProcess[] Processes { get; }

    public GaussianProcess Objective => Processes[0];

    public double[] Lengths => Objective.Kernel.Lengths;

    public IReadOnlyList<Sample> Samples => _samples;

    /// <summary>The moment that predictions are for.</summary>
    public double Now { get; set; }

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

    /// <summary>Gives the objective's expected value and its deviation, in its own unit; false while too little is known.</summary>
    public bool TryPredict(ReadOnlySpan<double> point, double time, out double mean, out double deviation)
    {
        (double warped, double variance) = Objective.Predict(point, time);
        (mean, deviation) = (Objective.Warp.Undo(warped), Objective.Warp.Slope(warped) * Math.Sqrt(variance));
        return _samples.Count > 2 && double.IsFinite(mean + deviation);
    }

    /// <param name="sample">A valid one.</param>
    /// <param name="doubt">The extra noise on its objective.</param>
    public void Add(Sample sample, double doubt = 0)
    {
        _samples.Add(sample);
        Array.ForEach(Processes, process => process.Extend(process == Objective ? doubt : 0));

        // A few samples are quick to fit, and each of them is news.
        const int Few = 40;
        bool outgrown = Objective.Warp.Apply(sample.Objective) > 1;
        if (++_unfitted >= FitEvery || _samples.Count < Few || _eagerFits > 0 || outgrown)
        {
            Fit();
        }
    }

    public void Remove(Func<Sample, bool> match)
    {
        if (_samples.Any(match))
        {
            Drop([.. _samples.Select(match)]);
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
            for (int i = 0; isExact && i < _samples.Count; i++)
            {
                Objective.Doubts[i] = 0;
            }

            Rebuild();
        }
    }

    /// <summary>One step of learning, after which the samples that matter least are dropped.</summary>
    public void Fit()
    {
        (_unfitted, _eagerFits) = (0, Math.Max(0, _eagerFits - 1));
        Memory? memory = _samples.Count > _kept ? new(_samples) : null;
        foreach (GaussianProcess process in Processes)
        {
            process.Invert(_inverse);
            process.Differentiate(_inverse);
            if (_without.Uses(Mechanism.Relevance))
            {
                memory?.AddWorth(process, _inverse, process == Objective);
            }

            if (process == Objective && !Frame.IsExact && _without.Uses(Mechanism.Outliers))
            {
                process.Doubt(_inverse);
            }

            process.Hyperparameters.Ascend();
        }

        if (memory is not null)
        {
            Drop(memory.LeastWorthy(_samples.Count - _kept, _axes, Lengths));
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

    private void Rebuild()
    {
        Frame.Time = Now;
        Frame.Interval = _intervals.Count == 0 ? 1 : _intervals.Order().ElementAt((_intervals.Count - 1) / 2);
        Array.ForEach(Processes, process => process.Rebuild());
    }

    private void Drop(bool[] dropped)
    {
        foreach (int i in Enumerable.Range(0, dropped.Length).Where(i => dropped[i]).Reverse())
        {
            _samples.RemoveAt(i);
            Array.ForEach(Processes, process => process.Doubts.RemoveAt(i));
        }
    }
}
