using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace PeakTrack.Algorithms.Model;

/// <summary>
/// What a process learns from the inverse of its covariances: parameters, outliers and the worth of each sample.
/// </summary>
internal sealed partial class Process
{
    /// <summary>A sample this many deviations from what the others predict is trusted only as if it lay there.</summary>
    private const double Outlying = 3.5;

    /// <summary>Where less than this share of the prior variance is left, the function counts as known.</summary>
    private const double KnownShare = 0.05;

    /// <summary>The logarithm of the likelihood of the values, up to a constant, at the most likely variance.</summary>
    public double LogLikelihood() =>
        (-((_samples.Count * Elementary.Log(Variance)) + _factor.LogDeterminant()) / 2)
        - _samples.Sum(sample => Elementary.Log(Warp.Slope(Warp.Apply(sample.Values[_output]))));

    public void Invert(Matrix inverse) => _factor.Invert(inverse);

    public bool IsKnown(double variance) => variance < (KnownShare * Variance) + NoiseVariance;

    /// <summary>
    /// The doubt that a value deserves, given its excess over a prediction and the latter's variance without noise.
    /// </summary>
    public double DoubtFor(double excess, double variance)
    {
        // A pleasant surprise in an unknown place is a discovery.
        return excess > 0 && !IsKnown(variance)
            ? 0
            : Math.Max(0, (excess * excess / (Outlying * Outlying)) - variance - NoiseVariance) / Variance;
    }

    /// <summary>Judges each sample by what the others predict for it. It takes effect at the next rebuild.</summary>
    public void Doubt(Matrix inverse)
    {
        for (int i = 0; i < _samples.Count; i++)
        {
            double variance = Math.Max(0, (1 / inverse[i, i]) - _samples[i].Doubt - Kernel.Noise) * Variance;
            _samples[i].Doubt = DoubtFor(_weights[0, i] / inverse[i, i], variance);
        }
    }

    /// <summary>
    /// Writes for each sample the present mean at its place, and by how much the variance there would rise without it.
    /// </summary>
    public void Appraise(Matrix inverse, Span<double> means, Span<double> rises)
    {
        int n = _samples.Count;
        Span<Lanes> row = _row.Vectors(0, n);
        Span<Lanes> present = stackalloc Lanes[row.Length], mean = stackalloc Lanes[row.Length], share =
            stackalloc Lanes[row.Length];
        for (int v = 0; v < row.Length; v++)
        {
            (present[v], mean[v], share[v]) = (Kernel.InTime(_ages.Vector(0, v)), Lanes.Zero, Lanes.Zero);
        }

        for (int k = 0; k < n; k++)
        {
            Lanes time = Vector512.Create(present[k / Lanes.Count][k % Lanes.Count]);
            Kernel.InSpace(_places, k, _places, n, _row);
            for (int v = 0; v < row.Length; v++)
            {
                Lanes covariance = Kernel.Join(row[v], time);
                mean[v] += covariance * _weights[0, k];
                share[v] += covariance * inverse.Vector(k, v);
            }
        }

        for (int i = 0; i < n; i++)
        {
            double own = share[i / Lanes.Count][i % Lanes.Count];
            (means[i], rises[i]) = (mean[i / Lanes.Count][i % Lanes.Count] + _offset, Variance * own * own / inverse[i, i]);
        }
    }

