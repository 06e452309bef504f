namespace PeakTrack.Algorithms.Model;

/// <summary>A process for the objective and for each constraint, and the samples that they share.</summary>
internal sealed class Belief
{
    /// <summary>The most pending points that count as measured.</summary>
    private const int MostPending = 32;

    // The samples kept, and how many may come between two fits. The time for a fit grows with the cube of the former.
    // Live, more of them crowd about one top, and make the model too sure of the rest.
    private const int KeptLive = 24;
    private const int KeptGuarded = 45;
    private const int KeptSearching = 60;
    private const int KeptPerVariable = 9;
    private const int KeptForConditions = 60;
    private const int MostKept = 200;
    private const int FitEvery = 6;

    private const int FirstSamples = 20, FirstFits = 4;

    /// <summary>A live sample this many deviations from its prediction is judged at once.</summary>
    private const double Surprising = 2.5;

    /// <summary>
    /// After so many samples without a sign of change, the function may prove still, and old evidence is worth keeping.
    /// </summary>
    private const int LongCalm = 300, GuardedCalm = 80;

    /// <summary>
    /// A process takes its hyperparameters for certain, and a top is where its errors happen to be hopeful. A deviation that is
    /// reported is this much wider, so that two of them hold the truth nine times in ten.
    /// </summary>
    private const double Humility = 1.4;

    private readonly List<Sample> _samples = [];
    private readonly Axes _axes;
    private readonly Ablation<Mechanism> _without;
    private readonly bool _isLive;
    private long _calmFor;
    private bool _isGuarded;
    private int _kept, _unfitted, _eagerFits;

    public Belief(Axes axes, OptimizerContext context, Ablation<Mechanism> without)
    {
        (_axes, _without, _isLive, Frame) = (axes, without, context.Live, new(context.Conditions));
        (_kept, Pace) = (Kept(_isLive ? KeptLive : KeptSearching), new(context.BatchWidth));
        Capacity = Math.Max(_kept, Kept(KeptGuarded)) + FitEvery + MostPending;
        Processes = new GaussianProcess[1 + context.Constraints];
        Assume(_isLive ? Priors.Live : new());
    }

    public Frame Frame { get; }

    public Pace Pace { get; }

    public int Capacity { get; }

    public GaussianProcess[] Processes { get; }

    public GaussianProcess Objective => Processes[0];

    public double[] Lengths => Objective.Kernel.Lengths;

    public IReadOnlyList<Sample> Samples => _samples;

    /// <summary>The moment that predictions are for.</summary>
    public double Now { get; set; }

    /// <summary>A live run without a start is never calm, or it would stop looking for the hills that rise elsewhere.</summary>
    private bool IsCalm => _isLive ? _isGuarded && _calmFor > GuardedCalm : _calmFor > LongCalm;

    /// <summary>Begins anew with what suits a machine that has a start to protect.</summary>
    public void Guard()
    {
        const int FitsAtOnce = 20;
        (_kept, _isGuarded) = (Kept(KeptGuarded), true);
        Assume(Priors.Guarded);
        for (int fit = Math.Min(FitsAtOnce, _samples.Count); fit > 0; fit--)
        {
            Fit();
        }
    }

    /// <summary>What a random point loses against this one, in warped values without their compression.</summary>
    public double UsualLoss(double[] point) =>
        Math.Max(Objective.Warp.Gap(Objective.Predict(point, Now).Mean, Objective.Background(Now)),
            Math.Sqrt(Objective.Variance));

    /// <summary>Answers a question under other conditions than the present ones.</summary>
    public T Under<T>(double[] conditions, Func<T> answer)
    {
        double[] present = Frame.Conditions;
        Frame.Conditions = conditions;
        T result = answer();
        Frame.Conditions = present;
        return result;
    }

    /// <summary>Makes a choice while the trials that are out count as measured, for some of the processes.</summary>
    public T Expecting<T>(Batch pending, GaussianProcess[] processes, Func<T> choose)
    {
        for (int i = Math.Max(0, pending.Count - MostPending); i < pending.Count; i++)
        {
            foreach (GaussianProcess process in processes)
            {
                process.Expect(pending.Point(i), Now);
            }
        }

        T choice = choose();
        Array.ForEach(processes, process => process.ForgetPending());
        return choice;
    }

    /// <summary>
    /// Gives the objective's expected value and its deviation, in its own unit; false while too little is known.
    /// </summary>
    public bool TryPredict(ReadOnlySpan<double> point, double time, out double mean, out double deviation,
        GaussianProcess? process = null)
    {
        process ??= Objective;
        (double warped, double variance) = process.Predict(point, time);
        mean = process.Warp.Undo(warped);

        // The warp makes the two sides differ, and the wider one counts.
        double band = 2 * Humility * Math.Sqrt(variance);
        deviation = Math.Max(mean - process.Warp.Undo(warped - band), process.Warp.Undo(warped + band) - mean) / 2;
        return _samples.Count > 2 && double.IsFinite(mean + deviation);
    }

