using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>How far a run has come, for an engine that goes on without having seen it.</summary>
/// <remarks><c>LastId</c> is the highest id that an optimum has had.</remarks>
internal sealed record RunCounts(
    long Evaluations, long Failures, long Observations, long Changes, int Handovers, int LastId, MachinePosition Machine)
{
    public Breaches Breaches { get; init; }

    public bool IsHolding { get; init; }
}

/// <summary>The parts of a run that the engine shares with the source of its proposals.</summary>
internal sealed class RunState
{
    private bool _isHolding;

    /// <summary>The handovers that <see cref="Choice"/> has called for. They are no restarts.</summary>
    private int _switches;

    public RunState(RunSetup setup, RunCounts? earlier, Inheritance inheritance)
    {
        earlier ??= new(0, 0, 0, 0, 0, 0, new MachinePosition());
        (Setup, Budget, Map) = (setup, setup.Options.Budget ?? long.MaxValue, new BoxMap(setup.Space));
        (Clock.Evaluations, Observations) = (earlier.Evaluations, earlier.Observations);
        (Changes, Handovers, Machine) = (earlier.Changes, earlier.Handovers, earlier.Machine.AfterRestart());
        (Breaches, _isHolding) = (earlier.Breaches, earlier.IsHolding);
        Conditions = new RunConditions(setup.Options, Clock);
        Measured = new MeasuredBest(Map, Conditions, setup.Goal, setup.Options.Live);
        Trials = new TrialBook(setup.Space.Dimension, Clock) { Asked = earlier.Evaluations, Failures = earlier.Failures };
        Gate = new ProposalGate(setup, Machine);
        (Optima, Best) = Inherit(inheritance, earlier.LastId);
        Choice = ChoiceFor(setup);
    }

    public RunSetup Setup { get; private set; }

    /// <summary>Null unless the algorithm is <see cref="Auto"/>.</summary>
    public AutoChoice? Choice { get; private set; }

    /// <summary>The run's algorithm, or the one that <see cref="Auto"/> has chosen for now.</summary>
    public Algorithm AlgorithmAtWork => Choice?.Algorithm ?? Setup.Options.Algorithm;

    public long Budget { get; }

    public BoxMap Map { get; }

    public RunClock Clock { get; } = new();

    public TrialBook Trials { get; }

    public MachinePosition Machine { get; }

    public RunConditions Conditions { get; }

    public ProposalGate Gate { get; }

    public OptimaList Optima { get; private set; }

    public BestSoFar Best { get; private set; }

    public MeasuredBest Measured { get; }

    public Breaches Breaches { get; set; }

    /// <summary>
    /// Whether only the optimizer may name the best point, as a lucky reading of a live machine is not safe to apply.
    /// </summary>
    public bool NeedsEstimate { get; private set; }

    /// <summary>The earlier optimizer's estimate, which stands until the new one has its own or anything is told.</summary>
    public Optimum? InheritedEstimate { get; private set; }

    /// <summary>What has happened and has not been taken yet.</summary>
    public Queue<RunEvent> Events { get; } = [];

    public long Observations { get; set; }

    public long Changes { get; private set; }

    /// <summary>The number of restarts, each with a fresh optimizer.</summary>
    public int Handovers { get; private set; }

    public bool IsFinished => Clock.Evaluations >= Budget;

    /// <summary>A random stream of its own for each purpose, and for each optimizer that takes over.</summary>
    public RandomSource RandomFor(string purpose)
    {
        RandomSource random = new RandomSource(Setup.Seed).Fork(purpose);
        random = Handovers == 0 ? random : random.Fork(Handovers);
        return _switches == 0 ? random : random.Fork("switch").Fork(_switches);
    }

    /// <param name="walls">How many of the rules' walls it gets as constraints.</param>
    public Optimizer CreateOptimizer(int walls = 0) =>
        AlgorithmAtWork.CreateOptimizer(new OptimizerContext(Map.Dimension, RandomFor("optimizer"))
        {
            Informed = Setup.Options.Informed,
            BatchWidth = Setup.Options.BatchWidth,
            Constraints = Setup.Options.Constraints + walls,
            Rules = Map.Rules,
            Live = Setup.Options.Live,
            MaxStep = Setup.Options.MaxSteps.Values.Select(percent => (double?)percent).Append(Setup.Options.MaxStep).Min(),
            MaxSteps = Gate.MaxSteps,
            MaxLoss = Setup.Options.MaxLoss,
            Coordinates = Map.Coordinates,
            Conditions = [.. Conditions.All.Select(BoxMap.CoordinateOf)],
            Clock = Clock,
        });

