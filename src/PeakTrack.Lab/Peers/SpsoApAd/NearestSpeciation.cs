using System.Runtime.InteropServices;
using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>A seed and the particles nearest to it, for one iteration.</summary>
internal sealed class Species
{
    /// <summary>The seed, and then the others.</summary>
    public Group Members { get; } = [];

    public int Seed => Members[0];

    /// <summary>d, the distance from the seed's personal best to the farthest member's.</summary>
    public double Size { get; set; }

    /// <summary>Whether it is smaller than a peak's shift, and so taken to sit on a peak.</summary>
    public bool IsTracker { get; set; }

    public bool IsActive { get; set; }
}

/// <summary>A population that grows and shrinks by whole species, within a swarm that has room for the most it can reach.</summary>
internal sealed class NearestSpeciation(Swarm swarm, int speciesSize)
{
    private readonly Species[] _pool = [.. Enumerable.Range(0, swarm.Count / speciesSize).Select(_ => new Species())];
    private readonly Stack<int> _unused = new(Enumerable.Range(0, swarm.Count).Reverse());
    private readonly Group _ranking = [], _unassigned = [];
    private readonly double[] _distances = new double[speciesSize];

    /// <summary>The particles in use, oldest first.</summary>
    public Group Living { get; } = [];

    /// <summary>The species, best first.</summary>
    public List<Species> Species { get; } = [];

    /// <summary>Takes more particles into use, and returns them.</summary>
    public ReadOnlySpan<int> Grow(int count)
    {
        for (int k = 0; k < count; k++)
        {
            Living.Add(_unused.Pop());
            _ranking.Add(Living[^1]);
        }

        return Living.Span[^count..];
    }

    /// <summary>Again and again, the best particle left becomes a seed and takes the nearest of the others.</summary>
    public void Form(double shift)
    {
        swarm.SortBestFirst(_ranking.Span);
        _unassigned.Clear();
        _unassigned.AddRange(_ranking);
        Species.Clear();
        while (_unassigned.Count > 0)
        {
            Species species = _pool[Species.Count];
            Gather(species);
            species.IsTracker = species.Size < shift;
            species.IsActive = true;
            Species.Add(species);
        }
    }

    /// <summary>Deletes each species whose seed is too close to a better one's, even if that one is deleted too.</summary>
    public void Exclude(double radius)
    {
        for (int b = Species.Count - 1; b > 0; b--)
        {
            bool crowded = false;
            for (int a = 0; a < b && !crowded; a++)
            {
                crowded = Geometry.AreCloser(swarm.Best(Species[a].Seed), swarm.Best(Species[b].Seed), radius);
            }

            if (crowded)
            {
                Delete(b);
            }
        }
    }

    private void Delete(int index)
    {
        foreach (int member in Species[index].Members)
        {
            Living.Remove(member);
            _ranking.Remove(member);
            _unused.Push(member);
        }

        Species.RemoveAt(index);
    }

    /// <summary>Keeps the nearest so far in order of distance, which puts the seed itself first.</summary>
    private void Gather(Species species)
    {
        CollectionsMarshal.SetCount(species.Members, speciesSize);
        Span<int> members = species.Members.Span;
        Span<double> distances = _distances;
        distances.Fill(double.PositiveInfinity);
        ReadOnlySpan<double> seed = swarm.Best(_unassigned[0]);
        foreach (int i in _unassigned.Span)
        {
            double distance = Geometry.SquaredDistance(seed, swarm.Best(i));
            if (distance < distances[^1])
            {
                int place = speciesSize - 1;
                for (; place > 0 && distance < distances[place - 1]; place--)
                {
                    (members[place], distances[place]) = (members[place - 1], distances[place - 1]);
                }

                (members[place], distances[place]) = (i, distance);
            }
        }

        species.Size = Math.Sqrt(distances[^1]);
        foreach (int member in members)
        {
            _unassigned.Remove(member);
        }
    }
}
