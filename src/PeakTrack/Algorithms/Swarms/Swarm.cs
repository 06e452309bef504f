using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PeakTrack.Algorithms.Swarms;

/// <summary>The constants of the velocity update, Eq. 1 of the MPSO paper.</summary>
internal readonly record struct Motion(double Inertia, double Cognitive, double Social, double MaxSpeed);

/// <summary>Particles in flat arrays: position x, velocity v and personal best p, with the values of x and p.</summary>
internal sealed class Swarm
{
    /// <summary>Turns half a random word into a number below 1.</summary>
    public const double ToUnit = 1.0 / (1L << 32);

    private readonly double[] _positions, _velocities, _bests;
    private readonly double[] _centre;
    private readonly int[] _improved;
    private (double[] Guides, ulong[] Bits)? _flight;

    /// <summary>Makes particles that are scattered over the box and not yet evaluated.</summary>
    public Swarm(int count, int dimension, RandomSource random)
    {
        (Count, Dimension, Random) = (count, dimension, random);

        // Padded, so that whole vectors cover them.
        int length = (count * dimension) + Vector<double>.Count - 1;
        (_positions, _velocities, _bests) = (new double[length], new double[length], new double[length]);
        (Values, BestValues, _improved) = (new double[count], new double[count], new int[count]);
        _centre = new double[dimension + Vector<double>.Count - 1];
        for (int i = 0; i < count; i++)
        {
            Reinitialize(i);
        }
    }

    public int Count { get; }

    public int Dimension { get; }

    public RandomSource Random { get; }

    /// <summary>f(x) of each particle.</summary>
    public double[] Values { get; }

    /// <summary>f(p) of each particle.</summary>
    public double[] BestValues { get; }

    /// <summary>The particle with the best p; the first of equals.</summary>
    public int Leader => Geometry.IndexOfMax(BestValues);

    public Span<double> Position(int i) => _positions.AsSpan(i * Dimension, Dimension);

    public Span<double> Velocity(int i) => _velocities.AsSpan(i * Dimension, Dimension);

    public Span<double> Best(int i) => _bests.AsSpan(i * Dimension, Dimension);

    /// <summary>Puts a particle at rest on a random point, which the next evaluation makes its personal best.</summary>
    public void Reinitialize(int i)
    {
        Random.FillUniform(Position(i), 0, Optimizer.BoxSize);
        Velocity(i).Clear();
        Place(i, Position(i), Score.Failed);
    }

    /// <summary>Gives a particle a random velocity, with components up to <paramref name="speed"/>.</summary>
    public void Launch(int i, double speed) => Random.FillUniform(Velocity(i), -speed, speed);

    /// <summary>Makes a point the particle's position and personal best.</summary>
    public void Place(int i, ReadOnlySpan<double> point, double value)
    {
        point.CopyTo(Position(i));
        point.CopyTo(Best(i));
        Values[i] = BestValues[i] = value;
    }

    /// <summary>Places the user's guesses far apart on the ring, so that each can lead its own neighbours.</summary>
    public void Adopt(Batch guesses)
    {
        foreach ((int g, int particle) in PlacesOf(guesses).Index())
        {
            Place(particle, guesses.Point(g), guesses.Value(g));
        }
    }

    /// <summary>The particles that <see cref="Adopt"/> gives the guesses to.</summary>
    public IEnumerable<int> PlacesOf(Batch guesses)
    {
        int count = Math.Min(guesses.Count, Count);
        return Enumerable.Range(0, count).Select(g => g * Count / count);
    }

    /// <summary>
    /// Eqs. 1 and 2 for every particle, each guided by another's personal best. A wall stops a particle in that coordinate.
    /// </summary>
    /// <remarks>Optimized at once: code with vectors is never compiled ahead of time, and is slow in its first form.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FlyAll(ReadOnlySpan<int> guides, in Motion motion)
    {
        (double[] targets, ulong[] words) = _flight ??= (new double[_bests.Length], new ulong[_bests.Length]);
        (double[] bests, int dimension) = (_bests, Dimension);
        for (int i = 0; i < guides.Length; i++)
        {
            // What a vector carries beyond one particle is overwritten by the next, or lands in the padding.
            for (int j = 0; j < dimension; j += Vector<double>.Count)
            {
                new Vector<double>(bests, (guides[i] * dimension) + j).CopyTo(targets, (i * dimension) + j);
            }
        }

        Random.FillBits(words.AsSpan(0, Count * Dimension));
        Span<Vector<double>> x = Geometry.Vectors(_positions), v = Geometry.Vectors(_velocities);
        Span<Vector<double>> p = Geometry.Vectors(_bests), g = Geometry.Vectors(targets);
        ReadOnlySpan<Vector<ulong>> bits = MemoryMarshal.Cast<ulong, Vector<ulong>>(words);
        Vector<double> inertia = new(motion.Inertia), cognitive = new(motion.Cognitive * ToUnit), social = new(motion.Social * ToUnit);
        Vector<double> limit = new(motion.MaxSpeed), wall = new(Optimizer.BoxSize);
        for (int k = 0; k < x.Length; k++)
        {
            // One random word gives both factors.
            Vector<double> speed = (inertia * v[k]) + (cognitive * ToDoubles(bits[k] >>> 32) * (p[k] - x[k]))
                + (social * ToDoubles(bits[k] & new Vector<ulong>(uint.MaxValue)) * (g[k] - x[k]));
            speed = Vector.MinNative(Vector.MaxNative(speed, -limit), limit);
            Vector<double> target = x[k] + speed;
            x[k] = Vector.MinNative(Vector.MaxNative(target, Vector<double>.Zero), wall);
            v[k] = speed & Vector.AsVectorDouble(Vector.Equals(x[k], target));
        }

        // Puts small whole numbers into the mantissa of 2^52, since most processors cannot convert 64-bit lanes.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<double> ToDoubles(Vector<ulong> small) =>
            (Vector.AsVectorDouble(small) | new Vector<double>(1L << 52)) - new Vector<double>(1L << 52);
    }

