namespace PeakTrack.Algorithms.Model;

/// <summary>
/// What all runs of <see cref="PeakTrack.Model"/> share: the way of a measurement to the belief, and on to the hills.
/// </summary>
internal abstract class ModelOptimizer : SequentialOptimizer
{
    /// <summary>A pause of this many usual intervals is long.</summary>
    protected const int LongPause = 30;

    /// <summary>
    /// Hills are followed through a change of the conditions in steps of this many lengths, but in no more than so many.
    /// </summary>
    private const double ConditionStep = 0.15;
    private const int MostConditionSteps = 6;

    private readonly Proposals _proposals = new();
    private readonly Ablation<Mechanism> _without;
    private readonly Axes _conditionAxes;
    private readonly ConditionReadings _conditions;

    protected ModelOptimizer(Ablation<Mechanism> without, OptimizerContext context, IHazards? hazards)
    {
        (Context, Axes) = (context, new(context.Coordinates, context.Rules));
        (_without, _conditionAxes) = (without, new(context.Conditions));
        _conditions = new(_conditionAxes);
        (History, Belief) = (new(Axes), new(Axes, context, without));
        (Hills, Filling) = (new(Axes, Belief, hazards ?? History, context), new(Axes, History, context.Random));
    }

    protected OptimizerContext Context { get; }

    protected Axes Axes { get; }

    protected Belief Belief { get; }

    protected History History { get; }

    protected Hills Hills { get; }

    protected SpaceFilling Filling { get; }

    /// <summary>Whether one of the present conditions has just gone missing, or reads what it never has.</summary>
    protected bool AreConditionsUnfamiliar => _conditions.AreUnfamiliar(Conditions);

    public static ModelOptimizer Create(Ablation<Mechanism> without, OptimizerContext context) =>
        context.Live ? new LiveOptimizer(without, context) : new SearchOptimizer(without, context);

    public override void Propose(Span<double> point, Batch pending)
    {
        Advance(Context.Clock.Now);
        if (GoTo(_conditions.Clean(Conditions), isQuestion: false))
        {
            Adapt(isQuestion: false);
        }

        (double[] chosen, Purpose purpose) = Choose(Present.ToArray(), pending);
        _proposals.Add(NextTrial, chosen, purpose);
        IsProbe = purpose != Purpose.Hold;
        chosen.CopyTo(point);
    }

    public override void TakeObservations(Batch observations)
    {
        // Of a long table, only the latest rows and the best earlier ones could stay in the model anyway.
        const int LatestRows = 1000, BestRows = 200;
        int early = Math.Max(0, observations.Count - LatestRows);
        IEnumerable<int> best = Enumerable.Range(0, early).OrderByDescending(observations.Value).Take(BestRows).Order();
        foreach (int row in best.Concat(Enumerable.Range(early, observations.Count - early)))
        {
            Sample sample = SampleOf(observations, row);
            Belief.Pace.Add(sample.Time);
            Advance(Context.Clock.Now);
            GoTo(sample.Conditions, isQuestion: false);
            Take(sample, isTrial: observations.Trial(row) > 0);
        }
    }

    public override void Report(OptimaReport report)
    {
        if (AskedConditions().SequenceEqual(Belief.Frame.Conditions))
        {
            List(report);
            return;
        }

        // Tops under other conditions are found by moving there, which must not alter this run.
        using MemoryStream state = new();
        Save(new(state));
        state.Position = 0;
        ModelOptimizer twin = Create(_without, Context with { Random = new(0) });
        twin.Load(new(state));
        twin.GoTo(AskedConditions(), isQuestion: true);
        twin.Adapt(isQuestion: true);
        twin.Conditions = Conditions;
        twin.List(report);
    }

    public override bool TryPredict(ReadOnlySpan<double> point, out double mean, out double deviation) =>
        TryPredict(Belief.Objective, [.. point], out mean, out deviation);

    internal override bool TryPredictConstraint(ReadOnlySpan<double> point, int index, out double mean, out double deviation) =>
        TryPredict(Belief.Processes[1 + index], [.. point], out mean, out deviation);

