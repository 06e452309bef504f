namespace PeakTrack.Engine;

/// <summary>
/// The geometry of some rules, as if every variable were real. Each equality is solved for one variable, which then depends on
/// the others. What is left are walls in the free variables: the inequalities, and the bounds of the dependent ones.
/// </summary>
internal sealed class Polytope
{
    /// <summary>A rule holds to this share of the size of its terms, so that 0.1 + 0.2 is at most 0.3.</summary>
    private const double Rounding = 1e-13;

    /// <summary>
    /// Where a point aims, in roundings beyond a wall: first just inside, so that it also passes a check that allows for none;
    /// and then, if there is no room for that, just outside.
    /// </summary>
    private const double Inside = -0.05, Outside = 0.25;

    /// <summary>A long move ends with the rounding of its length, which the next one removes.</summary>
    private const int Passes = 4;

    private readonly IReadOnlyList<Variable> _variables;
    private readonly IReadOnlyList<Rule> _rules;
    private readonly List<Rule> _inequalities;
    private readonly List<(int Variable, Rule Equality)> _dependents = [];

    /// <summary>The variables that the rules name and leave free, and each one's range.</summary>
    private readonly int[] _free;
    private readonly double[] _ranges;

    /// <summary>For each wall, the direction out of it in shares of those ranges, and the length that it had.</summary>
    private readonly double[] _normals, _lengths;
    private readonly double[] _identity;

    public Polytope(IReadOnlyList<Variable> variables, IReadOnlyList<Rule> rules)
    {
        (_variables, _rules, _inequalities) = (variables, rules, [.. rules.Where(rule => !rule.IsEquality)]);
        Named = [.. Enumerable.Range(0, variables.Count).Where(v => !variables[v].IsFixed && rules.Any(r => r.Factors[v] != 0))];
        foreach (Rule equality in rules.Where(rule => rule.IsEquality))
        {
            Eliminate(_dependents.Aggregate(equality, (rule, earlier) => rule.Without(earlier.Variable, earlier.Equality)));
        }

        _free = [.. Named.Where(v => !Determines(v))];
        _ranges = [.. _free.Select(v => variables[v].High - variables[v].Low)];
        Rule[] walls = [.. _inequalities, .. _dependents.SelectMany(d => new[] { d.Equality.Times(-1), d.Equality })];
        double[][] normals = [.. walls.Select(wall => _free.Select((v, j) => wall.Factors[v] * _ranges[j]).ToArray())];
        _lengths = [.. normals.Select(normal => normal.Sum(Math.Abs))];
        _normals = [.. normals.SelectMany((normal, w) => normal.Select(part => part == 0 ? 0 : part / _lengths[w]))];
        _identity = [.. Enumerable.Range(0, _free.Length * _free.Length).Select(i => i % (_free.Length + 1) == 0 ? 1.0 : 0)];
    }

    /// <summary>The variables that the rules name, without the fixed ones.</summary>
    public int[] Named { get; }

    public int Walls => _lengths.Length;

    public bool Determines(int variable) => _dependents.Exists(dependent => dependent.Variable == variable);

    public bool Holds(ReadOnlySpan<double> point)
    {
        for (int r = 0; r < _rules.Count; r++)
        {
            if (!Holds(_rules[r], point))
            {
                return false;
            }
        }

        return true;
    }

    public bool Holds(Rule rule, ReadOnlySpan<double> point)
    {
        double miss = rule.Miss(point), size = rule.Size(point);

        // A dependent value is rounded as the terms are that it comes from, however small it is itself.
        for (int d = 0; miss > 0 && d < _dependents.Count; d++)
        {
            size += Math.Abs(rule.Factors[_dependents[d].Variable]) * _dependents[d].Equality.Size(point);
        }

        return miss <= Rounding * size;
    }

    /// <summary>Gives the dependent variables their values, which may be out of bounds.</summary>
    public void Complete(Span<double> point)
    {
        foreach ((int v, Rule equality) in _dependents)
        {
            point[v] = 0;
            point[v] = 0 - equality.Excess(point);

            // 1 - 0.3 - 0.7 is no trace of an ingredient, but none.
            double rounding = Outside * Rounding * equality.Size(point);
            point[v] = Math.Abs(point[v] - _variables[v].Low) <= rounding ? _variables[v].Low : point[v];
        }
    }

