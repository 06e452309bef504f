namespace PeakTrack.Algorithms.Adaptive;

/// <summary>Finds the best step under the local models: a quadratic loss, linear constraints and the bounds.</summary>
internal sealed class StepPlanner(int size, int constraints, BoxMetric metric)
{
    /// <summary>If the linear constraints cannot all be met, a step mends only such a share of the violations.</summary>
    private static readonly double[] Ambitions = [1, 0.5, 0.1, 0.01, 0];

    private readonly QuadraticProgram _program = new(size, constraints);
    private readonly double[] _factor = new double[size * size];

    public ReadOnlySpan<double> Step => _program.Step;

    public ReadOnlySpan<double> Multipliers => _program.Multipliers.AsSpan(0, constraints);

    /// <summary>The share of the violations that the step mends.</summary>
    public double Ambition { get; private set; }

    /// <summary>The Cholesky factor of the curvature of the latest plan.</summary>
    public ReadOnlySpan<double> Factor => _factor;

    public bool TryFactor(Curvature curvature) => Cholesky.TryFactor(curvature.Matrix, _factor, size);

    /// <summary>Plans a step in the point's free coordinates, which is to bring the constraints' levels to 0 or below.</summary>
    public bool TryPlan(ReadOnlySpan<double> point, int[] free, Slopes slopes, ReadOnlySpan<double> levels, Curvature curvature)
    {
        if (!TryFactor(curvature))
        {
            return false;
        }

        slopes.OfConstraints.CopyTo(_program.Rows);
        for (int k = 0; k < size; k++)
        {
            (_program.Low[k], _program.High[k]) = metric.Room(free[k], point[free[k]]);
        }

        foreach (double ambition in Ambitions)
        {
            for (int c = 0; c < constraints; c++)
            {
                _program.Limits[c] = -levels[c] * (levels[c] > 0 ? ambition : 1);
            }

            Ambition = ambition;
            if (_program.Solve(_factor, slopes[0]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether the latest step ends on a bound of that coordinate.</summary>
    public bool IsHeldByBound(int k) => _program.Multipliers[constraints + k] > 0 || _program.Multipliers[constraints + size + k] > 0;

    /// <summary>The multiple of the latest step at which it meets a bound or a linear constraint.</summary>
    public double Room()
    {
        double room = double.PositiveInfinity;
        for (int k = 0; k < size; k++)
        {
            if (Step[k] != 0 && (Step[k] > 0 ? _program.High[k] : _program.Low[k]) is not 0 and var gap)
            {
                room = double.MinNative(room, gap / Step[k]);
            }
        }

        for (int c = 0; c < constraints; c++)
        {
            double rise = Geometry.Dot(Step, _program.Rows.AsSpan(c * size, size));
            room = rise > 0 ? Math.Min(room, _program.Limits[c] / rise) : room;
        }

        return Math.Max(1, room);
    }
}
