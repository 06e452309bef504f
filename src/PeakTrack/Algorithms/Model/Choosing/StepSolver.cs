namespace PeakTrack.Algorithms.Model;

/// <summary>
/// The best step on quadratic models of the objective and of each constraint, in that order. It is at most 1 long, and keeps
/// within <see cref="Low"/> and <see cref="High"/>.
/// </summary>
internal sealed class StepSolver(int dimension, int constraints, int walls = 0)
{
    private readonly QuadraticProgram _program = new(dimension, constraints + walls);

    public double[] Low => _program.Low;

    public double[] High => _program.High;

    /// <summary>By how much a model rises along a step.</summary>
    public static double Change(double[] gradient, double[] hessian, double[] step)
    {
        double change = Geometry.Dot(gradient, step);
        for (int j = 0; j < step.Length; j++)
        {
            change += step[j] * Geometry.Dot(step, hessian.AsSpan(j * step.Length)) / 2;
        }

        return change;
    }

    /// <summary>Has the step keep to a limit that is known exactly: its product with the normal is at most that room.</summary>
    public void SetWall(int wall, double[] normal, double room)
    {
        normal.CopyTo(_program.Rows, (constraints + wall) * dimension);
        _program.Limits[constraints + wall] = room;
    }

    /// <summary>Damps the Hessian until the step fits in the radius.</summary>
    public double[]? Solve(Sample summit, (double[] Gradient, double[] Hessian)[] models)
    {
        (double[] gradient, double[] hessian) = models[0];
        double size = Geometry.Length(gradient) + Geometry.Length(hessian) + 1e-150;
        double[] matrix = new double[hessian.Length], factor = new double[hessian.Length];
        double[] downhill = [.. gradient.Select(g => -g / size)];
        double[]? found = null;
        (double low, double high) = (-25, 3);
        for (int round = 0; round < 10; round++)
        {
            double damping = round == 0 ? low : round == 1 ? high : (low + high) / 2;
            for (int i = 0; i < matrix.Length; i++)
            {
                matrix[i] = (i % (dimension + 1) == 0 ? Elementary.Exp(damping) : 0) - (hessian[i] / size);
            }

            bool solved = Cholesky.TryFactor(matrix, factor, dimension) && KeepLimits(summit, models, factor, downhill);
            if (solved && (round == 1 || Geometry.Length(_program.Step) <= 1))
            {
                (found, high) = ([.. _program.Step], damping);
                if (round == 0)
                {
                    break;
                }
            }
            else if (round != 1)
            {
                low = damping;
            }
        }

        return found;
    }

    /// <summary>
    /// Solves with the constraints' tangents, and again with their bends along the first step and a margin for error.
    /// </summary>
    private bool KeepLimits(Sample summit, (double[] Gradient, double[] Hessian)[] models, double[] factor, double[] downhill)
    {
        const double Inside = 0.02;
        double[] step = new double[dimension];
        for (int pass = 0; pass < (models.Length > 1 ? 3 : 1); pass++)
        {
            for (int c = 1; c < models.Length; c++)
            {
                (double[] gradient, double[] hessian) = models[c];
                double bend = Change(gradient, hessian, step) - Geometry.Dot(gradient, step), slope = Geometry.Length(gradient);
                gradient.CopyTo(_program.Rows, (c - 1) * dimension);

                // A limit that is out of reach is approached as far as the radius allows.
                double limit = -summit.Values[c] - bend - (slope * (1e-9 + (Inside * Geometry.Dot(step, step))));
                _program.Limits[c - 1] = Math.Max(limit, -slope / 2);
            }

            if (!_program.Solve(factor, downhill))
            {
                return false;
            }

            _program.Step.CopyTo(step, 0);
        }

        return true;
    }
}
