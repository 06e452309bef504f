using PeakTrack.Engine;
using PeakTrack.Journal;

namespace PeakTrack.Lab.Pages;

/// <summary>An optimum from its appearance until it vanishes. A step is the evaluation, the value, and then the point.</summary>
internal sealed record Life(int Id, Growing<double[]> Steps)
{
    public long? Ended { get; set; }

    public object Since(long seen) => new { Id, Ended, steps = Steps.Since(seen, step => step) };
}

/// <summary>
/// The optima's paths, in bounded memory. When it is full it keeps, of each life, the birth, the end and the last step in each
/// stretch of evaluations; of too many lives it keeps the longest.
/// </summary>
internal sealed class Trajectories(int dimension, Revision revision)
{
    private const int MostNumbers = 240_000, MostLives = 2000;

    private readonly int _mostSteps = MostNumbers / (dimension + 2);
    private readonly Dictionary<int, Life> _living = [];
    private readonly Growing<Life> _ended = new(revision);
    private long _stretch = 1;
    private int _steps, _stepsAfterThinning;

    /// <summary>The lives that were dropped.</summary>
    public long ShortLives { get; private set; }

    public bool IsThinned => _stretch > 1;

    public object Since(long seen) => new
    {
        living = _living.ToDictionary(pair => pair.Key, pair => pair.Value.Since(seen)),
        ended = _ended.Since(seen, life => life.Since(0)),
    };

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
            _living[id] = life = new Life(id, new(revision));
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
        _ended.Add(life);
        int most = Math.Min(MostLives, _mostSteps / 4);
        if (_ended.Count > most)
        {
            Life[] shortestFirst = [.. _ended.TakeAll().OrderBy(other => other.Ended - other.Steps[0][0])];
            Array.ForEach(shortestFirst[(most / 4)..], _ended.Add);
            _steps -= shortestFirst.Take(most / 4).Sum(other => other.Steps.Count);
            ShortLives += most / 4;
        }
    }

    private void Append(Growing<double[]> steps, double[] step)
    {
        if (steps is [_, .., var last] && (long)last[0] / _stretch == (long)step[0] / _stretch)
        {
            steps.ReplaceLast(step);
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
            foreach (Life life in _ended.Concat(_living.Values))
            {
                Array.ForEach(life.Steps.TakeAll(), step => Append(life.Steps, step));
                life.Steps.TrimExcess();
            }
        }

        // The ended lives have changed too, so a reader needs them again.
        Array.ForEach(_ended.TakeAll(), _ended.Add);
        _stepsAfterThinning = _steps;
    }
}