    /// <summary>
    /// The gradient of <see cref="LogLikelihood"/>: half the sum of (α αᵀ / variance − K⁻¹) × dK over all pairs.
    /// </summary>
    public double[] Gradient(Matrix inverse)
    {
        int n = _samples.Count, d = _dimension;
        double[] gradient = new double[Parameters.Values.Length];
        double offsetBend = 1 - Elementary.Exp(_offset);
        Span<Lanes> sums = stackalloc Lanes[gradient.Length], pulls = stackalloc Lanes[d];
        Span<Lanes> paths = stackalloc Lanes[1 + Parameters.Paths];
        for (int v = 0; v < Matrix.VectorsFor(n); v++)
        {
            sums.Clear();
            pulls.Clear();
            Lanes ageing = _axes.Metric.IsPlain
                ? SumPairs<Axes.Plain>(inverse, v, sums, pulls)
                : SumPairs<Axes.Mixed>(inverse, v, sums, pulls);
            Lanes travel = _travels.Vector(0, v), age = _ages.Vector(0, v);
            Lanes stretch = Lanes.One + (age * age);
            Kernel.Weigh(_points, v, paths);
            for (int j = 0; j < d; j++)
            {
                ageing += pulls[j] * Kernel.Velocity(j, paths) / (stretch * Vector512.Sqrt(stretch));
                for (int path = 0; path < paths.Length; path++)
                {
                    sums[Parameters.Velocity(path, j)] = pulls[j] * paths[path] * travel;
                }
            }

            for (int lane = 0, i = v * Lanes.Count; lane < Lanes.Count && i < n; lane++, i++)
            {
                for (int p = 0; p < gradient.Length; p++)
                {
                    gradient[p] += sums[p][lane];
                }

                Sample sample = _samples[i];
                double weight = _weights[0, i], excess = Warp.Excess(sample.Values[_output]), bend = excess / (1 + excess);
                gradient[Parameters.Rate] += ageing[lane] * Kernel.Rate * _frame.DriftSince(sample.Time);
                gradient[Parameters.Jump] += ageing[lane] * Kernel.Jump * (_frame.Epoch - sample.Epoch);
                gradient[Parameters.Noise] += ((weight * weight / Variance) - inverse[i, i])
                    * (Kernel.Noise - Parameters.LeastNoise) / 2;
                double shrinking = Math.CopySign(bend, sample.Values[_output] - Warp.Centre) + offsetBend;
                gradient[Parameters.Knee] += (weight * shrinking / Variance) + bend - 1;
            }
        }

        return gradient;
    }

    /// <summary>
    /// For one vector of samples, sums the gradient over their pairs with all others. It writes the derivatives by their
    /// places, and returns those by their ages.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes SumPairs<TBox>(Matrix inverse, int v, Span<Lanes> sums, Span<Lanes> pulls)
        where TBox : struct
    {
        int d = _dimension;
        Span<Lanes> gaps = stackalloc Lanes[d], singles = stackalloc Lanes[d], lengths = sums.Slice(Parameters.Length(0), d);
        ReadOnlySpan<double> inverses = Kernel.InverseLengths;
        double additive = Kernel.Additive, detail = Kernel.Detail, moving = Kernel.Moving, level = Kernel.Level;
        Lanes one = Lanes.One, ageing = Lanes.Zero, weights = _weights.Vector(0, v) * (1 / Variance);
        for (int k = 0; k < _samples.Count; k++)
        {
            Lanes square = Lanes.Zero, sum = Lanes.Zero, finer = Lanes.Zero;
            for (int j = 0; j < d; j++)
            {
                Lanes gap = gaps[j] = _axes.Chord<TBox>(j, _places[j, k], _places.Vector(j, v)) * inverses[j];
                Lanes single = one / (one + (gap * gap * detail));
                square += gap * gap;
                sum += single;
                singles[j] = single * single;
                finer += single - singles[j];
            }

            Lanes r = Vector512.Sqrt(square) * Kernel.Sqrt5, decay = Elementary.Decay(r);
            Lanes joint = (one + r + (square * (5.0 / 3))) * decay, space = (joint * (1 - additive)) + (sum * (additive / d));
            Lanes wait = _ages.Vector(0, v) - Vector512.Create(_ages[0, k]), s = Vector512.Abs(wait) * Kernel.Sqrt3;
            Lanes fade = Elementary.Decay(s), time = (one + s) * fade;
            Lanes pair = (weights * _weights[0, k]) - inverse.Vector(k, v), bySpace =
                pair * (Vector512.Create(1 - moving) + (time * moving));
            sums[Parameters.Moving] += pair * space * (time - one) * (moving * (1 - moving) / 2);
            sums[Parameters.Level] += pair * time * (level / 2);
            sums[Parameters.Additive] += bySpace * ((sum * (1.0 / d)) - joint) * (additive * (1 - additive) / 2);
            sums[Parameters.Detail] -= bySpace * finer * (additive / d / 2);
            ageing -= pair * ((space * moving) + Vector512.Create(level)) * wait * fade * 3;
            Lanes byJoint = bySpace * (one + r) * decay * (5.0 / 3 * (1 - additive)), bySingle =
                bySpace * (2 * detail * additive / d);
            for (int j = 0; j < d; j++)
            {
                Lanes fall = (byJoint + (bySingle * singles[j])) * gaps[j];
                Lanes pull = _axes.IsStraight<TBox>(j) ? fall : fall * _axes.ChordSlope(j, gaps[j] * Kernel.Lengths[j]);
                pulls[j] -= pull * inverses[j];
                lengths[j] += fall * gaps[j] * 0.5;
            }
        }

        return ageing;
    }
}
