using PeakTrack.Algorithms;
using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>How the peaks of GDBG are drawn and how they change.</summary>
internal sealed class GdbgLandscape : EdolabLandscape
{
    private static readonly Interval Heights = new(30, 70);

    private readonly Gdbg _options;
    private readonly RandomSource _random;
    private readonly GdbgFunction _function;

    public GdbgLandscape(Gdbg options, RandomSource random)
        : base(options)
    {
        (_options, _random) = (options, random);
        _function = new GdbgFunction(DrawRotation(options.Dimension, random), options.Peaks);
        Bases = DrawBases();
        Begin([.. Bases.Select(_ => DrawSummit())]);
    }

    /// <summary>For each peak, an index into <see cref="GdbgFunction.Bases"/>.</summary>
    public int[] Bases { get; private set; }

    /// <summary>One angle in a few planes. As in EDOLAB, the last of three or more coordinates is in none.</summary>
    public static double[][] DrawRotation(int dimension, RandomSource random)
    {
        double angle = random.Uniform(0, 2 * Math.PI);
        int[] axes = [.. Enumerable.Range(0, dimension == 2 ? 2 : dimension - 1)];
        int planes = Math.Min(axes.Length / 2, (int)(1 + (((dimension / 2.0) - 1) * random.Uniform())));
        random.Shuffle(axes.AsSpan());
        double[][] rotation = Matrices.Identity(dimension);
        Matrices.Rotate(rotation, [.. Enumerable.Range(0, planes).Select(k => (axes[2 * k], axes[(2 * k) + 1]))], -angle);
        return rotation;
    }

    public override double Evaluate(ReadOnlySpan<double> point) => _function.Evaluate(point, Summits, Bases);

    protected override Summit[] Move(Summit[] summits)
    {
        // No path leads from one formula to another, so a drifting peak keeps its first. The draw keeps the centres' paths alike.
        int[] bases = DrawBases();
        Bases = Drifts ? Bases : bases;
        return Array.ConvertAll(summits, summit => new Summit(
            Box.Shift(summit.Centre, _options.Shift, _random),
            Heights.Reflect(summit.Height + (_options.HeightSeverity * _random.Normal()))));
    }

    private int[] DrawBases() => [.. Enumerable.Range(0, _options.Peaks).Select(_ => _random.Index(GdbgFunction.Bases.Length))];

    private Summit DrawSummit() => new([.. Space.Variables.Select(_ => Box.Draw(_random))], Heights.Draw(_random));
}
