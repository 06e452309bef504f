namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Searches the whole length of each axis through the best optimum, and sends a scout to where the best places of all axes meet.
/// Where variables act almost independently, that passes at once over more hills than scouts could visit.
/// </summary>
internal sealed class Sweep(Setup setup, Archive archive)
{
    /// <summary>The samples on each axis. A few dozen hills along it take about so many.</summary>
    private const int SamplesPerAxis = 50;

    /// <summary>A best optimum this close to the one swept last is the same.</summary>
    private const double SamePlace = 0.1;

    /// <summary>On a coarser grid the samples would repeat each other.</summary>
    private const double CoarsestStep = Optimizer.BoxSize / SamplesPerAxis / 2;

    private readonly int[] _axes =
    [
        .. setup.Continuous,
        .. setup.Metric.Steps.Where(whole => whole.Step <= CoarsestStep && !setup.Metric.IsChoice(whole.Coordinate))
            .Select(whole => whole.Coordinate),
    ];

    private readonly Queue<(AxisSearch Line, double Place)> _asked = [];
    private double[]? _origin;
    private AxisSearch[] _lines = [];

    public int Samples => SamplesPerAxis * _axes.Length;

    /// <summary>The samples of the present sweep that have their values.</summary>
    public int Taken { get; private set; }

    /// <summary>Whether there is a best optimum that has not been swept.</summary>
    public bool IsDue => _axes.Length > 1 && archive.Best() is { IsSettled: true } best && Score.IsFeasible(best.Value)
        && (_origin is null || !setup.Metric.AreCloser(best.Point, _origin, SamePlace));

    public void Begin()
    {
        Searcher best = archive.Best()!;
        _origin = [.. best.Point];
        _lines = [.. _axes.Select(j => new AxisSearch(j, best.Point[j], best.Value))];
        _asked.Clear();
        Taken = 0;
    }

    public void Draw(Span<double> point)
    {
        AxisSearch line = _lines[(Taken + _asked.Count) % _lines.Length];
        _origin.CopyTo(point);
        _asked.Enqueue((line, point[line.Axis] = line.Split()));
    }

    /// <summary>Takes the value of the earliest sample that has none.</summary>
    public void Accept(double value)
    {
        (AxisSearch line, double place) = _asked.Dequeue();
        line.Set(place, value);
        Taken++;
    }

    /// <summary>Sends the scout, unless no axis had a better place.</summary>
    public void Conclude()
    {
        double[] start = [.. _origin!];
        double squares = 0;
        foreach (AxisSearch line in _lines)
        {
            (start[line.Axis], double width) = line.Top();
            squares += width * width;
        }

        if (!setup.Metric.AreCloser(start, _origin, SamePlace))
        {
            archive.Launch(StartRule.Sweep, start, Math.Sqrt(squares));
        }
    }
}
