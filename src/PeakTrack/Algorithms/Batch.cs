using System.Runtime.CompilerServices;

namespace PeakTrack.Algorithms;

/// <summary>
/// Points that can be evaluated independently, in one flat buffer that an optimizer fills, yields and uses again.
/// When the iterator resumes, every point has its value.
/// </summary>
/// <param name="dimension">The number of coordinates of each point.</param>
public sealed class Batch(int dimension)
{
    /// <summary>How many of a point's details come before its constraints.</summary>
    private const int Leading = 3;

    private double[] _points = [];
    private double[] _values = [];

    /// <summary>For each point its objective, time, sigma and constraints. Plain runs of the laboratory do without.</summary>
    private double[] _details = [];
    private long[] _trials = [];
    private double[]?[] _conditions = [];
    private int _constraints, _detailed;
    private double _firstTick;

    /// <summary>
    /// Yield this to say that the batch just evaluated revealed a change, at the latest by its last point.
    /// The iterator is dropped and <see cref="Optimizer.React"/> runs.
    /// </summary>
    public static Batch ChangeDetected { get; } = new(0);

    /// <summary>The number of points.</summary>
    public int Count { get; private set; }

    internal ReadOnlySpan<double> Coordinates => _points.AsSpan(0, Count * dimension);

    internal Span<double> Values => _values.AsSpan(0, Count);

    /// <summary>Whether any point was applied otherwise than it was proposed.</summary>
    internal bool WasDisplaced { get; private set; }

    private int Stride => Leading + _constraints;

    /// <summary>The coordinates of a point. Once it is evaluated, they are those that were really applied.</summary>
    public ReadOnlySpan<double> Point(int index) => _points.AsSpan(index * dimension, dimension);

    /// <summary>
    /// The value of a point: higher is better, and a failed evaluation is negative infinity.
    /// Infeasible points rank below all feasible ones, in the order of their violation.
    /// </summary>
    public double Value(int index) => _values[index];

    /// <summary>A point's <see cref="Value"/> as if there were no constraints.</summary>
    public double Objective(int index) => index < _detailed ? _details[index * Stride] : Value(index);

    /// <summary>
    /// Each constraint's value at a point: at most 0 where it holds, and NaN after a failure or if it was not read.
    /// </summary>
    public ReadOnlySpan<double> Constraints(int index) =>
        index < _detailed ? _details.AsSpan((index * Stride) + Leading, _constraints) : [];

    /// <summary>When a point was evaluated, on the <see cref="OptimizerContext.Clock"/>.</summary>
    public double Time(int index) => index < _detailed ? _details[(index * Stride) + 1] : _firstTick + index;

    /// <summary>Removes all points.</summary>
    public void Clear() => (Count, _detailed) = (0, 0);

    /// <summary>Adds a point, and returns its coordinates for the caller to fill before the next is added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Add() => AddMany(1);

    /// <summary>Adds a copy of a point.</summary>
    public void Add(ReadOnlySpan<double> point) => point.CopyTo(Add());

    /// <summary>The standard error that was told with a point's <see cref="Objective"/>, in its unit; 0 if none was.</summary>
    internal double Sigma(int index) => index < _detailed ? _details[(index * Stride) + 2] : 0;

    /// <summary>Adds a copy of a point whose value is known, for a batch that is kept and not yielded.</summary>
    internal void Add(ReadOnlySpan<double> point, double value)
    {
        Add(point);
        _values[Count - 1] = value;
    }

    /// <summary>
    /// The id of a point's trial, in the batches that a <see cref="SequentialOptimizer"/> is given; 0 if it was not asked for.
    /// </summary>
    internal long Trial(int index) => index < _trials.Length ? _trials[index] : 0;

    /// <summary>Adds a trial's point, and returns its coordinates for the caller to fill.</summary>
    internal Span<double> AddTrial(long trial)
    {
        Span<double> point = Add();
        Array.Resize(ref _trials, _values.Length);
        _trials[Count - 1] = trial;
        return point;
    }

    /// <summary>The <see cref="OptimizerContext.Conditions"/> under which a point was measured; NaN for one that was not read.</summary>
    internal double[] Conditions(int index) => (index < _conditions.Length ? _conditions[index] : null) ?? [];

    internal void SetConditions(int index, double[] conditions)
    {
        Array.Resize(ref _conditions, _values.Length);
        _conditions[index] = conditions;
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

    /// <summary>Gets ready for the evaluations, of which the first is at that tick unless it has a time.</summary>
    internal void AwaitValues(int constraints, double firstTick) =>
        (_constraints, _firstTick, _detailed, WasDisplaced) = (constraints, firstTick, 0, false);

    /// <summary>Keeps what a point's value leaves out. Constraints that were not read, as after a failure, are NaN.</summary>
    internal void SetDetails(int index, double objective, ReadOnlySpan<double> constraints, double time, double sigma = 0)
    {
        if (_details.Length < _values.Length * Stride)
        {
            Array.Resize(ref _details, _values.Length * Stride);
        }

        _detailed = Math.Max(_detailed, index + 1);
        Span<double> details = _details.AsSpan(index * Stride, Stride);
        (details[0], details[1], details[2]) = (objective, time, sigma);
        if (objective == Score.Failed || constraints.IsEmpty)
        {
            details[Leading..].Fill(double.NaN);
        }
        else
        {
            constraints.CopyTo(details[Leading..]);
        }
    }

    /// <summary>Gives a point's coordinates, to be overwritten by those that were really applied.</summary>
    internal Span<double> Displace(int index)
    {
        WasDisplaced = true;
        return _points.AsSpan(index * dimension, dimension);
    }

    private void Grow()
    {
        Array.Resize(ref _values, 2 * Count);
        Array.Resize(ref _points, 2 * Count * dimension);
    }
}
