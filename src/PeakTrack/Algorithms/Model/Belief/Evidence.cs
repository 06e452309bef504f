namespace PeakTrack.Algorithms.Model;

/// <summary>
/// One process's values, with the covariances of their noise. A sample that is dropped leaves its evidence behind: what it says
/// of the others' noise is taken out of their values, so that those which are kept grow ever more exact.
/// </summary>
internal sealed class Evidence(int capacity)
{
    private readonly List<double> _values = [];

    /// <summary>In units of one reading's variance. Only the entries of the kept samples differ from 0.</summary>
    public Matrix Noises { get; } = new(capacity, capacity);

    public int Count => _values.Count;

    public double this[int index] => _values[index];

    public void Add(double value)
    {
        Noises[Count, Count] = 1;
        _values.Add(value);
    }

    /// <summary>
    /// Conditions the noise ε on u = B y for the samples that are to go, where B inverts the function's own covariances. That is
    /// the part of their values which the function cannot explain. With D for ε's covariances, u has the covariance D B with ε,
    /// and B + B D B with itself.
    /// </summary>
    /// <param name="dropped">Their indices.</param>
    /// <param name="process">Its inverse is B, and its weights are B y.</param>
    public void Inherit(int[] dropped, GaussianProcess process)
    {
        (Matrix inverse, double noise, int n, int m) = (process.Inverse, process.Kernel.Noise, Count, dropped.Length);
        double[][] links = [.. dropped.Select(i =>
            Enumerable.Range(0, n).Select(k => Matrix.Dot(Noises.Vectors(k, n), inverse.Vectors(i, n))).ToArray())];
        double[] own = [.. dropped.SelectMany(i =>
            dropped.Select((k, column) => inverse[i, k] + (noise * Geometry.Dot(links[column], inverse.Row(i)))))];
        double[] factor = new double[m * m], surprises = [.. dropped.Select(i => process.Weights[0, i])];
        if (!Cholesky.TryFactor(own, factor, m))
        {
            return;
        }

        // Whitened, the parts of u are independent, and each is taken out by itself.
        double[] warped = [.. _values.Select(process.Warp.Apply)];
        Cholesky.Solve(factor, m, surprises);
        for (int a = 0; a < m; a++)
        {
            for (int b = 0; b < a; b++)
            {
                Geometry.AddScaled(links[a], -factor[(a * m) + b], links[b]);
            }

            links[a] = [.. links[a].Select(link => link / factor[(a * m) + a])];
            Geometry.AddScaled(warped, -noise * surprises[a], links[a]);
        }

        // With the root on both sides, the matrix stays symmetric to the bit, which a checkpoint relies on.
        links = [.. links.Select(link => link.Select(entry => entry * Math.Sqrt(noise)).ToArray())];
        for (int k = 0; k < n; k++)
        {
            // Undoing the warp rounds, so only the difference goes that way.
            _values[k] += process.Warp.Undo(warped[k]) - process.Warp.Undo(process.Warp.Apply(_values[k]));
            foreach (double[] link in links)
            {
                Geometry.AddScaled(Noises.Row(k)[..n], -link[k], link);
            }
        }
    }

    public void RemoveAt(int index)
    {
        for (int k = 0; k < Count; k++)
        {
            Span<double> row = Noises.Row(k)[..Count];
            row[(index + 1)..].CopyTo(row[index..]);
            row[^1] = 0;
            if (k > index)
            {
                row.CopyTo(Noises.Row(k - 1));
            }
        }

        Noises.Row(Count - 1).Clear();
        _values.RemoveAt(index);
    }

    public void Transfer(Checkpoint checkpoint)
    {
        checkpoint.Keep(_values, checkpoint.Keep);
        for (int i = 0; i < Count; i++)
        {
            for (int k = 0; k <= i; k++)
            {
                Noises[i, k] = Noises[k, i] = checkpoint.Keep(Noises[i, k]);
            }
        }
    }
}
