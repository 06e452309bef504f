using System.Runtime.CompilerServices;

namespace PeakTrack.Algorithms;

/// <summary>
/// Points that can be evaluated independently, in one flat buffer that an optimizer fills, yields and uses again.
/// When the iterator resumes, every point has its value.
/// </summary>
/// <param name="dimension">The number of coordinates of each point.</param>
public sealed class Batch(int dimension)
{
    private double[] _points = [];
    private double[] _values = [];

    internal Batch(int dimension, int capacity)
        : this(dimension) => (_points, _values) = (new double[capacity * dimension], new double[capacity]);

    /// <summary>
    /// Yield this to say that the batch just evaluated revealed a change, at the latest by its last point.
    /// The iterator is dropped and <see cref="Optimizer.React"/> runs.
    /// </summary>
    public static Batch ChangeDetected { get; } = new(0);

    /// <summary>The number of points.</summary>
    public int Count { get; private set; }

    internal ReadOnlySpan<double> Coordinates => _points.AsSpan(0, Count * dimension);

    internal Span<double> Values => _values.AsSpan(0, Count);

    /// <summary>The coordinates of a point.</summary>
    public ReadOnlySpan<double> Point(int index) => _points.AsSpan(index * dimension, dimension);

    /// <summary>
    /// The value of a point: higher is better, and a failed evaluation is negative infinity.
    /// Infeasible points rank below all feasible ones, in the order of their violation.
    /// </summary>
    public double Value(int index) => _values[index];

    /// <summary>Removes all points.</summary>
    public void Clear() => Count = 0;

    /// <summary>Adds a point, and returns its coordinates for the caller to fill before the next is added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Add() => AddMany(1);

    /// <summary>Adds a copy of a point.</summary>
    public void Add(ReadOnlySpan<double> point) => point.CopyTo(Add());

    /// <summary>Adds a copy of a point whose value is known, for a batch that is kept and not yielded.</summary>
    internal void Add(ReadOnlySpan<double> point, double value)
    {
        Add(point);
        _values[Count - 1] = value;
    }

    /// <summary>Adds several points, and returns their coordinates, one point after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Span<double> AddMany(int count)
    {
        int first = Count;
        if ((Count += count) > _values.Length)
        {
            Grow();
        }

        return _points.AsSpan(first * dimension, count * dimension);
    }

    private void Grow()
    {
        Array.Resize(ref _values, 2 * Count);
        Array.Resize(ref _points, 2 * Count * dimension);
    }
}
