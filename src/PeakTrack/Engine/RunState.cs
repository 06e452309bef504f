using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>How far a run has come, for an engine that goes on without having seen it.</summary>
/// <remarks><c>LastId</c> is the highest id that an optimum has had.</remarks>
internal sealed record RunCounts(
    long Evaluations, long Failures, long Observations, long Changes, int Handovers, int LastId, MachinePosition Machine);

/// <summary>The parts of a run that the engine shares with the source of its proposals.</summary>
internal sealed class RunState
{
    public RunState(RunSetup setup, RunCounts? earlier, Inheritance inheritance)
    {
        earlier ??= new(0, 0, 0, 0, 0, 0, new MachinePosition(keepsAll: setup.Options.HasStepLimit));
        (Setup, Budget, Map) = (setup, setup.Options.Budget ?? long.MaxValue, new BoxMap(setup.Space));
        (Clock.Evaluations, Observations) = (earlier.Evaluations, earlier.Observations);
        (Changes, Handovers, Machine) = (earlier.Changes, earlier.Handovers, earlier.Machine.Copy());
        Trials = new TrialBook(setup.Space.Dimension, Clock) { Asked = earlier.Evaluations, Failures = earlier.Failures };
        Gate = new ProposalGate(setup, Machine);
        (Optima, Best) = Inherit(inheritance, earlier.LastId);
    }

    public RunSetup Setup { get; private set; }

    public long Budget { get; }

    public BoxMap Map { get; }

    public RunClock Clock { get; } = new();

    public TrialBook Trials { get; }

    public MachinePosition Machine { get; }

    public ProposalGate Gate { get; }

    public OptimaList Optima { get; private set; }

    public BestSoFar Best { get; private set; }

    /// <summary>What has happened and has not been taken yet.</summary>
    public Queue<RunEvent> Events { get; } = [];

    public long Observations { get; set; }

    public long Changes { get; private set; }

    /// <summary>The number of optimizers before the present one.</summary>
    public int Handovers { get; private set; }

    public bool IsFinished => Clock.Evaluations >= Budget;

    /// <summary>A random stream of its own for each purpose, and for each optimizer that takes over.</summary>
    public RandomSource RandomFor(string purpose)
    {
        RandomSource random = new RandomSource(Setup.Seed).Fork(purpose);
        return Handovers == 0 ? random : random.Fork(Handovers);
    }

    public Optimizer CreateOptimizer() =>
        Setup.Options.Algorithm.CreateOptimizer(new OptimizerContext(Map.Dimension, RandomFor("optimizer"))
        {
            Informed = Setup.Options.Informed,
            BatchWidth = Setup.Options.BatchWidth,
            Constraints = Setup.Options.Constraints,
            Live = Setup.Options.Live,
            MaxStep = Setup.Options.MaxSteps.Values.Select(percent => (double?)percent).Append(Setup.Options.MaxStep).Min(),
            MaxSteps = Gate.MaxSteps,
            MaxLoss = Setup.Options.MaxLoss,
            Coordinates = Map.Coordinates,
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
        Best.Consider(reading);
        Optima.Inherited.Weigh(reading, Setup.Goal, Clock.Evaluations);
    }

    public void CountChange(bool announced)
    {
        Best.Outdate();
        Optima.Inherited.DoubtAll(Clock.Evaluations);
        Events.Enqueue(new ChangeEvent(Clock.Evaluations, ++Changes, announced));
    }

    /// <summary>Keeps the trials, the counts and the machine's position, and of what was found only the inheritance.</summary>
    public void HandOver(Algorithm next, Inheritance inheritance)
    {
        Setup = Setup with { Options = Setup.Options with { Algorithm = next } };
        Handovers++;
        (Optima, Best) = Inherit(inheritance, Optima.LastId);
    }

    public void Transfer(Checkpoint checkpoint)
    {
        (Observations, Changes) = (checkpoint.Keep(Observations), checkpoint.Keep(Changes));
        Handovers = checkpoint.Keep(Handovers);
        Clock.Transfer(checkpoint);
        Trials.Transfer(checkpoint);
        Machine.Transfer(checkpoint);
        Optima.Transfer(checkpoint);
        Best.Transfer(checkpoint);
    }

    private (OptimaList, BestSoFar) Inherit(Inheritance inheritance, int lastId)
    {
        OptimaList optima = new(Map, Score.Sign(Setup.Goal), Events);
        optima.Inherit(inheritance, lastId, Changes);
        BestSoFar best = new(Setup.Space, Setup.Goal);
        if (inheritance.Best is { } point)
        {
            best.ConsiderUnasked(new Reading(0, Setup.Space.Tidy(point.Point), point.Value));
        }

        return (optima, best);
    }
}