    /// <param name="sample">A valid one.</param>
    /// <param name="anomaly">What is known about its objective.</param>
    public void Add(Sample sample, Anomaly anomaly = default)
    {
        _samples.Add(sample);
        _calmFor++;
        Array.ForEach(Processes, process => process.Extend(process == Objective ? anomaly : default));

        // A few samples are quick to fit, and each of them is news.
        const int Few = 40, ShortRun = 100, LongRun = 1000;
        bool outgrown = Objective.Warp.Apply(sample.Objective) > 1;
        bool isOdd = _isLive && Array.Exists(Processes, process =>
            process.LatestSurprise > Surprising || process.Anomalies.TakeLast(3).Any(each => each.IsOdd));
        int every = _isLive && sample.Number < LongRun ? Math.Clamp(_samples.Count / Few, 1, FitEvery) : FitEvery;
        if (++_unfitted >= every || _samples.Count < Few || sample.Number < ShortRun || _eagerFits > 0 || outgrown || isOdd)
        {
            Fit();
        }

        // The first steps grow quickly, and the model has to keep up to know when they are large enough.
        for (int fit = 1; _isGuarded && _samples.Count <= FirstSamples && fit < FirstFits; fit++)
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

    /// <inheritdoc cref="Kernel.Sharpen"/>
    public void Sharpen(double[] longest)
    {
        Objective.Kernel.Sharpen(longest);
        Rebuild();
    }

    /// <summary>Takes a sign that the function is not still.</summary>
    public void EndCalm() => _calmFor = 0;

    /// <summary>Believes a sample from the next fit on, however odd.</summary>
    public void Confirm(Sample sample)
    {
        if (_samples.FindIndex(other => other.Number == sample.Number) is >= 0 and var index)
        {
            Objective.Anomalies[index] = Objective.Anomalies[index] with { IsConfirmed = true };
        }
    }

    /// <summary>Starts a new epoch with the sample of that number.</summary>
    public void JumpAt(long number)
    {
        for (int i = 0; i < _samples.Count; i++)
        {
            _samples[i] = _samples[i].Number >= number ? _samples[i] with { Epoch = Frame.Epoch + 1 } : _samples[i];
        }

        Reframe(Frame.Epoch + 1, isExact: false);
    }

    /// <summary>Starts a new epoch, or takes up whether the function is exact.</summary>
    public void Reframe(long epoch, bool isExact)
    {
        const int FitsAfterChange = 8;
        if (epoch != Frame.Epoch || isExact != Frame.IsExact)
        {
            (Frame.Epoch, Frame.IsExact, _eagerFits, _calmFor) = (epoch, isExact, FitsAfterChange, 0);
            for (int i = 0; isExact && i < _samples.Count; i++)
            {
                Objective.Anomalies[i] = default;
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
            process.Invert();
            if ((process.IsObjective || _isLive) && !Frame.IsExact && _without.Uses(Mechanism.Outliers))
            {
                new AnomalyFinder(process, findsSteps: _isLive).Revise();
            }

            process.Differentiate();
            if (_without.Uses(Mechanism.Relevance))
            {
                memory?.AddWorth(process);
            }
        }

        if (memory is not null)
        {
            bool[] dropped = memory.LeastWorthy(_samples.Count - _kept, _axes, Lengths);
            if ((IsCalm || Frame.Conditions.Length > 0) && !Frame.IsExact && _without.Uses(Mechanism.Merging))
            {
                int[] indices = [.. Enumerable.Range(0, dropped.Length).Where(i => dropped[i])];
                Array.ForEach(Processes, process => process.Inherit(indices));
            }

            Drop(dropped);
        }

        Array.ForEach(Processes, process => process.Hyperparameters.Ascend(IsCalm));
        Rebuild();
    }

    public void Transfer(Checkpoint checkpoint)
    {
        checkpoint.Keep(_samples);
        Pace.Transfer(checkpoint);
        (_unfitted, _eagerFits) = (checkpoint.Keep(_unfitted), checkpoint.Keep(_eagerFits));
        (Now, _calmFor) = (checkpoint.Keep(Now), checkpoint.Keep(_calmFor));
        Frame.Transfer(checkpoint);
        Array.ForEach(Processes, process => process.Transfer(checkpoint));
    }

    private int Kept(int least) =>
        Math.Min(least + (KeptPerVariable * _axes.Count) + (Frame.Conditions.Length > 0 ? KeptForConditions : 0), MostKept);

    private void Assume(Priors objective)
    {
        objective = _without.Uses(Mechanism.Additive) ? objective : objective with { Additive = Prior.Fixed(0) };
        objective = _without.Uses(Mechanism.Warp) ? objective : objective with { Knee = Priors.FarKnee };

        // A constraint has no offset: far from the data it is as likely broken as not.
        Priors constraint = objective with { Offset = Prior.Fixed(0), Knee = Priors.FarKnee };
        for (int output = 0; output < Processes.Length; output++)
        {
            GaussianProcess? old = Processes[output];
            Processes[output] = new(output, _samples, Frame, output == 0 ? objective : constraint, _axes, Capacity);
            old?.Anomalies.ForEach(Processes[output].Extend);
            Processes[output].IsMute = old is { IsMute: true };
        }

        Rebuild();
    }

    private void Rebuild()
    {
        (Frame.Time, Frame.Interval) = (Now, Pace.Interval);
        Array.ForEach(Processes, process => process.Rebuild());
    }

    private void Drop(bool[] dropped)
    {
        foreach (int i in Enumerable.Range(0, dropped.Length).Where(i => dropped[i]).Reverse())
        {
            _samples.RemoveAt(i);
            Array.ForEach(Processes, process => process.Drop(i));
        }
    }
}