    internal override bool HasEvidenceAt(ReadOnlySpan<double> point)
    {
        double[] conditions = AskedConditions(), lengths = Belief.Objective.Kernel.ConditionLengths;
        double[] near = [.. lengths.Select(length => Math.Clamp(length / 10, 10, 1e3))];
        return Belief.Samples.Any(sample => _conditionAxes.Distance(sample.Conditions, conditions, near) < 1)
            && !_conditions.AreUnfamiliar(conditions) && TryPredict(point, out _, out _);
    }

    public override void Save(BinaryWriter writer) => Transfer(new(writer));

    public override void Load(BinaryReader reader) => Transfer(new(reader));

    protected abstract (double[] Point, Purpose Purpose) Choose(double[] present, Batch pending);

    protected abstract void Take(Sample sample, bool isTrial);

    /// <summary>Reports the optima and the best point under the conditions that the belief has.</summary>
    protected abstract void List(OptimaReport report);

    /// <summary>Takes up a change of the conditions, before a proposal or for a question.</summary>
    protected virtual void Adapt(bool isQuestion)
    {
    }

    protected virtual void Transfer(Checkpoint checkpoint)
    {
        checkpoint.Keep(Context.Random.Save, Context.Random.Load);
        Belief.Transfer(checkpoint);
        History.Transfer(checkpoint);
        Hills.Transfer(checkpoint);
        _proposals.Transfer(checkpoint);
        _conditions.Transfer(checkpoint);
    }

    /// <summary>Moves the model's present on.</summary>
    protected virtual void Advance(double now)
    {
        double pause = now - Belief.Now;
        Belief.Now = now;
        if (pause > LongPause * Belief.Frame.Interval && Hills.All.Count > 0 && Belief.Samples.Count > 0)
        {
            Belief.Fit();
            Hills.Update(Belief.Samples[^1], lists: false);
        }
    }

    protected void UpdateHills(Sample latest, bool lists)
    {
        int listed = Hills.Listed;
        Hills.Update(latest, lists);
        if (listed != Hills.Listed)
        {
            OptimaChanged();
        }
    }

    /// <summary>A question may be about any conditions, however far out.</summary>
    private double[] AskedConditions() =>
        [.. _conditions.Clean(Conditions)
            .Select((clean, j) => j < Conditions.Length && Math.Abs(Conditions[j]) < 1e4 ? Conditions[j] : clean)];

    private bool TryPredict(GaussianProcess process, double[] point, out double mean, out double deviation)
    {
        (bool knows, mean, deviation) = Belief.Under(AskedConditions(), () =>
            (Belief.TryPredict(point, Context.Clock.Now, out double value, out double spread, process), value, spread));
        return knows;
    }

    /// <summary>Takes the belief to other conditions and the hills along, and says whether they were others.</summary>
    private bool GoTo(double[] conditions, bool isQuestion)
    {
        double[] from = Belief.Frame.Conditions, way = _conditionAxes.Way(from, conditions);
        double distance = _conditionAxes.Distance(from, conditions, Belief.Objective.Kernel.ConditionLengths);
        int steps =
            Hills.All.Count == 0 ? 0 : (int)Math.Min((distance / ConditionStep) + (isQuestion ? 2 : 0.5), MostConditionSteps);
        for (int left = steps - 1; left >= 0; left--)
        {
            Belief.Frame.Conditions = [.. conditions.Zip(way, (to, gap) => to - (gap * left / steps))];
            Hills.FollowAll();
        }

        Belief.Frame.Conditions = conditions;
        if (steps > 0)
        {
            Hills.FollowAll();
            Hills.Arrive(tests: isQuestion);
        }

        return !from.SequenceEqual(conditions);
    }

    private Sample SampleOf(Batch observations, int row)
    {
        double[] values = new double[1 + Context.Constraints];
        values[0] = observations.Objective(row);
        ReadOnlySpan<double> constraints = observations.Constraints(row);
        for (int c = 0; c < Math.Min(constraints.Length, Context.Constraints); c++)
        {
            values[1 + c] = Math.Clamp(constraints[c], -Score.LargestPlain, Score.LargestPlain);
        }

        (double[] asked, Purpose purpose, double[] point) =
            _proposals.Close(observations.Trial(row), Axes.Snap(observations.Point(row)));
        return new(point, values, observations.Time(row), History.Count, Belief.Frame.Epoch)
        {
            Asked = asked,
            Purpose = purpose,
            Sigma = observations.Sigma(row),
            Conditions = _conditions.Take(observations.Conditions(row)),
        };
    }
}
