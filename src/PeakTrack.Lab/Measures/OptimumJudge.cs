namespace PeakTrack.Lab.Measures;

/// <summary>
/// Refutes a claimed optimum of a smooth landscape by finding a feasible point nearby that is clearly better. It climbs by
/// feasible directions (Topkis and Veinott) and checks each step on the landscape itself, so it never refutes a true optimum.
/// </summary>
internal sealed class OptimumJudge
{
    /// <summary>The share of a value by which another must beat it to be clearly better.</summary>
    public const double Tolerance = 1e-4;

    /// <summary>The share of each variable's range that is nearby. Steps are in units of this reach.</summary>
    private const double Reach = 0.01;

    /// <summary>The step of central differences that balances rounding against curvature, and the least useful step.</summary>
    private const double Difference = 1e-5, ShortestStep = 1e-9;

    /// <summary>Along a thin curved valley the climb takes hundreds of short steps.</summary>
    private const int MostSteps = 2000;

    private readonly ConstrainedLandscape _landscape;
    private readonly double[] _reach, _low, _high;

    private OptimumJudge(ConstrainedLandscape landscape, double[] claim)
    {
        IReadOnlyList<Variable> variables = landscape.Space.Variables;
        _landscape = landscape;
        _reach = [.. variables.Select(variable => Reach * (variable.High - variable.Low))];
        _low = [.. variables.Select((variable, j) => Math.Max(variable.Low, claim[j] - _reach[j]))];
        _high = [.. variables.Select((variable, j) => Math.Min(variable.High, claim[j] + _reach[j]))];
    }

    public static bool IsFalse(ConstrainedLandscape landscape, double[] claim) =>
        !landscape.IsFeasible(claim) || new OptimumJudge(landscape, claim).FindsBetter(claim);

    private bool FindsBetter(double[] point)
    {
        double value = _landscape.Evaluate(point), radius = 1;
        double clearlyBetter = value + (Tolerance * (value == 0 ? 1 : Math.Abs(value)));
        for (int step = 0; step < MostSteps && radius > ShortestStep && value <= clearlyBetter; step++)
        {
            double[] next = Step(point, radius);
            double reached = _landscape.Credit(next);
            if (reached > value)
            {
                (point, value, radius) = (next, reached, Math.Min(1, 2 * radius));
            }
            else
            {
                radius /= 4;
            }
        }

        return value > clearlyBetter;
    }

    /// <summary>
    /// The point within the radius that lies deepest inside all the linearized limits. The programme's variables are the moves
    /// up, the moves down, and that depth.
    /// </summary>
    private double[] Step(double[] point, double radius)
    {
        int size = point.Length;
        double[] limits = Limits(point);
        double[][] slopes = [.. Enumerable.Range(0, size).Select(j => Slopes(point, j))];
        List<double[]> rows = [];
        for (int i = 0; i < limits.Length; i++)
        {
            double[] normal = [.. slopes.Select(slope => slope[i])];
            double length = Geometry.ScaleTo(normal, 1);
            if (length > 0)
            {
                double room = i == 0 ? 0 : -limits[i] / (length * radius);
                rows.Add([.. normal, .. normal.Select(entry => -entry), 1, room]);
            }
        }

        for (int k = 0; k < 2 * size; k++)
        {
            int j = k % size;
            double room = k < size ? _high[j] - point[j] : point[j] - _low[j];
            double[] row = new double[(2 * size) + 2];
            (row[k], row[^1]) = (1, Math.Min(1, room / (_reach[j] * radius)));
            rows.Add(row);
        }

        double[] moves = Simplex.Maximize([.. new double[2 * size], 1], rows);
        double Move(int j) => radius * _reach[j] * (moves[j] - moves[size + j]);
        return [.. point.Select((x, j) => Math.Clamp(x + Move(j), _low[j], _high[j]))];
    }

    /// <summary>All that should be low: the negated value, then the constraints.</summary>
    private double[] Limits(double[] point) => [-_landscape.Evaluate(point), .. _landscape.EvaluateConstraints(point)];

    private double[] Slopes(double[] point, int j)
    {
        double[] above = [.. point], below = [.. point];
        above[j] = Math.Min(_high[j], point[j] + (Difference * _reach[j]));
        below[j] = Math.Max(_low[j], point[j] - (Difference * _reach[j]));
        return [.. Limits(above).Zip(Limits(below), (upper, lower) => (upper - lower) * _reach[j] / (above[j] - below[j]))];
    }
}
