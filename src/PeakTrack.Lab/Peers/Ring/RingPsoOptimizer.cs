using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>The main loop of the ring swarm, which SOMPSO extends.</summary>
internal class RingPsoOptimizer : PeerOptimizer
{
    /// <summary>The MPSO paper's constants, which it uses for its baselines too.</summary>
    protected static readonly Motion Flight = new(0.72984, 1.4962, 1.4962, BoxSize);

    public RingPsoOptimizer(int population, OptimizerContext context)
        : base(context)
    {
        Swarm = new Swarm(population, Dimension, Random);
        Ring = new Ring(Swarm);
    }

    protected Swarm Swarm { get; }

    protected Ring Ring { get; }

    public sealed override IEnumerable<Batch> Start(Batch guesses)
    {
        Swarm.ScatterAll(SwarmMoves.FreshSpeed, Random);
        yield return Swarm.Positions(Trials);
        Swarm.Accept(Trials);
        Swarm.Adopt(guesses);
    }

    public sealed override IEnumerable<Batch> Search()
    {
        while (true)
        {
            NoteSettledNeighbourhoods();
            int leader = Swarm.Leader;
            while (Probe(Swarm, leader) is { } probe)
            {
                yield return probe;
            }

            Ring.ChooseGuides();
            for (int i = 0; i < Swarm.Count; i++)
            {
                Swarm.Follow(i, Ring.Guides[i], Flight);
                yield return Trials.Only(Swarm.Position(i));
                Swarm.Accept(i, Trials.Value(0));
            }

            for (int step = 0; AfterFlight(step) is { } batch; step++)
            {
                yield return batch;
            }
        }
    }

    /// <summary>
    /// Further batches of an iteration, one for each step from 0 until it returns null. The plain swarm has none.
    /// </summary>
    protected virtual Batch? AfterFlight(int step) => null;

    protected sealed override IEnumerable<Batch> Refresh()
    {
        yield return Swarm.Bests(Trials);
        Swarm.RevalueBests(Trials);
        yield return Swarm.Positions(Trials);
        Swarm.Accept(Trials);
    }

    protected sealed override void ReportCandidates(OptimaReport report) => Swarm.ReportCandidates(report);

    private void NoteSettledNeighbourhoods()
    {
        Settled.Renew();
        for (int i = 0; i < Swarm.Count; i++)
        {
            if (Ring.IsLocalBest(i))
            {
                Settled.Offer(Swarm, i, [Ring.Before(i), i, Ring.After(i)]);
            }
        }
    }
}
