using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Pages;

/// <summary>
/// What a live run's readings say about its gain and the cost of its probes. A row of probes is set against the mean of the two
/// readings around it, which cancels a steady drift. Its properties are data of Web/answers.js.
/// </summary>
internal sealed class TuningAccount(Goal goal)
{
    /// <summary>The readings whose mean shows the present output, and the rows of probes whose spread gives an error.</summary>
    private const int LatestReadings = 10, FewestRows = 5;

    private readonly Queue<double> _held = [];
    private double _before, _rowSum, _squares;
    private long _rowLength, _rows;

    public double? First { get; private set; }

    /// <summary>The mean of the latest <see cref="LatestCount"/> readings that were no probes.</summary>
    public double? Latest => _held.Count > 0 ? _held.Average() : null;

    public int LatestCount => _held.Count;

    public long Probes { get; private set; }

    /// <summary>The probes that gave a value and lie between two other readings.</summary>
    public long Compared { get; private set; }

    /// <summary>What those have lost in all.</summary>
    public double Cost { get; private set; }

    public double? CostError =>
        _rows < FewestRows ? null : Math.Sqrt(Math.Max(0, (_rows * _squares) - (Cost * Cost)) / (_rows - 1));

    public void Add(double value, bool isProbe)
    {
        Probes += isProbe ? 1 : 0;
        if (!double.IsFinite(value))
        {
            return;
        }

        First ??= value;
        if (isProbe)
        {
            (_rowSum, _rowLength) = (_rowSum + value, _rowLength + 1);
            return;
        }

        if (_rowLength > 0 && _held.Count > 0)
        {
            double loss = Score.Sign(goal) * ((_rowLength * (_before + value) / 2) - _rowSum);
            (Cost, _squares, _rows, Compared) = (Cost + loss, _squares + (loss * loss), _rows + 1, Compared + _rowLength);
        }

        (_before, _rowSum, _rowLength) = (value, 0, 0);
        _held.Enqueue(value);
        if (_held.Count > LatestReadings)
        {
            _held.Dequeue();
        }
    }
}
