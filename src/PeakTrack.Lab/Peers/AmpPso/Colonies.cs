using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>AMP-PSO's swarms. Each particle is in one of them, or waits for company, or is not in use.</summary>
internal sealed class Colonies(Swarm swarm) : List<Colony>
{
    private readonly CompleteLinkage _linkage = new(swarm);
    private readonly Stack<int> _unused = new(Enumerable.Range(0, swarm.Count).Reverse());
    private readonly Stack<Colony> _spare = [];

    public Group Waiting { get; } = [];

    /// <summary>The number of particles in swarms.</summary>
    public int Living => swarm.Count - _unused.Count - Waiting.Count;

    public Colony? Best
    {
        get
        {
            Colony? best = null;
            foreach (Colony colony in this)
            {
                best = best is null || colony.BestValue > best.BestValue ? colony : best;
            }

            return best;
        }
    }

    /// <summary>Adds fresh particles to the waiting ones until there are so many in all. Returns whether it added any.</summary>
    public bool GrowTo(int target)
    {
        int missing = target - Living - Waiting.Count;
        for (int k = 0; k < missing; k++)
        {
            Waiting.Add(_unused.Pop());
            swarm.Reinitialize(Waiting[^1]);
        }

        return missing > 0;
    }

    /// <summary>Makes a swarm of each cluster of waiting particles. Those that are left alone wait on.</summary>
    public void ClusterWaiting()
    {
        ReadOnlySpan<int> labels = _linkage.Label(Waiting.Span);
        int alone = 0;
        for (int first = 0; first < labels.Length; first++)
        {
            int size = labels.Count(first);
            if (size == 1)
            {
                Waiting[alone++] = Waiting[first];
            }
            else if (size > 1)
            {
                Found(first, labels);
            }
        }

        Waiting.RemoveRange(alone, Waiting.Count - alone);
    }

    /// <summary>Deletes the worse of two overlapping swarms, until none overlap.</summary>
    public void Exclude()
    {
        for (int a = 0; a < Count; a++)
        {
            for (int b = a + 1; b < Count; b++)
            {
                if (this[a].Overlaps(this[b]))
                {
                    (int winner, int loser) = this[b].BestValue > this[a].BestValue ? (b, a) : (a, b);
                    this[winner].Revive();
                    Delete(loser);

                    // Another swarm has moved up into the loser's place.
                    b = loser == a ? a : b - 1;
                }
            }
        }
    }

    /// <summary>The mean radius of the swarms that are awake; 0 if there are none.</summary>
    public double MeanRadius(bool withStagnant)
    {
        (double sum, int count) = (0, 0);
        foreach (Colony colony in this)
        {
            if (!colony.IsHibernating && (withStagnant || !colony.IsStagnant))
            {
                (sum, count) = (sum + colony.Radius, count + 1);
            }
        }

        return sum / Math.Max(1, count);
    }

    private void Found(int label, ReadOnlySpan<int> labels)
    {
        Colony colony = _spare.Count > 0 ? _spare.Pop() : new Colony(swarm);
        colony.Members.Clear();
        for (int k = label; k < labels.Length; k++)
        {
            if (labels[k] == label)
            {
                colony.Members.Add(Waiting[k]);
            }
        }

        colony.Begin();
        Add(colony);
    }

    private void Delete(int index)
    {
        foreach (int i in this[index].Members)
        {
            _unused.Push(i);
        }

        _spare.Push(this[index]);
        RemoveAt(index);
    }
}
