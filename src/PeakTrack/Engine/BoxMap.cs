using System.Numerics;
using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// Translates between the user's variables and the optimizers' box, which leaves out those that are fixed or follow from an
/// equality. A point that comes out of the box always keeps the rules.
/// </summary>
internal sealed class BoxMap
{
    private readonly Variable[] _variables;
    private readonly bool[] _isFree;
    private readonly Region? _region;

    // For spaces of plain real variables: bounds and slopes, repeated so that whole vectors line up with a flat batch.
    private readonly double[]? _lows, _slopes, _highs;

    /// <summary>The box coordinate of each variable that moves in steps, and the width of one step there.</summary>
    private readonly List<(int Coordinate, double Step)> _steps;

    /// <summary>The user's value behind a box coordinate, where the way there and back would round it.</summary>
    private Dictionary<(int Variable, double Coordinate), double>? _pinned;

    public BoxMap(SearchSpace space)
    {
        _variables = [.. space.Variables];
        (_isFree, _region) = ([.. Enumerable.Range(0, space.Dimension).Select(space.IsFree)], (Region?)space.Region);
        FreeVariables = _isFree.Count(isFree => isFree);
        Rules = _region is { Shape.Walls: > 0 } && FreeVariables > 0 ? new(this, _region) : null;
        Metric = new BoxMetric(Coordinates);
        _steps = [.. Metric.Steps.Where(whole => !Metric.IsChoice(whole.Coordinate))];
        if (_region is null && _variables.All(variable => variable is { Kind: VariableKind.Real, IsFixed: false }))
        {
            int length = _variables.Length * Vector<double>.Count;
            (_lows, _slopes, _highs) = (new double[length], new double[length], new double[length]);
            for (int i = 0; i < length; i++)
            {
                Variable variable = _variables[i % _variables.Length];
                (_lows[i], _slopes[i], _highs[i]) = (variable.Low, Slope(variable), variable.High);
            }
        }
    }

    /// <summary>The kind of each coordinate of the box.</summary>
    public IReadOnlyList<Coordinate> Coordinates => FreeVariables == 0
        ? [default]
        : [.. _variables.Where((_, v) => _isFree[v]).Select(CoordinateOf)];

    public BoxMetric Metric { get; }

    public int FreeVariables { get; }

    /// <summary>Null if the whole box is allowed.</summary>
    public BoxRules? Rules { get; }

    /// <summary>
    /// The box's dimension. With all variables fixed it keeps one idle coordinate, so that optimizers need no special case.
    /// </summary>
    public int Dimension => Math.Max(1, FreeVariables);

    public static Coordinate CoordinateOf(Variable variable) => new(variable.Kind, StepOf(variable));

    /// <summary>Translates the reading of a condition, which may lie beyond the box. One that cannot be used is NaN.</summary>
    public static double OfCondition(Variable condition, double reading)
    {
        bool isUsable = double.IsFinite(reading) && condition.Kind switch
        {
            VariableKind.Choice => condition.Allows(reading),
            VariableKind.Log => reading > 0,
            _ => true,
        };
        double coordinate = isUsable ? Optimizer.BoxSize * ShareOfRange(condition, condition.Tidy(reading)) : double.NaN;
        return double.IsFinite(coordinate) ? coordinate : double.NaN;
    }

    /// <summary>Translates any number of points, stored one after another.</summary>
    public void ToUser(ReadOnlySpan<double> box, Span<double> user)
    {
        if (_pinned is null && _lows is not null && _slopes is not null && _highs is not null)
        {
            ToReals(box, user, _lows, _slopes, _highs);
            return;
        }

        for (int b = 0, u = 0; b < box.Length; b += Dimension, u += _variables.Length)
        {
            Span<double> point = user.Slice(u, _variables.Length);
            FillValues(box.Slice(b, Dimension), point);
            if (_region is not null)
            {
                double[] values = [.. point];
                (_region.TryComplete(values, _region.Low, _region.High) ?? _region.Nearest(values)).CopyTo(point);
            }
        }
    }

    /// <summary>
    /// Translates the free variables and ignores the rules. The others get their low bounds, or the given values.
    /// </summary>
    public double[] ToValues(ReadOnlySpan<double> box, double[]? others = null)
    {
        double[] user = new double[_variables.Length];
        FillValues(box, user, others);
        return user;
    }

    public double[] ToUser(ReadOnlySpan<double> box)
    {
        double[] user = new double[_variables.Length];
        ToUser(box, user);
        return user;
    }

    public void ToBox(ReadOnlySpan<double> user, Span<double> box)
    {
        box[0] = Optimizer.BoxSize / 2;
        for (int u = 0, b = 0; u < _variables.Length; u++)
        {
            if (_isFree[u] && _variables[u] is var variable)
            {
                box[b++] = Geometry.Clamp(Optimizer.BoxSize * ShareOfRange(variable, variable.Tidy(user[u])));
            }
        }
    }

