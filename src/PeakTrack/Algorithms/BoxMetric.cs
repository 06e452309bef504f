using System.Runtime.CompilerServices;

namespace PeakTrack.Algorithms;

/// <summary>
/// Distances and edges in the optimizers' box. An angle's two ends are joined, and any two names of a choice are the box's whole
/// length apart. Without such coordinates, all is as in <see cref="Geometry"/>, to the bit.
/// </summary>
internal sealed class BoxMetric
{
    private const double Size = Geometry.BoxSize;

    private readonly Coordinate[] _coordinates;

    public BoxMetric(IReadOnlyList<Coordinate> coordinates)
    {
        _coordinates = [.. coordinates];
        Angles = [.. Enumerable.Range(0, coordinates.Count).Where(IsAngle)];
        Choices = [.. Enumerable.Range(0, coordinates.Count).Where(IsChoice)];
        Steps = [.. coordinates.Select((coordinate, j) => (j, coordinate.Step)).Where(whole => whole.Step > 0)];
        IsPlain = Angles.Length + Choices.Length == 0;
    }

    public int[] Angles { get; }

    public int[] Choices { get; }

    /// <summary>The coordinates that have cells, and the width of one.</summary>
    public (int Coordinate, double Step)[] Steps { get; }

    public bool IsPlain { get; }

    /// <summary>The same angle, from 0 to below the box's size.</summary>
    public static double Wrap(double coordinate)
    {
        double turned = coordinate - (Size * Math.Floor(coordinate / Size));
        return turned is >= 0 and < Size ? turned : 0;
    }

    public bool IsAngle(int j) => _coordinates[j].Kind == VariableKind.Angle;

    public bool IsChoice(int j) => _coordinates[j].Kind == VariableKind.Choice;

    /// <summary>The coordinate within the box: an angle goes round, and any other stops at the edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Confine(int j, double coordinate) => !IsPlain && IsAngle(j) ? Wrap(coordinate) : Geometry.Clamp(coordinate);

    /// <summary>The way from one coordinate to another: for an angle the short one, and for a choice none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gap(int j, double from, double to) => IsPlain ? to - from : _coordinates[j].Kind switch
    {
        VariableKind.Angle => to - from - (Size * Math.Round((to - from) / Size)),
        VariableKind.Choice => 0,
        _ => to - from,
    };

    /// <summary>Where a local move ends. It keeps the name of a choice, since no other is nearer than the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Move(int j, double from, double by) => !IsPlain && IsChoice(j) ? from : Confine(j, from + by);

    /// <summary>How far a local move can go down and up.</summary>
    public (double Down, double Up) Room(int j, double from) => IsAngle(j) ? (-Size / 2, Size / 2) : (-from, Size - from);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SquaredDistance(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        IsPlain ? Geometry.SquaredDistance(a, b) : SumOfSquares(a, b);

    public double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => Math.Sqrt(SquaredDistance(a, b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AreCloser(ReadOnlySpan<double> a, ReadOnlySpan<double> b, double distance) =>
        SquaredDistance(a, b) < distance * distance;

    /// <summary>Whether two points agree in every choice. No way leads from one to the other if they do not.</summary>
    public bool HaveSameNames(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        foreach (int j in Choices)
        {
            if (NameAt(j, a[j]) != NameAt(j, b[j]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The index of the name that a choice's coordinate stands for.</summary>
    private int NameAt(int j, double coordinate) =>
        (int)(Math.Clamp(coordinate, 0, Size - (_coordinates[j].Step / 2)) / _coordinates[j].Step);

    private double SumOfSquares(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int j = 0; j < a.Length; j++)
        {
            double gap = Gap(j, a[j], b[j]);
            if (IsChoice(j))
            {
                gap = NameAt(j, a[j]) == NameAt(j, b[j]) ? 0 : Size;
            }

            sum += gap * gap;
        }

        return sum;
    }
}
