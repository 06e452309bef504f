using PeakTrack.Algorithms;
using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>A peak of GMPB in one environment. Its own coordinates are <c>Rotation · (x − Centre)</c>.</summary>
internal sealed record GmpbPeak(double[] Centre, double Height, double[] Widths, double Tau, double[] Eta, double[][] Rotation)
{
    public double Angle { get; init; }

    public int WidthExponent { get; init; } = 1;

    public double[] Weights => WidthExponent == 1 ? Widths : Array.ConvertAll(Widths, width => width * width);
}

/// <summary>How the peaks of GMPB are drawn and how they change.</summary>
internal sealed class GmpbLandscape : Landscape
{
    private const double HeightSeverity = 7, WidthSeverity = 1, AngleSeverity = Math.PI / 9;
    private static readonly Interval Heights = new(30, 70), Widths = new(1, 12), Angles = new(-Math.PI, Math.PI);

    private readonly Gmpb _options;
    private readonly RandomSource _random;
    private readonly Interval _box, _taus, _etas;
    private readonly (int, int)[] _planes;
    private readonly GmpbPeak[] _first;
    private GmpbPeak[] _peaks;
    private RuggedField _field;

    public GmpbLandscape(Gmpb options, RandomSource random)
        : base(SearchSpace.Cube(options.Dimension, -options.Box, options.Box), options.Period, options.Environments)
    {
        (_options, _random, Noise, Drifts) = (options, random, options.Noise, options.Drift);
        (_box, _taus, _etas) =
            (new(-options.Box, options.Box), new(options.TauMin, options.TauMax), new(options.EtaMin, options.EtaMax));
        _planes = [.. Enumerable.Range(0, options.Dimension).SelectMany(j => Enumerable.Range(0, j).Select(i => (i, j)))];
        _peaks = _first = [.. Enumerable.Range(0, options.Peaks).Select(_ => Draw())];
        _field = new RuggedField(_peaks);
        if (Drifts)
        {
            Change();
        }
    }

    public override double OptimumValue => _field.Tips.Highest;

    public override double Evaluate(ReadOnlySpan<double> point) => _field.Evaluate(point);

    public override void Change()
    {
        GmpbPeak[] before = _peaks;
        _peaks = [.. before.Zip(_first, Move)];

        // The reshuffled rotations have no path from one to the next, so a drifting peak keeps its first orientation.
        _field = Drifts
            ? new RuggedField([.. before.Zip(_first, (peak, first) => peak with { Rotation = first.Rotation })], _peaks)
            : new RuggedField(_peaks);
    }

    public override void Drift(double progress) => _field.Drift(progress);

    public override IReadOnlyList<Peak> GetPeaks() => _field.Tips.GetPeaks(this);

    private GmpbPeak Draw()
    {
        double[] Several(Interval range, int count) => [.. Enumerable.Range(0, count).Select(_ => range.Draw(_random))];
        int dimension = Space.Dimension;
        return new GmpbPeak(
            Several(_box, dimension), Heights.Draw(_random), Several(Widths, dimension), _taus.Draw(_random), Several(_etas, 4),
            Matrices.Orthogonal(dimension, _random.Uniform))
        {
            Angle = Angles.Draw(_random),
            WidthExponent = _options.WidthExponent,
        };
    }

    private GmpbPeak Move(GmpbPeak peak, GmpbPeak first)
    {
        double[] centre = _box.Shift(peak.Centre, _options.Shift, _random);
        double angle = Step(peak.Angle, Angles, AngleSeverity);
        double[][] rotation = Matrices.Copy(first.Rotation);
        _random.Shuffle(_planes.AsSpan());
        Matrices.Rotate(rotation, _planes, angle);
        return peak with
        {
            Centre = centre,
            Height = Step(peak.Height, Heights, HeightSeverity),
            Widths = Array.ConvertAll(peak.Widths, width => Step(width, Widths, WidthSeverity)),
            Tau = Step(peak.Tau, _taus, _options.TauSeverity),
            Eta = Array.ConvertAll(peak.Eta, eta => Step(eta, _etas, _options.EtaSeverity)),
            Rotation = rotation,
            Angle = angle,
        };
    }

    private double Step(double value, Interval range, double severity) => range.Reflect(value + (severity * _random.Normal()));
}
