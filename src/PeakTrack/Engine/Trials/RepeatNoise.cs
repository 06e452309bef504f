using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>What the answers say about the noise, whatever the algorithm: by sigmas, and by repeated points.</summary>
internal sealed class RepeatNoise
{
    private const int Remembered = 256, Compared = 15;

    /// <summary>Up to so many different values may be yes and no or a count, which come twice by chance.</summary>
    private const int FewValues = 3;

    /// <summary>The repeats that tell the size of the noise, and the equal ones that rule it out among few values.</summary>
    private const int Enough = 3, Sure = 8;

    private readonly List<Answer> _unread = [];

    /// <summary>The latest answers, by a hash of their points.</summary>
    private readonly List<long> _points = [];
    private readonly List<double> _values = [], _deviations = [];

    /// <summary>The standard deviation of a reading; 0 while nothing is known.</summary>
    public double Deviation => _deviations.Count > 0 ? Math.Sqrt(_deviations.Average(deviation => deviation * deviation)) : 0;

    /// <summary>Whether <see cref="Deviation"/> is all that will be known soon. Some algorithms repeat nothing.</summary>
    public bool IsKnown => _deviations.Count >= Enough || _values.Count == Remembered;

    /// <summary>Whether there have been repeats, and the latest all gave the same value again.</summary>
    public bool IsExact => _deviations.Count > 0 && _deviations.TrueForAll(deviation => deviation == 0)
        && (_deviations.Count >= Sure || !HasFewValues);

    /// <summary>
    /// The deviation that yes and no or a small count can have, whatever a few repeats say; 0 for other readings.
    /// </summary>
    public double Chance => _values.Count > 0 && HasFewValues && !IsExact ? (_values.Max() - _values.Min()) / 2 : 0;

    private bool HasFewValues => !_values.Distinct().Skip(FewValues).Any();

    /// <summary>Whether a value is one of the latest readings, and so no average.</summary>
    public bool WasRead(double value) => _values.Contains(value);

    public void Add(in Reading reading)
    {
        if (!reading.IsFailed)
        {
            _unread.Add(new(reading.Trial, Geometry.Hash(reading.Point), reading.Value, reading.Sigma));
        }
    }

    /// <summary>Reads what was added in the order of the trials, so that the order of the tells cannot matter.</summary>
    public void Update()
    {
        foreach (Answer answer in _unread.OrderBy(answer => answer.Trial))
        {
            int twin = _points.LastIndexOf(answer.Point);
            if (answer.Sigma > 0)
            {
                Append(_deviations, answer.Sigma, Compared);
            }
            else if (twin >= 0)
            {
                double gap = Score.AreSame(_values[twin], answer.Value) ? 0 : Math.Abs(_values[twin] - answer.Value);
                Append(_deviations, gap / Math.Sqrt(2), Compared);
            }

            Append(_points, answer.Point, Remembered);
            Append(_values, answer.Value, Remembered);
        }

        _unread.Clear();
    }

    public void Transfer(Checkpoint checkpoint)
    {
        checkpoint.Keep(_unread, answer => new(
            checkpoint.Keep(answer.Trial), checkpoint.Keep(answer.Point),
            checkpoint.Keep(answer.Value), checkpoint.Keep(answer.Sigma)));
        checkpoint.Keep(_points, checkpoint.Keep);
        checkpoint.Keep(_values, checkpoint.Keep);
        checkpoint.Keep(_deviations, checkpoint.Keep);
    }

    private static void Append<T>(List<T> latest, T item, int most)
    {
        latest.Add(item);
        latest.RemoveRange(0, Math.Max(0, latest.Count - most));
    }

    private readonly record struct Answer(long Trial, long Point, double Value, double Sigma);
}
