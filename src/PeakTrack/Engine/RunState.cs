using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>What every run has, however its trials are dealt: its units, its clock, its counts and its findings.</summary>
internal sealed class RunState
{
    public RunState(RunSetup setup, Origin origin)
    {
        (Setup, Origin, Budget, Map) = (setup, origin, setup.Options.Budget ?? long.MaxValue, new BoxMap(setup.Space));
        (Clock.Evaluations, Failures, Observations) = (origin.Evaluations, origin.Failures, origin.Observations);
        Findings = new Findings(setup, origin, Map, Clock);
    }

    public RunSetup Setup { get; }

    public Origin Origin { get; }

    public long Budget { get; }

    public BoxMap Map { get; }

    public RunClock Clock { get; } = new();

    public Findings Findings { get; }

    public long Failures { get; private set; }

    public long Observations { get; set; }

    public bool IsFinished => Clock.Evaluations >= Budget;

    public void Count(double score)
    {
        Clock.Evaluations++;
        Failures += score == Score.Failed ? 1 : 0;
    }

    /// <summary>A random stream of its own for each purpose, and for each optimizer that takes over.</summary>
    public RandomSource RandomFor(string purpose)
    {
        RandomSource random = new RandomSource(Setup.Seed).Fork(purpose);
        return Origin.Restarts == 0 ? random : random.Fork(Origin.Restarts);
    }

    public Optimizer CreateOptimizer() =>
        Setup.Options.Algorithm.CreateOptimizer(new OptimizerContext(Map.Dimension, RandomFor("optimizer"))
        {
            Informed = Setup.Options.Informed,
            BatchWidth = Setup.Options.BatchWidth,
            Constraints = Setup.Options.Constraints,
            Live = Setup.Options.Live,
            MaxStep = Setup.Options.MaxStep,
            Coordinates = Map.Coordinates,
            Clock = Clock,
        });

    /// <summary>Counts a trial's answer, and gives what it says about the point that was applied.</summary>
    public Measurement Measure(long trialId, ReadOnlySpan<double> asked, in Evaluation evaluation)
    {
        double score = Score.Of(Setup.Goal, evaluation), time = Clock.Stamp(trialId, evaluation.Time);
        Count(score);
        double[]? point = evaluation.AppliedPoint.IsEmpty ? asked.ToArray() : Setup.Space.Admit(evaluation.AppliedPoint.Span);

        // A value from outside the bounds says nothing about any point within them.
        score = point is null ? Score.Failed : score;
        return new(point ?? asked.ToArray(), evaluation.Value, score, evaluation.Constraints.ToArray(), time, trialId);
    }

    public Measurement Measure(Observation observation, double time) => new(
        Setup.Space.Tidy(observation.Point), observation.Value, Score.Of(Setup.Goal, observation.ToEvaluation()),
        observation.Constraints.ToArray(), time);

    /// <summary>An empty batch for <see cref="Append"/>.</summary>
    public Batch NewMeasurements()
    {
        Batch batch = new(Map.Dimension);
        batch.AwaitValues(Setup.Options.Constraints, firstTick: 0);
        return batch;
    }

    public void Append(Batch batch, Measurement measured)
    {
        Map.ToBox(measured.Point, batch.AddTrial(measured.Trial));
        batch.Values[^1] = measured.Score;
        double objective = Score.Objective(Setup.Goal, measured.Value, measured.Score);
        batch.SetDetails(batch.Count - 1, objective, measured.Constraints, measured.Time);
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(Failures);
        writer.Write(Observations);
        Clock.Save(writer);
        Findings.Save(writer);
    }

    public void Load(BinaryReader reader)
    {
        (Failures, Observations) = (reader.ReadInt64(), reader.ReadInt64());
        Clock.Load(reader);
        Findings.Load(reader);
    }
}