    /// <summary>Takes in a round that has ended.</summary>
    public void Consider(Round round)
    {
        Best.Consider(round);
        Optima.Inherited.Weigh(round, Clock.Evaluations);
    }

    /// <summary>Takes in a single evaluation.</summary>
    public void Consider(in Reading reading)
    {
        InheritedEstimate = null;
        Best.Consider(reading);
        Optima.Inherited.Weigh(reading, Setup.Goal, Clock.Evaluations);
    }

    public void CountChange(bool announced)
    {
        InheritedEstimate = null;
        Best.Outdate();
        Measured.Clear();
        Optima.Inherited.DoubtAll(Clock.Evaluations);
        Events.Enqueue(new ChangeEvent(Clock.Evaluations, ++Changes, announced));
    }

    public void Alert(AlertKind kind, string? message)
    {
        if (message is not null)
        {
            Events.Enqueue(new AlertEvent(Clock.Evaluations, kind, message));
        }
    }

    /// <summary>Takes the optimizer's reason to hold the machine, or null if it has none.</summary>
    public void SeeHold(string? reason)
    {
        if (_isHolding != reason is not null)
        {
            _isHolding = !_isHolding;
            Alert(_isHolding ? AlertKind.Holding : AlertKind.Tuning, reason ?? "The run tunes the machine again.");
        }
    }

    /// <summary>Learns that a live run's optimizer has named a best point.</summary>
    public void SeeEstimate() => (NeedsEstimate, InheritedEstimate) = (true, null);

    /// <summary>Keeps the trials, the counts and the machine's position, and of what was found only the inheritance.</summary>
    public void HandOver(Algorithm next, Inheritance inheritance)
    {
        Setup = Setup with { Options = Setup.Options with { Algorithm = next } };
        (Choice, Handovers) = (ChoiceFor(Setup), Handovers + 1);
        NeedsEstimate = Setup.Options.CanPause;
        InheritedEstimate = NeedsEstimate && inheritance.Best is { } best ? best with { Id = null } : null;
        (Optima, Best) = Inherit(inheritance, Optima.LastId);
    }

    /// <summary>The same for the other algorithm that <see cref="Choice"/> has chosen.</summary>
    public void Switch(Inheritance inheritance)
    {
        _switches++;
        (Optima, Best) = Inherit(inheritance, Optima.LastId);
    }

    public void Transfer(Checkpoint checkpoint)
    {
        _switches = checkpoint.Keep(_switches);
        Choice?.Transfer(checkpoint);
        (Observations, Changes) = (checkpoint.Keep(Observations), checkpoint.Keep(Changes));
        (Handovers, _isHolding, NeedsEstimate) =
            (checkpoint.Keep(Handovers), checkpoint.Keep(_isHolding), checkpoint.Keep(NeedsEstimate));
        Breaches = new(checkpoint.Keep(Breaches.Count), checkpoint.Keep(Breaches.Worst));
        Measured.Transfer(checkpoint);
        Conditions.Transfer(checkpoint);
        Clock.Transfer(checkpoint);
        Trials.Transfer(checkpoint);
        Machine.Transfer(checkpoint);
        Optima.Transfer(checkpoint);
        Best.Transfer(checkpoint);
    }

    private AutoChoice? ChoiceFor(RunSetup setup) =>
        setup.Options.Algorithm is Auto auto ? new(auto, setup, Clock.Evaluations) : null;

    private (OptimaList, BestSoFar) Inherit(Inheritance inheritance, int lastId)
    {
        OptimaList optima = new(Map, Score.Sign(Setup.Goal), Events);
        optima.Inherit(inheritance, lastId, Changes);
        BestSoFar best = new(Setup.Space, Setup.Goal);
        if (inheritance.Best is { IsPredicted: false } point)
        {
            best.ConsiderUnasked(new Reading(0, Setup.Space.Tidy(point.Point), point.Value));
        }

        return (optima, best);
    }
}
