namespace PeakTrack.Algorithms.Model;

/// <summary>The latest measurements as they came, failures included.</summary>
internal sealed class History(Axes axes) : IHazards
{
    public const int Kept = 256;

    private readonly List<Sample> _samples = [];
    private readonly Matrix _points = new(axes.Count, Kept), _squares = new(1, Kept);

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Sample> Samples => _samples;

    /// <summary>The number of measurements in the whole run.</summary>
    public long Count { get; private set; }

    public int Failures { get; private set; }

    bool IHazards.IsEmpty => Failures == 0;

    public void Add(Sample sample)
    {
        if (_samples.Count == Kept)
        {
            Failures -= _samples[0].Failed ? 1 : 0;
            _samples.RemoveAt(0);
        }

        _samples.Add(sample);
        _points.SetColumn((int)(Count++ % Kept), sample.Point);
        Failures += sample.Failed ? 1 : 0;
    }

    /// <summary>The latest earlier measurement of the same point in the same epoch.</summary>
    public Sample? Twin(Sample sample) =>
        _samples.FindLast(
            other => other.Number < sample.Number && other.Epoch == sample.Epoch && !other.Failed && other.IsAt(sample.Point));

    /// <summary>Moves samples to another epoch.</summary>
    public void Relabel(Predicate<Sample> match, long epoch)
    {
        for (int i = 0; i < _samples.Count; i++)
        {
            _samples[i] = match(_samples[i]) ? _samples[i] with { Epoch = epoch } : _samples[i];
        }
    }

    /// <summary>
    /// Whether the nearest measurement failed. Keeping away from such points bisects the edge of a region of failures.
    /// </summary>
    public bool Bars(ReadOnlySpan<double> point)
    {
        if (Failures == 0)
        {
            return false;
        }

        for (int v = 0; v < Matrix.VectorsFor(_samples.Count); v++)
        {
            Lanes square = default;
            for (int j = 0; j < point.Length; j++)
            {
                Lanes gap = axes.Chord(j, point[j], _points.Vector(j, v));
                square += gap * gap;
            }

            _squares.Vector(0, v) = square;
        }

        ReadOnlySpan<double> squares = _squares.Row(0)[.._samples.Count];
        int nearest = 0;
        for (int i = 1; i < squares.Length; i++)
        {
            nearest = squares[i] < squares[nearest] ? i : nearest;
        }

        return _samples[(int)((nearest - (_samples[0].Number % Kept) + Kept) % Kept)].Failed;
    }

    public void Transfer(Checkpoint checkpoint)
    {
        checkpoint.Keep(_samples);
        (Count, Failures) = (checkpoint.Keep(Count), checkpoint.Keep(Failures));
        _samples.ForEach(sample => _points.SetColumn((int)(sample.Number % Kept), sample.Point));
    }
}
