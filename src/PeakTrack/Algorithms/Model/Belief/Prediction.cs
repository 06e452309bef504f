namespace PeakTrack.Algorithms.Model;

/// <summary>A process's present belief about some points, in warped values.</summary>
internal sealed class Prediction(int capacity)
{
    /// <summary>The most points in one prediction.</summary>
    public const int Width = 64;

    /// <summary>Row 0 holds the means, and row 1 the variances.</summary>
    public Matrix Moments { get; } = new(2, Width);

    /// <summary>The prior covariances with the samples, times the inverse factor.</summary>
    public Matrix White { get; } = new(capacity, Width);

    public int Count { get; set; }

    public double Mean(int index) => Moments[0, index];

    public double Variance(int index) => Moments[1, index];

    public double Deviation(int index) => Math.Sqrt(Variance(index));
}
