using System.Runtime.InteropServices;
using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Algorithms.Mpso;

/// <summary>A species with all 2 r_s + 1 members. It stays together until it is re-initialized.</summary>
internal sealed class FullSpecies(int size)
{
    public int[] Members { get; } = new int[size];

    /// <summary>The member with the best personal best.</summary>
    public int Seed { get; set; }

    /// <summary>Eq. 3, as of this iteration.</summary>
    public double Diversity { get; set; }

    public bool IsSettled { get; set; }
}

/// <summary>Fig. 1: groups particles by their places on a ring, around seeds that are at least r0 apart.</summary>
internal sealed class RingSpeciation(PeakTrack.Mpso options, Swarm swarm)
{
    private readonly bool[] _inFullSpecies = new bool[swarm.Count];
    private readonly bool[] _processed = new bool[swarm.Count];
    private readonly List<int> _unprocessed = [];
    private readonly Stack<FullSpecies> _spare = [];

    public List<FullSpecies> Full { get; } = [];

    /// <summary>S, the seeds of all species, full or not.</summary>
    public List<int> Seeds { get; } = [];

    /// <summary>For each particle, the one whose personal best guides it: its seed, or itself when it has no species.</summary>
    public int[] Guides { get; } = [.. Enumerable.Range(0, swarm.Count)];

    /// <summary>Forms species from the particles outside the full ones, whose seeds must be up to date.</summary>
    public void Form()
    {
        if (options.DissolveRivals)
        {
            DissolveRivals();
        }

        Seeds.Clear();
        foreach (FullSpecies species in Full)
        {
            Seeds.Add(species.Seed);
        }

        ListUnprocessedBestFirst();
        foreach (int k in _unprocessed)
        {
            if (_processed[k])
            {
                continue;
            }

            if (swarm.BestValues[k] == Score.Failed || IsNearASeed(k))
            {
                Reinitialize(k);
            }
            else
            {
                Gather(k);
            }
        }
    }

    /// <summary>Makes each full species follow its best member.</summary>
    public void ElectSeeds()
    {
        double[] values = swarm.BestValues;
        foreach (FullSpecies species in Full)
        {
            int seed = species.Seed;
            double highest = values[seed];
            foreach (int member in species.Members)
            {
                if (values[member] > highest)
                {
                    (seed, highest) = (member, values[member]);
                }
            }

            if (seed != species.Seed)
            {
                species.Seed = seed;
                foreach (int member in species.Members)
                {
                    Guides[member] = seed;
                }
            }
        }
    }

    /// <summary>Breaks up a full species and scatters its members.</summary>
    public void Dissolve(int index)
    {
        foreach (int member in Full[index].Members)
        {
            _inFullSpecies[member] = false;
            Reinitialize(member);
        }

        Seeds.Remove(Full[index].Seed);
        _spare.Push(Full[index]);
        Full.RemoveAt(index);
    }

    private void Reinitialize(int particle)
    {
        swarm.Reinitialize(particle);
        swarm.Launch(particle, options.FreshSpeed);

        // NaN marks it as not yet evaluated, so that it sits out the formation.
        (swarm.Values[particle], Guides[particle], _processed[particle]) = (double.NaN, particle, true);
    }

    /// <summary>The paper is silent on two full species that reach one peak. Without this, they pile up on the broad peaks.</summary>
    private void DissolveRivals()
    {
        for (int a = Full.Count - 1; a > 0; a--)
        {
            int seed = Full[a].Seed;
            ReadOnlySpan<double> point = swarm.Best(seed);
            for (int b = 0; b < a; b++)
            {
                if (Geometry.AreCloser(point, swarm.Best(Full[b].Seed), options.SpeciesRadius))
                {
                    bool later = swarm.BestValues[seed] <= swarm.BestValues[Full[b].Seed];
                    Dissolve(later ? a : b);
                    break;
                }
            }
        }
    }

    private void ListUnprocessedBestFirst()
    {
        _unprocessed.Clear();
        for (int i = 0; i < _processed.Length; i++)
        {
            _processed[i] = _inFullSpecies[i] || double.IsNaN(swarm.Values[i]);
            if (!_processed[i])
            {
                _unprocessed.Add(i);
            }
        }

        swarm.SortBestFirst(CollectionsMarshal.AsSpan(_unprocessed));
    }

    private bool IsNearASeed(int particle)
    {
        ReadOnlySpan<double> point = swarm.Best(particle);
        foreach (int seed in Seeds)
        {
            if (Geometry.AreCloser(point, swarm.Best(seed), options.SpeciesRadius))
            {
                return true;
            }
        }

        return false;
    }

    private void Gather(int seed)
    {
        Seeds.Add(seed);
        FullSpecies species = _spare.Count > 0 ? _spare.Pop() : new FullSpecies((2 * options.RingRadius) + 1);
        int size = 0;
        for (int k = seed - options.RingRadius; k <= seed + options.RingRadius; k++)
        {
            int neighbour = k < 0 ? k + swarm.Count : k >= swarm.Count ? k - swarm.Count : k;
            if (!_processed[neighbour])
            {
                (Guides[neighbour], _processed[neighbour], species.Members[size++]) = (seed, true, neighbour);
            }
        }

        if (size < species.Members.Length)
        {
            _spare.Push(species);
            return;
        }

        (species.Seed, species.IsSettled) = (seed, false);
        Full.Add(species);
        foreach (int member in species.Members)
        {
            _inFullSpecies[member] = true;
        }
    }
}
