using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Peers;

/// <summary>How many particles AMP-PSO wants, from the targets that have led to the present number of swarms before.</summary>
internal sealed class PopulationTarget(AmpPso options, RandomSource random)
{
    public const int Least = 10;

    /// <summary>A gain or loss of this many swarms always moves the target; a smaller one does so by chance.</summary>
    private const double CertainTrend = 3;

    private readonly (long Count, double Sum, double Squares)[] _historyBySwarms =
        new (long, double, double)[(Math.Max(options.Population, options.MaxPopulation) / 2) + 1];

    private (int Swarms, int Target)? _previous;

    public int Adjust(int swarms, int living)
    {
        (int swarmsBefore, double before) = _previous ?? (swarms, living);
        ref (long Count, double Sum, double Squares) history = ref _historyBySwarms[swarms];
        history = (history.Count + 1, history.Sum + before, history.Squares + (before * before));
        double mean = history.Sum / history.Count, variance = (history.Squares / history.Count) - (mean * mean);
        double target = mean + (Math.Sqrt(Math.Max(0, variance)) * random.Normal());
        int gained = swarms - swarmsBefore;
        if (random.Uniform() < Math.Abs(gained) / CertainTrend)
        {
            target += options.GrowthStep * gained;
        }

        if (target <= living)
        {
            target = living + (2 * options.GrowthStep);
        }

        _previous = (swarms, (int)Math.Ceiling(Math.Clamp(target, Least, options.MaxPopulation)));
        return _previous.Value.Target;
    }
}
