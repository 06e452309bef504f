namespace PeakTrack.Numerics;

/// <summary>
/// Minimizes gᵀd + dᵀBd/2 under A d ≤ b and low ≤ d ≤ high, by the dual method of Goldfarb and Idnani (1983): from the free
/// minimum, it adds the most violated limit and drops those whose multipliers reach 0.
/// </summary>
/// <param name="size">The length of d.</param>
/// <param name="rows">The number of rows of A.</param>
internal sealed class QuadraticProgram(int size, int rows)
{
    /// <summary>A limit holds if it is missed by less than this share of the step's length.</summary>
    private const double Tolerance = 1e-12;

    /// <summary>A normal depends on the active ones if less than this share of it is left beside them.</summary>
    private const double Dependent = 1e-9;

    /// <summary>The active limits: rows of A, then high bounds, then low bounds.</summary>
    private readonly List<int> _active = [];

    // The active normals, in coordinates in which B is the identity, are _triangle × _basis with an orthonormal _basis.
    private readonly double[] _basis = new double[size * size], _triangle = new double[size * size];
    private readonly double[] _normal = new double[size], _shares = new double[size];

    /// <summary>A, by rows.</summary>
    public double[] Rows { get; } = new double[rows * size];

    /// <summary>b.</summary>
    public double[] Limits { get; } = new double[rows];

    public double[] Low { get; } = new double[size];

    public double[] High { get; } = new double[size];

    /// <summary>The solution d.</summary>
    public double[] Step { get; } = new double[size];

    /// <summary>Of the rows, then the high bounds, then the low bounds.</summary>
    public double[] Multipliers { get; } = new double[rows + (2 * size)];

    /// <summary>Takes B's Cholesky factor and g, and returns false if the limits contradict each other.</summary>
    public bool Solve(ReadOnlySpan<double> factor, ReadOnlySpan<double> gradient)
    {
        _active.Clear();
        Array.Clear(Multipliers);
        gradient[..size].CopyTo(Step);
        Geometry.Scale(Step, -1);
        Cholesky.Solve(factor, size, Step);
        Cholesky.SolveTransposed(factor, size, Step);

        // The method ends in exact arithmetic; the count stops a cycle that rounding may cause.
        for (int left = 4 * Multipliers.Length; left > 0; left--)
        {
            int limit = MostViolated();
            if (limit < 0)
            {
                return double.IsFinite(Geometry.Dot(Step, Step));
            }

            if (!Enforce(limit, factor))
            {
                return false;
            }
        }

        return false;
    }

    private ReadOnlySpan<double> Row(int limit) => Rows.AsSpan(limit * size, size);

    private double Excess(int limit)
    {
        if (limit < rows)
        {
            return Geometry.Dot(Step, Row(limit)) - Limits[limit];
        }

        int j = limit - rows;
        return j < size ? Step[j] - High[j] : Low[j - size] - Step[j - size];
    }

    private int MostViolated()
    {
        (int worst, double farthest) = (-1, Tolerance * Geometry.Length(Step));
        for (int limit = 0; limit < Multipliers.Length; limit++)
        {
            if (Excess(limit) is > 0 and var excess && !_active.Contains(limit))
            {
                double distance = limit < rows ? excess / Geometry.Length(Row(limit)) : excess;
                (worst, farthest) = distance > farthest ? (limit, distance) : (worst, farthest);
            }
        }

        return worst;
    }

    private bool Enforce(int limit, ReadOnlySpan<double> factor)
    {
        while (true)
        {
            double rest = Project(limit, _active.Count, factor);
            Span<double> shares = _shares.AsSpan(0, _active.Count);
            if (rest > 0)
            {
                Append(_active.Count, rest);
            }

            Cholesky.SolveTransposed(_triangle, size, shares);
            (int blocking, double stride) = (-1, rest > 0 ? Excess(limit) / (rest * rest) : double.PositiveInfinity);
            for (int k = 0; k < shares.Length; k++)
            {
                if (shares[k] > 0 && Multipliers[_active[k]] / shares[k] < stride)
                {
                    (blocking, stride) = (k, Multipliers[_active[k]] / shares[k]);
                }
            }

            if (!double.IsFinite(stride))
            {
                return false;
            }

            Cholesky.SolveTransposed(factor, size, _normal);
            Geometry.AddScaled(Step, rest > 0 ? -stride : 0, _normal);
            Multipliers[limit] += stride;
            for (int k = 0; k < shares.Length; k++)
            {
                Multipliers[_active[k]] = k == blocking ? 0 : Math.Max(0, Multipliers[_active[k]] - (stride * shares[k]));
            }

            if (blocking < 0)
            {
                _active.Add(limit);
                Refine(factor);
                return true;
            }

            _active.RemoveAt(blocking);
            for (int k = blocking; k < _active.Count; k++)
            {
                Append(k, Project(_active[k], k, factor));
            }
        }
    }

    /// <summary>Puts the step back on the active limits. A free minimum far away leaves it off them by its rounding.</summary>
    private void Refine(ReadOnlySpan<double> factor)
    {
        Span<double> shares = _shares.AsSpan(0, _active.Count);
        for (int k = 0; k < shares.Length; k++)
        {
            shares[k] = Excess(_active[k]);
        }

        Cholesky.Solve(_triangle, size, shares);
        Array.Clear(_normal);
        for (int k = 0; k < shares.Length; k++)
        {
            Geometry.AddScaled(_normal, shares[k], _basis.AsSpan(k * size, size));
        }

        Cholesky.SolveTransposed(factor, size, _normal);
        Geometry.AddScaled(Step, -1, _normal);
    }

    /// <summary>Splits a limit's normal into its shares of the first basis vectors and a rest, whose length it returns.</summary>
    private double Project(int limit, int count, ReadOnlySpan<double> factor)
    {
        Array.Clear(_normal);
        Array.Clear(_shares);
        if (limit < rows)
        {
            Row(limit).CopyTo(_normal);
        }
        else
        {
            _normal[(limit - rows) % size] = limit - rows < size ? 1 : -1;
        }

        Cholesky.Solve(factor, size, _normal);
        double whole = Geometry.Length(_normal);

        // Twice, since one pass of Gram and Schmidt loses orthogonality between nearly parallel normals.
        for (int k = 0; k < 2 * count; k++)
        {
            ReadOnlySpan<double> axis = _basis.AsSpan(k % count * size, size);
            double share = Geometry.Dot(_normal, axis);
            Geometry.AddScaled(_normal, -share, axis);
            _shares[k % count] += share;
        }

        double rest = Geometry.Length(_normal);
        return count < size && rest > Dependent * whole ? rest : 0;
    }

    private void Append(int index, double rest)
    {
        _shares.AsSpan(0, index).CopyTo(_triangle.AsSpan(index * size));
        _triangle[(index * size) + index] = rest;
        for (int j = 0; j < size; j++)
        {
            _basis[(index * size) + j] = _normal[j] / rest;
        }
    }
}
