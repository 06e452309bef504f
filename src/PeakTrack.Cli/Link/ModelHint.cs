namespace PeakTrack.Cli.Link;

/// <summary>Suggests <c>model</c>, once, when the first evaluations show that the run can afford only few.</summary>
internal sealed class ModelHint(SearchSpace space, TrackerOptions options)
{
    /// <summary>The quickest of the first few counts, as a program's start and a busy machine slow single ones.</summary>
    private const int EvaluationsTimed = 3;

    /// <summary>Beside this, the model's own time does not matter.</summary>
    private const double SlowSeconds = 0.1;

    /// <summary>With more evaluations, the default algorithm has time to settle.</summary>
    private const int SmallBudget = 1000;

    private readonly Lock _gate = new();
    private readonly int[] _timed = new int[options.Workers];
    private double _quickest = double.PositiveInfinity;
    private bool _isDecided;

    /// <summary>Takes the time of a worker's evaluation, and gives the hint if it is due.</summary>
    public string? See(int worker, TimeSpan duration)
    {
        lock (_gate)
        {
            _quickest = Math.Min(_quickest, duration.TotalSeconds);
            if (_isDecided || ++_timed[worker] < EvaluationsTimed)
            {
                return null;
            }

            _isDecided = true;
            double inTime = options.TimeLimit?.TotalSeconds * options.Workers / _quickest ?? double.PositiveInfinity;
            Model model = new();
            bool suits = _quickest >= SlowSeconds && Math.Min(options.Budget ?? long.MaxValue, inTime) <= SmallBudget
                && space.Variables.Count(variable => !variable.IsFixed) <= model.MaxVariables;
            return suits ? $"The evaluations are slow and few. --algorithm {model.Name} usually gets more out of so few." : null;
        }
    }
}
