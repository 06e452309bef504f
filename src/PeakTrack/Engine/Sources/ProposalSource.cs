using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// Adapts one optimizer to the engine: points come out, readings go in, and it has the optima surveyed when the optimizer is
/// between steps. Only this class and its two kinds know what kind of optimizer a run has.
/// </summary>
internal abstract class ProposalSource(RunState run)
{
    private readonly OptimaReport _report = new(run.Map.Dimension);
    private long _nextSurvey;

    /// <summary>How many points it can propose before it needs an answer, whatever the budget.</summary>
    public abstract long Available { get; }

    /// <summary>Whether a round has been told, and nothing of the next has gone out.</summary>
    public abstract bool IsBetweenRounds { get; }

    /// <summary>Whether a point depends on the moment at which it is asked for.</summary>
    public virtual bool ChoosesWhenAsked => false;

    /// <summary>Whether its state can ever be saved. One that lives in iterators cannot.</summary>
    public virtual bool HasCheckpoints => false;

    /// <summary>Whether its state can be saved now.</summary>
    public virtual bool CanSave => false;

    /// <inheritdoc cref="SequentialOptimizer.HoldReason"/>
    public virtual string? HoldReason => null;

    /// <summary>Whether there are readings that the optimizer has not got yet.</summary>
    public bool IsBehind => Unread.Count > 0;

    /// <inheritdoc cref="Optimizer.IsStill"/>
    public bool IsStill => Optimizer.IsStill;

    /// <inheritdoc cref="Optimizer.Noise"/>
    public double Noise => Optimizer.Noise;

    protected RunState Run { get; } = run;

    protected abstract Optimizer Optimizer { get; }

    /// <summary>The rules, if the optimizer gets them as further constraints.</summary>
    protected virtual BoxRules? RulesAsConstraints => null;

    /// <summary>How many constraints the optimizer gets.</summary>
    protected int Constraints => Run.Setup.Options.Constraints + (RulesAsConstraints?.Walls ?? 0);

    /// <summary>Before that, the optimizer has no whole state to report.</summary>
    protected abstract bool HasStarted { get; }

    /// <summary>The readings that the optimizer has not got yet, in its own units.</summary>
    protected Batch Unread { get; set; } = new(run.Map.Dimension);

    /// <summary>Starts a fresh optimizer of the run's algorithm, which tries these points first.</summary>
    public static ProposalSource Start(RunState run, IReadOnlyList<Optimum> starts) => run.CreateOptimizer() switch
    {
        SequentialOptimizer sequential => new SequentialSource(run, sequential, starts),
        Optimizer optimizer when run.Gate.IsOpen => new BatchSource(run, optimizer, starts),
        _ => throw new InputException(
            $"{Text.Quote(run.Setup.Options.Algorithm.Name)} yields batches, and cannot keep a step limit."),
    };

    /// <summary>Opens the next trial in the book. One must be <see cref="Available"/>.</summary>
    /// <param name="paused">Whether the caller wants no experiment.</param>
    public abstract OpenTrial Propose(bool paused);

    /// <summary>Gives a trial that is offered again another point, if its own no longer suits.</summary>
    public virtual void Reconsider(OpenTrial trial, bool paused)
    {
    }

    /// <summary>What is known of the time of a trial that the book has just closed. A replay must find the same.</summary>
    public virtual Wait WaitOf(OpenTrial trial) =>
        new(trial.AskedAt, Math.Max(Run.Setup.Options.BatchWidth, Run.Trials.Pending + 1));

    /// <summary>Takes the answer to a trial that the book has just closed. <c>stamp</c> is its time as it was told.</summary>
    public abstract void Tell(in Reading reading, double? stamp, bool isOvertaken);

    /// <summary>Takes a reading that the optimizer did not ask for.</summary>
    public abstract void Observe(in Reading reading);

    /// <summary>Takes the caller's word that the function has just changed.</summary>
    public abstract void Notice();

    /// <summary>The best of all readings, with those that the optimizer has not got yet. It alters nothing.</summary>
    public abstract BestPoint ReadBest();

    /// <summary>Learns that the caller has told a later time.</summary>
    public virtual void SeeTime()
    {
    }

    /// <summary>Evaluates up to that many points on the spot, if it has a quicker way than ask and tell.</summary>
    public virtual bool TryAdvance(Func<ReadOnlySpan<double>, double> objective, long most) => false;

    /// <summary>What the optimizer expects at a point in the user's units, if it has a model.</summary>
    public virtual Optimum? Predict(double[] point) => null;

    /// <summary>The same with the constraints and the evidence, also before the first trial.</summary>
    public virtual Forecast? Forecast(double[] point) => null;

    /// <summary>Answers a question for other conditions than those of the latest measurement. They are in the box.</summary>
    public virtual T Under<T>(double[] conditions, Func<T> answer) => answer();

    /// <summary>Has the optimizer read what waits for the first trial, and its optima surveyed.</summary>
    public virtual void CatchUp()
    {
    }

    public virtual void Transfer(Checkpoint checkpoint) => _nextSurvey = checkpoint.Keep(_nextSurvey);

    /// <summary>What the optimizer has found. It is valid until the next call.</summary>
    public OptimaReport Report()
    {
        if (HasStarted)
        {
            _report.Refill(Optimizer);
        }

        return _report;
    }

    /// <summary>Brings the list of optima up to date, and leaves the schedule of surveys as it is.</summary>
    public void SurveyOutOfTurn() => Run.Optima.Survey(Report(), Run.Clock.Evaluations, Run.Changes);

    protected void SurveyIfDue()
    {
        if (Run.Clock.Evaluations >= _nextSurvey || Optimizer.WantsSurvey)
        {
            Survey();
        }
    }

    protected void Survey()
    {
        Optimizer.WantsSurvey = false;
        SurveyOutOfTurn();

        // Often at first, for short runs; later rarely enough that comparing all pairs of optima costs little.
        (long evaluations, long optima) = (Run.Clock.Evaluations, Run.Optima.Count);
        _nextSurvey = evaluations + Math.Min(evaluations / 20, 1000 + (optima * optima));
    }

    protected virtual void SeeChange(bool announced)
    {
        Survey();
        Run.CountChange(announced);
    }

    protected void AddUnread(in Reading reading)
    {
        if (Unread.Count == 0)
        {
            Unread.AwaitValues(Constraints, firstTick: 0);
        }

        Run.Map.ToBox(reading.Point, Unread.AddTrial(reading.Trial));
        Unread.Values[^1] = Describe(Unread, Unread.Count - 1, reading);
        if (Run.Conditions.Exist)
        {
            Unread.SetConditions(Unread.Count - 1, Run.Conditions.ToBox(reading.Context, reading.Time.GetValueOrDefault()));
        }
    }

    /// <summary>Writes into a batch what a reading says beside its score, and returns the score.</summary>
    protected double Describe(Batch batch, int index, in Reading reading)
    {
        double score = reading.ScoreFor(Run.Setup.Goal), objective = Score.Objective(Run.Setup.Goal, reading.Value, score);
        ReadOnlySpan<double> constraints = reading.Constraints.Span;
        if (RulesAsConstraints is { } rules)
        {
            constraints = (double[])[.. constraints, .. rules.AsConstraints(batch.Point(index))];
        }

        batch.SetDetails(index, objective, constraints, reading.Time.GetValueOrDefault(), reading.Sigma);
        return score;
    }
}
