using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Algorithms.Mpso;

/// <summary>Fig. 5, for all seeds in step: the k-th moves of all chosen seeds form one batch.</summary>
internal sealed class LocalSearch(PeakTrack.Mpso options, Swarm swarm, RandomSource random)
{
    private readonly List<LocalWalk> _walks = [];
    private int _chosen, _validMoves, _totalMoves;

    public LocalSearchSchedule Schedule { get; } = new(options);

    /// <summary>Draws the seeds that get a local search, and returns the number of moves that each makes.</summary>
    public int Choose(List<FullSpecies> full)
    {
        Schedule.Review(_validMoves, _totalMoves);
        (_chosen, _validMoves, _totalMoves) = (0, 0, 0);
        if (options.Operator == LocalSearchOperator.None)
        {
            return 0;
        }

        foreach (FullSpecies species in full)
        {
            if (random.Uniform() < Schedule.ProbabilityOf(species.Diversity))
            {
                Schedule.NoteSearch(species.Diversity);
                if (_chosen == _walks.Count)
                {
                    _walks.Add(new LocalWalk(options, swarm, random));
                }

                _walks[_chosen++].Begin(species.Seed);
            }
        }

        return _chosen > 0 ? Schedule.Steps : 0;
    }

    public Batch Propose(Batch batch)
    {
        batch.Clear();
        for (int w = 0; w < _chosen; w++)
        {
            _walks[w].Propose(batch.Add());
        }

        return batch;
    }

    public void Accept(Batch batch)
    {
        for (int w = 0; w < _chosen; w++)
        {
            _validMoves += _walks[w].Accept(batch.Point(w), batch.Value(w)) ? 1 : 0;
        }

        _totalMoves += _chosen;
    }

    public void Reset()
    {
        Schedule.Reset();
        (_validMoves, _totalMoves) = (0, 0);
    }
}
