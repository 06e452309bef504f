using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// The path of a sequential run in the user's units: through the guesses, then wherever the optimizer proposes.
/// </summary>
internal sealed class Course
{
    private readonly RunState _run;
    private readonly SequentialOptimizer _optimizer;
    private readonly StepLimit? _limit;
    private readonly Batch _pending;
    private readonly double[] _box;
    private List<double[]> _guesses = [];

    public Course(RunState run, SequentialOptimizer optimizer)
    {
        (_run, _optimizer, _pending, _box) = (run, optimizer, new(run.Map.Dimension), new double[run.Map.Dimension]);
        TrackerOptions options = run.Setup.Options;
        _limit = options.MaxStep is { } percent ? new StepLimit(run.Setup.Space, percent) : null;
        Trail = run.Origin.Trail?.Copy() ?? new Trail(isWhole: _limit is not null);
        if (!options.Live)
        {
            _guesses.AddRange(run.Origin.Points.Select(start => start.Point.ToArray()));
        }
        else if (Trail.Present.Length == 0 && options.Guesses.Count > 0)
        {
            _guesses.Add(run.Setup.Space.Tidy(options.Guesses[0]));
        }
    }

    public Trail Trail { get; }

    /// <summary>Whether the machine stands so far out of bounds that no trial can keep the step limit.</summary>
    public bool IsStranded => _limit is not null && !_limit.CanLeave(Trail.Present);

    /// <summary>Chooses the next point.</summary>
    /// <param name="asked">The highest trial id handed out.</param>
    /// <param name="waiting">The trials that are out.</param>
    /// <param name="chosen">The points that will be handed out before it.</param>
    public double[] Choose(long asked, SortedDictionary<long, double[]> waiting, IReadOnlyCollection<double[]> chosen)
    {
        double[] from = chosen.LastOrDefault() ?? Trail.Present;
        if (_guesses.Count > 0)
        {
            // A far guess is approached step by step, unless a step is too short for the numbers' last digit.
            double[] towards = Limit([.. _guesses[0]], chosen);
            if (towards.SequenceEqual(_guesses[0]) || Pull([.. _guesses[0]], [from]).SequenceEqual(from))
            {
                _guesses.RemoveAt(0);
            }

            return towards;
        }

        _pending.Clear();
        foreach ((long id, double[] point) in waiting)
        {
            _run.Map.ToBox(point, _pending.AddTrial(id));
        }

        foreach (double[] point in chosen)
        {
            _run.Map.ToBox(point, _pending.AddTrial(++asked));
        }

        _optimizer.NextTrial = asked + 1;
        Show(from);
        _optimizer.Propose(_box, _pending);
        if (_box.Any(double.IsNaN))
        {
            throw new InvalidOperationException($"{_optimizer.GetType().Name}.Propose gave a coordinate that is not a number.");
        }

        return Limit(_run.Map.ToUser(_box), chosen);
    }

    /// <summary>Pulls a point within a step of the whole trail and of the points that go out before it, and returns it.</summary>
    public double[] Limit(double[] point, IEnumerable<double[]> chosen) => Pull(point, Trail.Points.Concat(chosen));

    /// <summary>Sets the optimizer's <see cref="SequentialOptimizer.Present"/>.</summary>
    public void Show(double[] point)
    {
        if (point.Length > 0)
        {
            _run.Map.ToBox([.. point.Zip(_run.Setup.Space.Variables, (x, v) => v.Nearest(x))], _box);
            _optimizer.MoveTo(_box);
        }
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteAll(_guesses, writer.WritePoint);
        Trail.Save(writer);
    }

    public void Load(BinaryReader reader)
    {
        _guesses = reader.ReadAll(reader.ReadPoint);
        Trail.Load(reader);
    }

    private double[] Pull(double[] point, IEnumerable<double[]> settings)
    {
        _limit?.Pull(point, settings);
        return point;
    }
}
