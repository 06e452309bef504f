using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>
/// A matrix of CEC 2022 whose rows turn about the origin at each change, all by one angle in random disjoint planes.
/// </summary>
internal sealed class RotatingMatrix(double[][] first, ChangeRules rules)
{
    private static readonly Interval AnyAngle = new(-Math.PI, Math.PI), RecurrentAngle = new(0, Math.PI / 6);

    private readonly double[][] _first = first;
    private readonly (int, int)[]?[] _planesInCycle = new (int, int)[ChangeRules.Cycle][];
    private double _angle;

    /// <summary>A turn replaces the rows, so those of earlier environments stay as they were.</summary>
    public double[][] Rows { get; private set; } = first;

    public void Turn()
    {
        (int, int)[] planes = rules.IsRecurrent ? _planesInCycle[rules.Time % ChangeRules.Cycle] ??= DrawPlanes() : DrawPlanes();
        _angle = rules.Next(rules.Mode == ChangeMode.Chaotic ? _angle : 0, rules.IsRecurrent ? RecurrentAngle : AnyAngle, 1);
        Rows = Matrices.Copy(rules.IsRecurrent ? _first : Rows);
        Matrices.Rotate(Rows, planes, -_angle);
    }

    private (int, int)[] DrawPlanes()
    {
        int[] axes = [.. Enumerable.Range(0, _first[0].Length)];
        rules.Random.Shuffle(axes.AsSpan());
        return [.. Enumerable.Range(0, axes.Length / 2).Select(i => (axes[2 * i], axes[(2 * i) + 1]))];
    }
}
