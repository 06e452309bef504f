namespace PeakTrack.Lab.Peers;

/// <summary>The standard constants of CMA-ES for a number of samples and of variables.</summary>
internal sealed class CmaRates
{
    public CmaRates(int samples, int dimension)
    {
        (int parents, double d) = (samples / 2, dimension);
        double[] raw = [.. Enumerable.Range(1, parents).Select(i => Elementary.Log((parents + 0.5) / i))];
        double total = raw.Sum();
        Weights = Array.ConvertAll(raw, weight => weight / total);
        double e = EffectiveParents = 1 / Geometry.Dot(Weights, Weights);
        StepPath = (e + 2) / (d + e + 5);
        ShapePath = (4 + (e / d)) / (d + 4 + (2 * e / d));
        RankOne = 2 / (((d + 1.3) * (d + 1.3)) + e);
        RankMu = Math.Min(1 - RankOne, 2 * (e - 2 + (1 / e)) / (((d + 2) * (d + 2)) + e));
        Damping = 1 + StepPath + (2 * Math.Max(0, Math.Sqrt((e - 1) / (d + 1)) - 1));
        NormalLength = Math.Sqrt(d) * (1 - (1 / (4 * d)) + (1 / (21 * d * d)));
        GenerationsPerFactoring = 1 / (10 * d * (RankOne + RankMu));
    }

    public double[] Weights { get; }

    /// <summary>μ_eff.</summary>
    public double EffectiveParents { get; }

    /// <summary>c_σ.</summary>
    public double StepPath { get; }

    /// <summary>c_c.</summary>
    public double ShapePath { get; }

    /// <summary>c_1.</summary>
    public double RankOne { get; }

    /// <summary>c_μ.</summary>
    public double RankMu { get; }

    /// <summary>d_σ.</summary>
    public double Damping { get; }

    /// <summary>χ, the expected length of a vector of standard normal numbers.</summary>
    public double NormalLength { get; }

    public double GenerationsPerFactoring { get; }
}
