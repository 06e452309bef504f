using System.Security.Cryptography;

namespace PeakTrack.Tests;

/// <summary>
/// The scenarios of <see cref="PinnedPointsTests"/>. They use only the public tracker and plain arithmetic, which is the same on
/// every processor. To alter a scenario, give it a new name.
/// </summary>
internal sealed class PinnedRun(Algorithm algorithm)
{
    private const int Workers = 4;

    private static readonly SearchSpace Square = Functions.Square;

    private static readonly SearchSpace EveryKind = new(
    [
        new Variable("x", -5, 5), Variable.Stepped("y", -5, 5, 0.25), new Variable("gain", 0.1, 10, VariableKind.Log),
        new Variable("turns", -3, 3, VariableKind.Whole), Variable.Angle("phase", -2, 2),
        Variable.Choice("core", ["air", "iron"]),
    ]);

    private readonly List<double> _points = [], _optima = [];

    /// <summary>Enough for optima to be listed in each third of the run, and for a checkpoint in the second.</summary>
    private readonly int _budget = algorithm switch
    {
        Model or Lab.GpUcb => 360,
        Auto => 600,
        _ => 4500,
    };

    private double _shift, _drift, _noise;
    private ulong _noiseState = 1;

    private TrackerOptions Options => new() { Algorithm = algorithm, Budget = _budget, Seed = 7 };

    private int Third => _budget / 3;

    public static IEnumerable<Pin> All(Algorithm algorithm)
    {
        yield return Take("plain", run => run.Plain());
        yield return Take("kinds", run => run.KindsAndFailures());
        yield return Take("batches", run => run.BatchesOutOfOrder());
        yield return Take("async", run => run.Async());
        yield return Take("notices", run => run.Notices());
        yield return Take("observations", run => run.Observations());
        yield return Take("replay", run => run.Resume(Square));
        yield return Take("new-bounds", run => run.Resume(SearchSpace.Cube(2, -3.5, 6)));
        if (algorithm.CanRunLive)
        {
            yield return Take("live", run => run.Live());
        }

        Pin Take(string scenario, Action<PinnedRun> play)
        {
            PinnedRun run = new(algorithm);
            play(run);
            return new Pin(algorithm.Name, algorithm.Revision, scenario, Digest(run._points), Digest(run._optima));
        }
    }

    /// <summary>One trial at a time, with a change that is not announced.</summary>
    private void Plain()
    {
        using Tracker tracker = new(Square, Goal.Minimize, Options);
        Drive(tracker, 2 * Third);
        _shift = 0.3;
        Drive(tracker, Third);
    }

    private void KindsAndFailures()
    {
        _noise = 0.5;
        using Tracker tracker = new(EveryKind, Goal.Maximize, Options with { Constraints = 1, Guesses = [[1, 1, 1, 1, 1, 1]] });
        while (!tracker.IsFinished)
        {
            Trial trial = Ask(tracker);
            Evaluation answer = Measure(tracker, trial.Point);
            Tell(tracker, trial, trial.Point[0] < -4 ? Evaluation.Failed : answer with { Value = -answer.Value });
        }
    }

    private void BatchesOutOfOrder()
    {
        using Tracker tracker = new(Square, Goal.Minimize, Options with { BatchWidth = Workers });
        while (!tracker.IsFinished)
        {
            _shift = tracker.Evaluations < 2 * Third ? 0 : 0.3;
            foreach (Trial trial in AskUpTo(tracker, int.MaxValue).Reverse())
            {
                Tell(tracker, trial);
            }
        }
    }

    private void Async()
    {
        using Tracker tracker = new(Square, Goal.Minimize, Options with { Async = true, BatchWidth = Workers });
        List<Trial> waiting = [];
        Overlap(tracker, waiting, 2 * Third);
        _shift = 0.3;
        tracker.NotifyChange();
        Overlap(tracker, waiting, Third);
    }

    /// <summary>One change is announced while trials are out, and one with an answer.</summary>
    private void Notices()
    {
        using Tracker tracker = new(Square, Goal.Minimize, Options with { Informed = true, BatchWidth = Workers });
        List<Trial> waiting = [];
        Overlap(tracker, waiting, Third);
        waiting.AddRange(AskUpTo(tracker, 1));
        _shift = 0.3;
        tracker.NotifyChange();
        Overlap(tracker, waiting, Third);
        waiting.AddRange(AskUpTo(tracker, 1));
        _shift = -0.2;
        Tell(tracker, waiting[0], Measure(tracker, waiting[0].Point) with { Changed = true });
        waiting.RemoveAt(0);
        Overlap(tracker, waiting, Third - 1);
    }

