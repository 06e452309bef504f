using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>SPSO's species: from the best particle down, each joins the first seed within the radius, or becomes a seed.</summary>
internal sealed class RadiusSpeciation(Spso options, Swarm swarm)
{
    /// <summary>The seed of a particle that is to be replaced.</summary>
    public const int Surplus = -1;

    /// <summary>One member can match its seed's value by chance, on a slope; several do so only on a top.</summary>
    private const int DuplicatesOnATop = 3;

    /// <summary>A particle that guides itself has less than three times its speed left to travel, so here it is done.</summary>
    private const double StalledBelow = 1;

    private readonly Group _ranking = Group.OfFirst(swarm.Count);
    private readonly Group[] _members = [.. Enumerable.Range(0, swarm.Count).Select(_ => new Group())];
    private readonly int[] _duplicates = new int[swarm.Count];

    /// <summary>Whether a seed has ever had a duplicate nearby, or is a user's guess. Such a seed may rest alone.</summary>
    private readonly bool[] _marksAPeak = new bool[swarm.Count];

    /// <summary>The seeds, best first.</summary>
    public Group Seeds { get; } = [];

    /// <summary>Each particle's seed, or <see cref="Surplus"/>.</summary>
    public int[] SeedOf { get; } = new int[swarm.Count];

    public void Form()
    {
        swarm.SortBestFirst(_ranking.Span);
        Seeds.Clear();
        foreach (int i in _ranking)
        {
            _members[i].Clear();
            int seed = SeedOf[i] = Assign(i);
            if (seed != Surplus)
            {
                _members[seed].Add(i);
            }

            if (seed != i)
            {
                (_duplicates[i], _marksAPeak[i]) = (0, false);
            }
        }

        if (options.Variant == SpsoVariant.Original)
        {
            DropStalledSeeds();
        }
        else if (Seeds.Count > 1)
        {
            DropWorstSpecies();
        }
    }

    /// <summary>
    /// The original replaces members before they can gather, so there the duplicates near a seed are the evidence.
    /// </summary>
    public bool HasGathered(int seed) =>
        _duplicates[seed] >= DuplicatesOnATop
        || (_members[seed].Count > 2 && Settling.HasGathered(swarm, _members[seed].Span, seed));

    public void NoteGuess(int particle) => _marksAPeak[particle] = true;

    public void ForgetDuplicates() => Array.Clear(_duplicates);

    private int Assign(int i)
    {
        if (swarm.BestValues[i] == Score.Failed)
        {
            return Surplus;
        }

        ReadOnlySpan<double> point = swarm.Best(i);
        foreach (int seed in Seeds.Span)
        {
            if (!Geometry.AreCloser(point, swarm.Best(seed), options.SpeciesRadius))
            {
                continue;
            }

            if (options.Variant == SpsoVariant.Original && IsDuplicate(i, seed))
            {
                bool near = Geometry.AreCloser(point, swarm.Best(seed), Settling.ScatteredBeyond);
                _duplicates[seed] = Math.Min(DuplicatesOnATop, _duplicates[seed] + (near ? 1 : 0));
                _marksAPeak[seed] |= near;
                return Surplus;
            }

            return _members[seed].Count < options.SpeciesSize ? seed : Surplus;
        }

        Seeds.Add(i);
        return i;
    }

    private bool IsDuplicate(int member, int seed) =>
        swarm.BestValues[seed] - swarm.BestValues[member] <= options.DuplicateTolerance
        || Geometry.AreCloser(swarm.Best(member), swarm.Best(seed), options.DuplicateRadius);

    /// <summary>A seed without members stops wherever it is. If such seeds stay, they come to fill the swarm.</summary>
    private void DropStalledSeeds()
    {
        for (int s = Seeds.Count - 1; s > 0; s--)
        {
            int seed = Seeds[s];
            if (_members[seed].Count == 1 && !_marksAPeak[seed] && Geometry.Length(swarm.Velocity(seed)) < StalledBelow)
            {
                SeedOf[seed] = Surplus;
                Seeds.RemoveAt(s);
            }
        }
    }

    private void DropWorstSpecies()
    {
        foreach (int member in _members[Seeds[^1]])
        {
            SeedOf[member] = Surplus;
        }

        Seeds.RemoveAt(Seeds.Count - 1);
    }
}
