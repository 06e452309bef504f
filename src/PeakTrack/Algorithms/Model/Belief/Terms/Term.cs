namespace PeakTrack.Algorithms.Model;

/// <summary>
/// One term of a kernel, with its gradient. It sees only gaps: a row for each input, and a column for each of the samples that
/// one point is compared with.
/// </summary>
/// <param name="variance">Its value where all gaps are 0.</param>
internal abstract class Term(Hyperparameter variance)
{
    protected const double Sqrt3 = 1.7320508075688772, Sqrt5 = 2.23606797749979;

    public Hyperparameter Variance { get; } = variance;

    /// <summary>Adds its covariances to a row.</summary>
    public abstract void Add(Matrix gaps, Span<Lanes> row);

    /// <summary>Adds the weighted derivatives of its covariances to the slope of each of its hyperparameters.</summary>
    public abstract void AddSlopes(Matrix gaps, ReadOnlySpan<Lanes> weights);
}
