using static PeakTrack.Lab.Benchmarks.BbobBlocks;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>The Gaussian peaks of BBOB's functions 21 and 22. The first is the highest.</summary>
internal sealed class GallagherPeaks
{
    private const double Top = 10;

    private readonly double[][] _rotation;
    private readonly (double[] TurnedCentre, double[] Weights, double Height)[] _peaks;

    public GallagherPeaks(long seed, double[][] rotation, int count, double spread, double firstCondition)
    {
        int size = rotation.Length;
        double[][] centres = [.. BbobRandom.Uniform(seed, count * size).Select(u => spread * ((2 * u) - 1)).Chunk(size)];
        Summit = centres[0] = centres[0].Map((x, _) => 0.8 * x);
        int[] ranks = BbobRandom.Order(seed, count - 1);
        _rotation = rotation;
        _peaks = [.. centres.Select((centre, k) =>
        {
            double condition = k == 0 ? firstCondition : Math.Pow(1000, Place(ranks[k - 1], count - 1));
            int[] axes = BbobRandom.Order(seed + (1000 * k), size);
            double[] weights = [.. axes.Select(q => Math.Pow(condition, Place(q, size) - 0.5))];
            return (centre.Turn(rotation), weights, k == 0 ? Top : 1.1 + (8 * Place(k - 1, count - 1)));
        })];
    }

    public double[] Summit { get; }

    public double Evaluate(double[] x)
    {
        double[] turned = x.Turn(_rotation);
        double highest = 0;
        foreach ((double[] centre, double[] weights, double height) in _peaks)
        {
            double sum = 0;
            for (int j = 0; j < turned.Length; j++)
            {
                sum += weights[j] * Square(turned[j] - centre[j]);
            }

            highest = Math.Max(highest, height * Math.Exp(-sum / (2 * x.Length)));
        }

        return Square(Oscillate(Top - highest)) + Penalty(x);
    }
}