    /// <summary>Imported rows, and observations beside the run, of which some are out of bounds.</summary>
    private void Observations()
    {
        Observation Seen()
        {
            double[] point = [11 * Noise(), 11 * Noise()];
            return new Observation(point, Value(point));
        }

        Observation[] rows = [.. Enumerable.Range(0, 20).Select(_ => Seen())];
        using Tracker tracker = new(Square, Goal.Minimize, Options with { Data = rows });
        while (!tracker.IsFinished)
        {
            Drive(tracker, _budget / 12);
            tracker.Observe(Seen());
        }
    }

    /// <summary>Stops twice with trials out, so that the second resume also replays a handover.</summary>
    private void Resume(SearchSpace laterSpace)
    {
        using TempFolder folder = new();
        foreach (SearchSpace space in new[] { Square, laterSpace, laterSpace })
        {
            TrackerOptions options = Options with { BatchWidth = Workers, Journal = folder.PathOf("run.journal") };
            using Tracker tracker = new(space, Goal.Minimize, options);
            NoteResult(tracker);
            Overlap(tracker, [], Third);
            Assert.Equal(space == Square ? 0 : 1, tracker.GetResult().Restarts);
        }
    }

    /// <summary>A noisy machine that drifts, is read at irregular times, applies settings coarsely and is resumed once.</summary>
    private void Live()
    {
        (_noise, _drift) = (0.5, 0.002);
        using TempFolder folder = new();
        double time = 0;
        foreach (int count in new[] { 2 * Third, Third })
        {
            using Tracker tracker = new(Square, Goal.Minimize, Options with
            {
                Live = true,
                MaxStep = 5,
                Constraints = 1,
                Guesses = [[1, 0]],
                Journal = folder.PathOf("run.journal"),
            });
            Assert.Equal(0, tracker.GetResult().Restarts);
            for (int i = 0; i < count; i++)
            {
                Trial trial = Ask(tracker);
                double[] applied = [.. trial.Point.Select(x => Math.Round(x * 256) / 256)];
                time += 1 + Noise();
                Tell(tracker, trial, Measure(tracker, applied) with { Time = time, AppliedPoint = applied });
            }
        }
    }

    private void Drive(Tracker tracker, int count)
    {
        for (int i = 0; i < count; i++)
        {
            Tell(tracker, Ask(tracker));
        }
    }

    /// <summary>Keeps as many workers busy as the tracker allows, and they finish in any order.</summary>
    private void Overlap(Tracker tracker, List<Trial> waiting, int count)
    {
        for (int i = 0; i < count; i++)
        {
            waiting.AddRange(waiting.Count < Workers ? AskUpTo(tracker, Workers - waiting.Count) : []);
            Trial done = waiting[(int)((Noise() + 0.5) * waiting.Count)];
            waiting.Remove(done);
            Tell(tracker, done);
        }
    }

    private Trial Ask(Tracker tracker) => Note(tracker.Ask());

    private Trial[] AskUpTo(Tracker tracker, int most) => [.. tracker.AskBatch(most).Select(Note)];

    private Trial Note(Trial trial)
    {
        _points.AddRange([trial.Id, .. trial.Point]);
        return trial;
    }

    private void Tell(Tracker tracker, Trial trial, Evaluation? answer = null)
    {
        tracker.Tell(trial, answer ?? Measure(tracker, trial.Point));
        _shift += _drift;
        if (tracker.Evaluations % (_budget / 12) == 0)
        {
            NoteResult(tracker);
        }
    }

    private void NoteResult(Tracker tracker)
    {
        TrackerResult result = tracker.GetResult();
        _optima.AddRange([result.Evaluations, result.Changes, result.Optima.Count]);
        foreach (Optimum optimum in result.Optima.Append(result.Best).OfType<Optimum>())
        {
            _optima.AddRange([optimum.Id ?? 0, optimum.Value, optimum.Uncertainty ?? -1, .. optimum.Point]);
        }
    }

    private Evaluation Measure(Tracker tracker, double[] point) => new(Value(point) + (_noise * Noise()))
    {
        Constraints = tracker.Options.Constraints == 0 ? [] : new[] { point[0] + point[1] - 4.5 + (0.1 * _noise * Noise()) },
    };

    /// <summary>Himmelblau's function, shifted, with a bowl in any further variables.</summary>
    private double Value(double[] point)
    {
        double x = point[0] - _shift, y = point[1];
        double a = (x * x) + y - 11, b = x + (y * y) - 7;
        return (a * a) + (b * b) + point.Skip(2).Sum(other => (other - 1) * (other - 1));
    }

    /// <summary>Uniform from -0.5 to 0.5. It is Knuth's linear generator, as the product's own is under test.</summary>
    private double Noise()
    {
        _noiseState = unchecked((_noiseState * 6364136223846793005) + 1442695040888963407);
        return ((_noiseState >> 11) / (double)(1UL << 53)) - 0.5;
    }

    private static string Digest(List<double> numbers) =>
        Convert.ToHexStringLower(SHA256.HashData([.. numbers.SelectMany(BitConverter.GetBytes)]))[..8];
}