    /// <summary>How far a complete point is beyond a wall, in shares of the ranges.</summary>
    public double Beyond(int wall, ReadOnlySpan<double> point, double[] low, double[] high, double aim = 0)
    {
        if (_lengths[wall] == 0)
        {
            return -1;
        }

        if (wall < _inequalities.Count)
        {
            Rule rule = _inequalities[wall];
            return (rule.Excess(point) - (aim * Rounding * rule.Size(point))) / _lengths[wall];
        }

        (int dependent, int side) = Math.DivRem(wall - _inequalities.Count, 2);
        (int v, Rule equality) = _dependents[dependent];
        double slack = aim > 0 ? aim * Rounding * equality.Size(point) : 0;
        return ((side == 0 ? point[v] - high[v] : low[v] - point[v]) - slack) / _lengths[wall];
    }

    /// <summary>The distance that <see cref="Project"/> minimizes.</summary>
    public double SquaredDistance(double[] a, double[] b) =>
        _free.Select((v, j) => (a[v] - b[v]) / _ranges[j]).Sum(share => share * share);

    /// <summary>
    /// The nearest point that keeps the rules, with the named variables within these bounds; null if there is none.
    /// </summary>
    public double[]? Project(double[] target, double[] low, double[] high)
    {
        double[] point = [.. target];
        for (int pass = 0; pass < Passes; pass++)
        {
            Complete(point);
            if (_free.Length > 0 && !TryMove(point, low, high, Inside) && !TryMove(point, low, high, Outside))
            {
                return null;
            }

            Complete(point);
            _dependents.ForEach(d => point[d.Variable] = Math.Clamp(point[d.Variable], low[d.Variable], high[d.Variable]));
            if (Holds(point))
            {
                return point;
            }
        }

        return null;
    }

    private bool TryMove(double[] point, double[] low, double[] high, double aim)
    {
        QuadraticProgram program = new(_free.Length, Walls);
        _normals.CopyTo(program.Rows, 0);
        for (int wall = 0; wall < Walls; wall++)
        {
            program.Limits[wall] = -Beyond(wall, point, low, high, aim);
        }

        foreach ((int j, int v) in _free.Index())
        {
            (program.Low[j], program.High[j]) = ((low[v] - point[v]) / _ranges[j], (high[v] - point[v]) / _ranges[j]);
        }

        if (!program.Solve(_identity, new double[_free.Length]))
        {
            return false;
        }

        foreach ((int j, int v) in _free.Index())
        {
            (bool isHigh, bool isLow) = (program.Multipliers[Walls + j] > 0, program.Multipliers[Walls + _free.Length + j] > 0);
            point[v] = isLow ? low[v] : isHigh ? high[v] : Math.Clamp(point[v] + (program.Step[j] * _ranges[j]), low[v], high[v]);
        }

        return true;
    }

    /// <summary>
    /// The best dependent is real, and has the most room to make up for the others. Among those with steps, the finest one
    /// lands on a step most often.
    /// </summary>
    private void Eliminate(Rule equality)
    {
        (int Rank, double Weight) Fitness(int v)
        {
            Variable variable = _variables[v];
            double room = Math.Abs(equality.Factors[v]) * (variable.High - variable.Low);
            return variable.Count > 0
                ? (variable.Kind == VariableKind.Level ? 0 : 1, -room / (variable.Count - 1))
                : (variable.Kind == VariableKind.Log ? 2 : 3, room);
        }

        // Without a variable it repeats the earlier ones, or contradicts them, which Holds finds out.
        if (Named.Where(v => equality.Factors[v] != 0).OrderBy(Fitness).LastOrDefault(-1) is not (>= 0 and var pivot))
        {
            return;
        }

        Rule solved = equality.Times(1 / equality.Factors[pivot]);
        solved.Factors[pivot] = 1;
        for (int i = 0; i < _inequalities.Count; i++)
        {
            _inequalities[i] = _inequalities[i].Without(pivot, solved);
        }

        for (int i = 0; i < _dependents.Count; i++)
        {
            _dependents[i] = (_dependents[i].Variable, _dependents[i].Equality.Without(pivot, solved));
        }

        _dependents.Add((pivot, solved));
    }
}