    /// <summary>
    /// Translates a guess so that it always comes back exactly as given. Otherwise its second evaluation could differ from
    /// its first by rounding, and pass for a change.
    /// </summary>
    public void Pin(ReadOnlySpan<double> user, Span<double> box)
    {
        ToBox(user, box);
        for (int v = 0, b = 0; v < _variables.Length; v++)
        {
            if (_isFree[v] && box[b++] is var coordinate && ToUser(v, coordinate) != user[v])
            {
                (_pinned ??= []).TryAdd((v, coordinate), user[v]);
            }
        }
    }

    /// <summary>
    /// Whether two snapped points differ by one step in one variable, and by less than a distance in the rest, beside what
    /// the rules require for that step.
    /// </summary>
    public bool AreOneStepApart(ReadOnlySpan<double> a, ReadOnlySpan<double> b, double within)
    {
        foreach ((int j, double step) in _steps)
        {
            double gap = Math.Abs(Metric.Gap(j, a[j], b[j]));
            if (gap > step / 2 && gap < 1.5 * step && (Metric.SquaredDistance(a, b) - (gap * gap) < within * within
                || (Rules is not null && (Rules.Slides(a, b, j, within) || Rules.Slides(b, a, j, within)))))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Moves coordinates to the middle of their cells, so that equal points are at distance 0.</summary>
    public void Snap(Span<double> box)
    {
        for (int v = 0, b = 0; v < _variables.Length; v++)
        {
            Variable variable = _variables[v];
            if (_isFree[v] && variable.Count > 0)
            {
                box[b] = Optimizer.BoxSize * ShareOfRange(variable, ToUser(variable, box[b]));
            }
            else if (variable.Wraps)
            {
                box[b] = BoxMetric.Wrap(box[b]);
            }

            b += _isFree[v] ? 1 : 0;
        }
    }

    private static void ToReals(ReadOnlySpan<double> box, Span<double> user, double[] lows, double[] slopes, double[] highs)
    {
        int i = 0, tile = 0, width = Vector<double>.Count;
        for (; i <= box.Length - width; i += width)
        {
            Vector<double> low = new(lows, tile);
            Vector<double> value = low + (new Vector<double>(box[i..]) * new Vector<double>(slopes, tile));
            Vector.MinNative(Vector.MaxNative(value, low), new Vector<double>(highs, tile)).CopyTo(user[i..]);
            tile = tile + width == lows.Length ? 0 : tile + width;
        }

        for (; i < box.Length; i++, tile++)
        {
            user[i] = double.MinNative(double.MaxNative(lows[tile] + (box[i] * slopes[tile]), lows[tile]), highs[tile]);
        }
    }

    private void FillValues(ReadOnlySpan<double> box, Span<double> user, double[]? others = null)
    {
        for (int v = 0, b = 0; v < _variables.Length; v++)
        {
            user[v] = _isFree[v] ? ToUser(v, Metric.Confine(b, box[b++])) : others?[v] ?? _variables[v].Low;
        }
    }

    private double ToUser(int variable, double coordinate) =>
        _pinned is not null && _pinned.TryGetValue((variable, coordinate), out double exact)
            ? exact
            : ToUser(_variables[variable], coordinate);

    private static double ToUser(Variable variable, double coordinate)
    {
        double share = coordinate / Optimizer.BoxSize;
        double value = variable.Kind switch
        {
            _ when variable.Count is > 0 and var count => variable.ValueAt(Math.Floor(share * count)),
            VariableKind.Angle => variable.Tidy(variable.Low + (share * (variable.High - variable.Low))),
            VariableKind.Log => share == 0 ? variable.Low
                : share == 1 ? variable.High
                : Elementary.Exp(((1 - share) * Elementary.Log(variable.Low)) + (share * Elementary.Log(variable.High))),
            _ => variable.Low + (coordinate * Slope(variable)),
        };
        return Math.Clamp(value, variable.Low, variable.High);
    }

    private static double StepOf(Variable variable) => variable.Count > 0 ? Optimizer.BoxSize / variable.Count : 0;

    private static double ShareOfRange(Variable variable, double value) => variable.Kind switch
    {
        _ when variable.Count is > 0 and var count => (variable.Position(value) + 0.5) / count,
        VariableKind.Log when Elementary.Log(variable.High) - Elementary.Log(variable.Low) is > 0 and var span =>
            (Elementary.Log(value) - Elementary.Log(variable.Low)) / span,
        _ => (value - variable.Low) / (variable.High - variable.Low),
    };

    /// <summary>Rounded up where needed, so that the box's edge reaches the high bound exactly.</summary>
    private static double Slope(Variable variable)
    {
        double slope = (variable.High - variable.Low) / Optimizer.BoxSize;
        while (variable.Low + (Optimizer.BoxSize * slope) < variable.High)
        {
            slope = Math.BitIncrement(slope);
        }

        return slope;
    }
}
