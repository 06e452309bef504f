using PeakTrack.Engine;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

/// <summary>The engine hands a run from one optimizer to another by itself, without a journal.</summary>
public class EngineHandoverTests
{
    [Theory]
    [InlineData("adaptive", 3000, "mpso")]
    [InlineData("adaptive", 3000, "model")]
    [InlineData("model", 150, "adaptive")]
    public void The_optima_stay_listed_under_their_ids(string first, int evaluations, string second)
    {
        RunEngine engine = Start(Options(first, evaluations + 100));
        Run(engine, evaluations);
        engine.Stop(StopReason.Time);
        TrackerResult before = engine.GetResult();
        engine.Events.Clear();

        engine.HandOver(Options(second, 1).Algorithm);

        Assert.NotEmpty(before.Optima);
        Assert.Equal(before.Optima.Select(o => o.Id).Order(), engine.GetResult().Optima.Select(o => o.Id).Order());
        while (!engine.IsFinished)
        {
            Run(engine, 1);
            Assert.All(before.Optima, old =>
                Assert.Contains(engine.GetResult().Optima, now => now.Id == old.Id && now.DistanceTo([.. old.Point]) < 0.5));
        }

        Assert.DoesNotContain(engine.Events, news => news is OptimumEvent { Kind: OptimumEventKind.Vanished });
        Assert.Equal((second, evaluations + 100), (engine.GetResult().Algorithm, engine.Evaluations));
    }

    [Fact]
    public void The_next_optimizer_gets_the_latest_readings_in_their_order()
    {
        RunEngine engine = Start(Options("mpso", 1000));
        engine.ReadingsKept = 30;
        List<double> values = [.. Run(engine, 100).Select(x => -Himmelblau(x)), -7];
        engine.Observe(new Reading(0, [1, 1], 7), imported: false, outdated: false);
        Leaper next = new();

        engine.HandOver(next);
        engine.Ask();

        Assert.Equal(values[^30..], next.Heard);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Trials_that_are_out_can_be_told_and_reach_the_next_optimizer(bool isSequential)
    {
        RunEngine engine = Start(Options("mpso", 1000));
        Reading[] late = [.. Enumerable.Range(1, 3).Select(id => new Reading(id, [.. engine.Ask()!.Point], id))];
        (Leaper leaper, NextRelease batches) = (new(), new(new Mpso()));

        engine.HandOver(isSequential ? leaper : batches);
        Array.ForEach(late, engine.Tell);

        Assert.Equal((4, 3), (engine.Ask()!.Id, engine.Evaluations));
        Assert.Equal(3, isSequential ? leaper.Heard.Count : batches.Heard[^1]);
        Assert.Equal(1, engine.GetResult() is { BestMeasured: { } measured } ? measured.Value : engine.GetResult().Best!.Value);
    }

    [Fact]
    public void The_step_limit_holds_across_every_handover()
    {
        RunEngine engine = Start(new() { Algorithm = new Leaper(), Live = true, MaxStep = 2, Guesses = [[4, 4]] });
        List<double[]> points = [];
        for (int leg = 0; leg < 10; leg++)
        {
            points.AddRange(Run(engine, 7));
            engine.HandOver(new Leaper());
        }

        Assert.InRange(points.Zip(points.Skip(1), (a, b) => Math.Max(Math.Abs(a[0] - b[0]), Math.Abs(a[1] - b[1]))).Max(), 0.1, 0.2);
    }

    [Fact]
    public void A_checkpoint_holds_all_that_a_later_handover_needs()
    {
        RunEngine straight = Start(new() { Algorithm = new Leaper(), MaxStep = 30 });
        straight.ReadingsKept = 20;
        Run(straight, 50);
        RunEngine loaded = RunEngine.TryLoad(straight.Setup, straight.TrySave()!)!;

        straight.HandOver(new Leaper());
        loaded.HandOver(new Leaper());

        Assert.Equal(Run(straight, 50), Run(loaded, 50));
        RunTests.AssertSame(straight.GetResult(), loaded.GetResult());
    }

    private static RunEngine Start(TrackerOptions options) =>
        new(new RunSetup(Square, Goal.Minimize, options, Seed: 1)) { ReadingsKept = 1000 };

    private static List<double[]> Run(RunEngine engine, int evaluations)
    {
        List<double[]> points = [];
        while (points.Count < evaluations)
        {
            engine.Advance(x =>
            {
                points.Add([.. x]);
                return Himmelblau(x);
            }, most: 1);
        }

        return points;
    }
}