    /// <summary>Takes the value of a particle's position, and returns whether it is the new personal best.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Accept(int i, double value)
    {
        Values[i] = value;
        if (Improves(value, BestValues[i]))
        {
            Position(i).CopyTo(Best(i));
            BestValues[i] = value;
            return value != Score.Failed;
        }

        return false;
    }

    /// <summary>Takes the values of all positions, from a batch made by <see cref="Positions"/>.</summary>
    public void Accept(Batch batch)
    {
        if (batch.WasDisplaced)
        {
            batch.Coordinates.CopyTo(_positions);
        }

        // Which particles improve is unpredictable, so they are listed without a branch.
        ReadOnlySpan<double> values = batch.Values, bestValues = BestValues.AsSpan(0, values.Length);
        Span<int> improved = _improved;
        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            improved[count] = i;
            count += Improves(values[i], bestValues[i]) ? 1 : 0;
        }

        values.CopyTo(Values);
        foreach (int i in improved[..count])
        {
            Position(i).CopyTo(Best(i));
            BestValues[i] = values[i];
        }
    }

    /// <summary>Fills the batch with all positions.</summary>
    public Batch Positions(Batch batch) => Fill(batch, _positions);

    /// <summary>Fills the batch with all personal bests.</summary>
    public Batch Bests(Batch batch) => Fill(batch, _bests);

    /// <summary>The mean distance of some particles' positions from their centre.</summary>
    public double PositionRadius(ReadOnlySpan<int> particles) => Radius(_positions, particles);

    /// <summary>The mean distance of some particles' personal bests from their centre, which it also fills in.</summary>
    public double BestRadius(ReadOnlySpan<int> particles, double[] centre)
    {
        double radius = Radius(_bests, particles);
        _centre.AsSpan(0, Dimension).CopyTo(centre);
        return radius;
    }

    /// <summary>Orders particles by their personal bests; equals keep their order.</summary>
    public void SortBestFirst(Span<int> particles)
    {
        double[] values = BestValues;
        for (int k = 1; k < particles.Length; k++)
        {
            int particle = particles[k], place = k;
            for (; place > 0 && values[particles[place - 1]] < values[particle]; place--)
            {
                particles[place] = particles[place - 1];
            }

            particles[place] = particle;
        }
    }

    public void ReportCandidates(OptimaReport report) => _bests.AsSpan(0, Count * Dimension).CopyTo(report.Candidates.AddMany(Count));

    private Batch Fill(Batch batch, double[] points)
    {
        batch.Clear();
        points.AsSpan(0, Count * Dimension).CopyTo(batch.AddMany(Count));
        return batch;
    }

    /// <summary>A particle that has seen only failures must not be drawn back to one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Improves(double value, double bestValue) => (value > bestValue) | (bestValue == Score.Failed);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Radius(double[] points, ReadOnlySpan<int> particles)
    {
        (int dimension, double share, double distances) = (Dimension, 1.0 / particles.Length, 0);
        for (int j = 0; j < dimension; j += Vector<double>.Count)
        {
            Vector<double> sum = Vector<double>.Zero;
            foreach (int i in particles)
            {
                sum += new Vector<double>(points, (i * dimension) + j);
            }

            (sum * share).CopyTo(_centre, j);
        }

        ReadOnlySpan<double> centre = _centre.AsSpan(0, dimension);
        foreach (int i in particles)
        {
            distances += Math.Sqrt(Geometry.SquaredDistance(centre, points.AsSpan(i * dimension, dimension)));
        }

        return distances * share;
    }
}
