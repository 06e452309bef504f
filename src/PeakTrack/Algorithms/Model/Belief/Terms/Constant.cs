namespace PeakTrack.Algorithms.Model;

/// <summary>What is the same for all inputs.</summary>
internal sealed class Constant(Hyperparameter variance) : Term(variance)
{
    public override void Add(Matrix gaps, Span<Lanes> row)
    {
        foreach (ref Lanes covariance in row)
        {
            covariance += Lanes.One * Variance.Value;
        }
    }

    public override void AddSlopes(Matrix gaps, ReadOnlySpan<Lanes> weights)
    {
        foreach (Lanes weight in weights)
        {
            Variance.AddSlope(weight * Variance.Value);
        }
    }
}
