using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>The path of a sequential run in the user's units: through the guesses, then wherever the optimizer proposes.</summary>
internal sealed class Course
{
    private readonly RunState _run;
    private readonly SequentialOptimizer _optimizer;
    private readonly StepLimit? _limit;
    private readonly List<double[]> _guesses = [];
    private readonly Batch _pending;
    private readonly double[] _box;

    public Course(RunState run, SequentialOptimizer optimizer)
    {
        (_run, _optimizer, _pending, _box) = (run, optimizer, new(run.Map.Dimension), new double[run.Map.Dimension]);
        TrackerOptions options = run.Setup.Options;
        _limit = options.MaxStep is { } percent ? new StepLimit(run.Setup.Space, percent) : null;
        Present = run.Origin.Present ?? [];
        if (!options.Live)
        {
            _guesses.AddRange(run.Origin.Points.Select(start => start.Point.ToArray()));
        }
        else if (Present.Length == 0 && options.Guesses.Count > 0)
        {
            _guesses.Add([.. options.Guesses[0]]);
        }
    }

    /// <summary>Where the machine stands, or will once it has got to the latest trial. It may be out of bounds.</summary>
    public double[] Present { get; set; }

    /// <summary>Whether the machine stands so far out of bounds that no trial can keep the step limit.</summary>
    public bool IsStranded => _limit is not null && !_limit.CanLeave(Present);

    /// <summary>Chooses a point that may follow <paramref name="from"/>.</summary>
    public double[] Choose(double[] from, IEnumerable<double[]> pending)
    {
        if (_guesses.Count > 0)
        {
            double[] towards = Limit([.. _guesses[0]], from);
            if (towards.SequenceEqual(_guesses[0]) || towards.SequenceEqual(from))
            {
                _guesses.RemoveAt(0);
            }

            return towards;
        }

        _pending.Clear();
        foreach (double[] point in pending)
        {
            _run.Map.ToBox(point, _pending.Add());
        }

        Show(from);
        _optimizer.Propose(_box, _pending);
        if (_box.Any(double.IsNaN))
        {
            throw new InvalidOperationException($"{_optimizer.GetType().Name}.Propose gave a coordinate that is not a number.");
        }

        return Limit(_run.Map.ToUser(_box), from);
    }

    /// <summary>Gives the point, pulled back if it is more than a step away.</summary>
    public double[] Limit(double[] point, double[] from)
    {
        _limit?.Pull(point, from);
        return point;
    }

    /// <summary>Sets the optimizer's <see cref="SequentialOptimizer.Present"/>.</summary>
    public void Show(double[] point)
    {
        if (point.Length > 0)
        {
            _run.Map.ToBox([.. point.Zip(_run.Setup.Space.Variables, (x, v) => Math.Clamp(x, v.Low, v.High))], _box);
            _optimizer.MoveTo(_box);
        }
    }
}
