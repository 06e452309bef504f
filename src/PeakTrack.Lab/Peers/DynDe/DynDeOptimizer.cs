using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Peers;

/// <summary>The main loop of DynDE.</summary>
internal sealed class DynDeOptimizer(DynDe options, OptimizerContext context) : PeerOptimizer(context)
{
    private readonly List<DePopulation> _populations =
        [.. Enumerable.Range(0, options.Populations).Select(_ => new DePopulation(options, context.Dimension, context.Random))];

    private readonly double _radius = Exclusion.Radius(options.Populations, context.Dimension);

    public override IEnumerable<Batch> Start(Batch guesses)
    {
        foreach (DePopulation population in _populations)
        {
            yield return population.Particles.Positions(Trials);
            population.Accept(Trials);
        }

        for (int g = 0; g < Math.Min(guesses.Count, options.Populations * options.Population); g++)
        {
            _populations[g % options.Populations].Adopt(g / options.Populations, guesses.Point(g), guesses.Value(g));
        }
    }

    public override IEnumerable<Batch> Search()
    {
        while (true)
        {
            MarkExcluded();
            NoteSettledPopulations();
            foreach (DePopulation population in _populations)
            {
                DePopulation best = Subswarm.BestOf(_populations);
                while (Probe(best.Particles, best.Leader) is { } probe)
                {
                    yield return probe;
                }

                if (population.IsMarked)
                {
                    population.Restart();
                    yield return population.Particles.Positions(Trials);
                    population.Accept(Trials);
                }

                yield return population.Breed(Trials);
                population.Select(Trials);
            }
        }
    }

    protected override IEnumerable<Batch> Refresh()
    {
        foreach (DePopulation population in _populations)
        {
            population.IsMarked = false;
            yield return population.Particles.Bests(Trials);
            population.RevalueBests(Trials);
        }
    }

    protected override void ReportCandidates(OptimaReport report) => Subswarm.ReportCandidates(_populations, report);

    private void MarkExcluded()
    {
        for (int a = 0; a < _populations.Count; a++)
        {
            for (int b = a + 1; b < _populations.Count; b++)
            {
                Exclusion.Loser(_populations[a], _populations[b], _radius)?.IsMarked = true;
            }
        }
    }

    private void NoteSettledPopulations()
    {
        Settled.Renew();
        foreach (DePopulation population in _populations)
        {
            if (!population.IsMarked)
            {
                Settled.Offer(population.Particles, population.Leader, population.Members);
            }
        }
    }
}
