using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Peers;

/// <summary>One of DynDE's populations. A member is a particle's personal best, and its trial is the position.</summary>
internal sealed class DePopulation(DynDe options, int dimension, RandomSource random)
    : Subswarm(options.Population, dimension, random)
{
    /// <summary>The scheme best/2 takes two differences between distinct members.</summary>
    public const int Parents = 4;

    private readonly Group _ranking = Group.OfFirst(options.Population), _parents = Group.OfFirst(options.Population);

    public ReadOnlySpan<int> Members => _ranking.Span;

    /// <summary>Fills the batch with a trial for each member, the best first and the Brownian ones last.</summary>
    public Batch Breed(Batch batch)
    {
        Particles.SortBestFirst(_ranking.Span);
        for (int rank = 0; rank < _ranking.Count; rank++)
        {
            if (BestValue == Score.Failed)
            {
                Particles.Reinitialize(_ranking[rank]);
            }
            else if (IsBrownian(rank))
            {
                Particles.JumpNormally(_ranking[rank], Best, options.BrownianDeviation, Random);
            }
            else
            {
                Cross(_ranking[rank]);
            }
        }

        return Particles.Positions(Members, batch);
    }

    /// <summary>A trial replaces its member if it is at least as good, and a Brownian one always.</summary>
    public void Select(Batch trials)
    {
        for (int rank = 0; rank < _ranking.Count; rank++)
        {
            int i = _ranking[rank];
            Particles.Values[i] = trials.Value(rank);
            if (IsBrownian(rank) || trials.Value(rank) >= Particles.BestValues[i])
            {
                Adopt(i, Particles.Position(i), trials.Value(rank));
            }
        }
    }

    private bool IsBrownian(int rank) => rank >= options.Population - options.Brownian;

    private void Cross(int i)
    {
        Random.Shuffle(_parents.Span);
        Span<double> trial = Particles.Position(i), member = Particles.Best(i);
        Span<double> a = Particles.Best(_parents[0]), b = Particles.Best(_parents[1]);
        Span<double> c = Particles.Best(_parents[2]), d = Particles.Best(_parents[3]);
        int certain = Random.Index(trial.Length);
        for (int j = 0; j < trial.Length; j++)
        {
            trial[j] = j == certain || Random.Uniform() < options.Crossover
                ? Geometry.Clamp(Best[j] + (options.DifferentialWeight * (a[j] + b[j] - c[j] - d[j])))
                : member[j];
        }
    }
}
