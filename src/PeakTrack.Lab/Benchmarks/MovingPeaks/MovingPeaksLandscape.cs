using PeakTrack.Algorithms;
using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Lab.Benchmarks;

internal sealed record MovingPeak(int Id, double[] Centre, double[] Shift, double Height, double Width)
{
    /// <summary>The axes of an elliptic peak, as rows. The longer one is, the steeper the peak falls along it.</summary>
    public double[][] Axes { get; init; } = [];
}

/// <summary>How moving peaks change: Eqs. 8 and 9 of the MPSO paper.</summary>
internal sealed class MovingPeaksLandscape : Landscape
{
    private const double FirstHeight = 50;

    /// <summary>The most by which two axes of an elliptic peak differ: enough that round steps are costly.</summary>
    private const double AxisRatio = 7;

    private static readonly Interval Box = new(0, 100), Heights = new(30, 70), Widths = new(1, 12);

    private readonly MovingPeaks _options;
    private readonly RandomSource _random;
    private readonly List<MovingPeak> _peaks = [];
    private readonly PeakField _field;
    private readonly int[] _lengths;
    private int _lastId;

    public MovingPeaksLandscape(MovingPeaks options, RandomSource random)
        : base(SearchSpace.Cube(options.Dimension, Box.Low, Box.High), options.Period, options.Environments)
    {
        (_options, _random, Noise, Drifts) = (options, random, options.Noise, options.Drift);

        // Periods and axes have streams of their own, so the peaks take the same paths with and without them.
        RandomSource jitter = random.Fork("jitter");
        _lengths = [.. Enumerable.Range(0, Environments)
            .Select(_ => Math.Max(1, (int)Math.Round(Period * (1 + jitter.Uniform(-options.Jitter, options.Jitter)))))];
        while (_peaks.Count < options.Peaks)
        {
            AddPeak(FirstHeight);
        }

        _field = new PeakField(options.Shape, options.Dimension);
        Load();
    }

    public override double OptimumValue => _field.Highest;

    public override double Evaluate(ReadOnlySpan<double> point) => _field.Evaluate(point);

    public override void Change()
    {
        // Drifting peaks have made their move already.
        if (!Drifts)
        {
            MoveAll();
        }

        Fluctuate();
        Load();
    }

    public override void Drift(double progress) => _field.Drift(progress);

    public override IReadOnlyList<Peak> GetPeaks() => _field.GetPeaks(this);

    internal override int LengthOf(int environment) => _lengths[environment];

    private void Load()
    {
        MovingPeak[] now = [.. _peaks];
        if (Drifts)
        {
            MoveAll();
        }

        _field.Load(now, Drifts ? _peaks : null);
    }

    private void MoveAll()
    {
        for (int i = 0; i < _peaks.Count; i++)
        {
            _peaks[i] = Move(_peaks[i]);
        }
    }

    private MovingPeak Move(MovingPeak peak)
    {
        // Eq. 9, scaled to length s exactly: the printed denominator does that only when λ = 0.
        double[] shift = RandomShift(), centre = new double[shift.Length];
        for (int j = 0; j < shift.Length; j++)
        {
            shift[j] = ((1 - _options.Correlation) * shift[j]) + (_options.Correlation * peak.Shift[j]);
        }

        Geometry.ScaleTo(shift, _options.Shift);
        for (int j = 0; j < shift.Length; j++)
        {
            centre[j] = Box.Reflect(peak.Centre[j] + shift[j], out bool turned);
            shift[j] = turned ? -shift[j] : shift[j];
        }

        double height = Heights.Reflect(peak.Height + (_options.HeightSeverity * _random.Normal()));
        double width = Widths.Reflect(peak.Width + (_options.WidthSeverity * _random.Normal()));
        return peak with { Centre = centre, Shift = shift, Height = height, Width = width };
    }

    private void Fluctuate()
    {
        if (_options.Fluctuation == 0)
        {
            return;
        }

        int step = _random.Index((2 * _options.Fluctuation) + 1) - _options.Fluctuation;
        int count = Math.Clamp(_peaks.Count + step, 1, 2 * _options.Peaks);
        while (_peaks.Count > count)
        {
            _peaks.RemoveAt(_random.Index(_peaks.Count));
        }

        while (_peaks.Count < count)
        {
            AddPeak(Heights.Draw(_random));
        }
    }

    private void AddPeak(double height)
    {
        double[] centre = new double[_options.Dimension];
        _random.FillUniform(centre, Box.Low, Box.High);
        _peaks.Add(new MovingPeak(++_lastId, centre, RandomShift(), height, Widths.Draw(_random))
        {
            Axes = _options.Shape == PeakShape.Elliptic ? RandomAxes(_random.Fork("axes").Fork(_lastId)) : [],
        });
    }

    private double[][] RandomAxes(RandomSource random)
    {
        double[][] axes = Matrices.Orthogonal(_options.Dimension, random.Normal);
        foreach (double[] axis in axes)
        {
            Geometry.ScaleTo(axis, Math.Pow(AxisRatio, random.Uniform(-0.5, 0.5)));
        }

        return axes;
    }

    private double[] RandomShift()
    {
        double[] shift = new double[_options.Dimension];
        _random.FillUniform(shift, -0.5, 0.5);
        Geometry.ScaleTo(shift, _options.Shift);
        return shift;
    }
}
