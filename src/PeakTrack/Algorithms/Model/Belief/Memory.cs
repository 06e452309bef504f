namespace PeakTrack.Algorithms.Model;

/// <summary>Chooses the samples to forget, so that time and memory do not grow with the run.</summary>
/// <param name="samples">All samples, oldest first.</param>
internal sealed class Memory(IReadOnlyList<Sample> samples)
{
    /// <summary>The latest samples are always kept, since they show how the function moves.</summary>
    private const int LatestKept = 12;

    /// <summary>Within this share of the prior deviation below the top, all samples matter alike.</summary>
    private const double NearTop = 0.1;

    private readonly double[] _worth = new double[samples.Count];

    /// <summary>
    /// A sample is worth the variance that it removes now, relative to its distance from the top or from the limit.
    /// </summary>
    public void AddWorth(GaussianProcess process)
    {
        double[] means = new double[_worth.Length], rises = new double[_worth.Length];
        process.Appraise(means, rises);
        double aim = process.IsObjective ? means.Max() : 0;
        for (int i = 0; i < _worth.Length; i++)
        {
            double gap = means[i] - aim;
            _worth[i] += rises[i] / ((gap * gap) + (NearTop * NearTop * process.Variance));
        }
    }

    /// <summary>Marks at most so many samples of the least worth; among equals, the oldest.</summary>
    public bool[] LeastWorthy(int count, Axes axes, double[] lengths)
    {
        // Two samples that stand in for each other both seem worthless, so a dropped one spares its nearest neighbour.
        IEnumerable<int> old = Enumerable.Range(0, _worth.Length - LatestKept);
        bool[] spared = new bool[_worth.Length], dropped = new bool[_worth.Length];
        foreach (int least in old.OrderBy(i => _worth[i]).Where(i => !spared[i]).Take(count))
        {
            dropped[least] = true;
            spared[old.Where(i => !dropped[i]).MinBy(i => axes.Distance(samples[least].Point, samples[i].Point, lengths))] = true;
        }

        return dropped;
    }
}
