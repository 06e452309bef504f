using PeakTrack.Engine;
using PeakTrack.Journal;

namespace PeakTrack.Lab.Pages;

/// <summary>An optimum from its appearance until it vanishes. A step is the evaluation, the value, and then the point.</summary>
internal sealed record Life(int Id, List<double[]> Steps)
{
    public long? Ended { get; set; }
}

/// <summary>
/// The optima's paths, in bounded memory. When it is full it keeps, of each life, the birth, the end and the last step in each
/// stretch of evaluations; of too many lives it keeps the longest.
/// </summary>
internal sealed class Trajectories(int dimension)
{
    private const int MostNumbers = 240_000, MostLives = 2000;

    private readonly int _mostSteps = MostNumbers / (dimension + 2);
    private readonly Dictionary<int, Life> _living = [];
    private readonly List<Life> _lives = [];
    private long _stretch = 1;
    private int _steps, _stepsAfterThinning, _endedLives;

    public IReadOnlyList<Life> Lives => _lives;

    /// <summary>The lives that were dropped.</summary>
    public long ShortLives { get; private set; }

    public bool IsThinned => _stretch > 1;

    public void Add(OptimumRecord record)
    {
        int id = record.Optimum.Id ?? 0;
        if (record.Kind == OptimumEventKind.Vanished)
        {
            End(id, record.Evaluations);
            return;
        }

        if (!_living.TryGetValue(id, out Life? life))
        {
            _lives.Add(_living[id] = life = new Life(id, []));
        }

        Append(life.Steps, [record.Evaluations, record.Optimum.Value, .. record.Optimum.Point]);

        // The living may need more than the room, with a birth and a latest step each.
        if (_steps > Math.Max(_mostSteps, 1.25 * _stepsAfterThinning))
        {
            Thin(record.Evaluations);
        }
    }

    private void End(int id, long evaluations)
    {
        if (!_living.Remove(id, out Life? life))
        {
            return;
        }

        life.Ended = evaluations;
        int most = Math.Min(MostLives, _mostSteps / 4);
        if (++_endedLives > most)
        {
            HashSet<Life> shortest = new(
                _lives.Where(other => other.Ended is not null).OrderBy(other => other.Ended - other.Steps[0][0]).Take(most / 4),
                ReferenceEqualityComparer.Instance);
            _lives.RemoveAll(shortest.Contains);
            _steps -= shortest.Sum(other => other.Steps.Count);
            (_endedLives, ShortLives) = (_endedLives - shortest.Count, ShortLives + shortest.Count);
        }
    }

    private void Append(List<double[]> steps, double[] step)
    {
        if (steps is [_, .., var last] && (long)last[0] / _stretch == (long)step[0] / _stretch)
        {
            steps[^1] = step;
        }
        else
        {
            steps.Add(step);
            _steps++;
        }
    }

    private void Thin(long evaluations)
    {
        while (_steps > 0.75 * _mostSteps && _stretch <= evaluations)
        {
            (_stretch, _steps) = (2 * _stretch, 0);
            foreach (Life life in _lives)
            {
                double[][] finer = [.. life.Steps];
                life.Steps.Clear();
                Array.ForEach(finer, step => Append(life.Steps, step));
                life.Steps.TrimExcess();
            }
        }

        _stepsAfterThinning = _steps;
    }
}
