using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>Measures how far peaks move. Species are formed anew all the time, so particles carry the earlier positions.</summary>
internal sealed class ShiftAnchors(Swarm swarm)
{
    private readonly double[] _anchors = new double[swarm.Count * swarm.Dimension];
    private readonly bool[] _isAnchored = new bool[swarm.Count];

    public void Forget(int particle) => _isAnchored[particle] = false;

    /// <summary>
    /// The mean distance of the trackers' seeds from their anchors, or null if none has one. Then anchors each seed.
    /// </summary>
    public double? Measure(List<Species> all)
    {
        (double sum, int count) = (0, 0);
        foreach (Species tracker in all.Where(species => species.IsTracker))
        {
            if (tracker.Members.FindIndex(member => _isAnchored[member]) is >= 0 and var carrier)
            {
                (sum, count) = (sum + Geometry.Distance(Anchor(tracker.Members[carrier]), swarm.Best(tracker.Seed)), count + 1);
                tracker.Members.ForEach(Forget);
            }

            swarm.Best(tracker.Seed).CopyTo(Anchor(tracker.Seed));
            _isAnchored[tracker.Seed] = true;
        }

        return count > 0 ? sum / count : null;
    }

    private Span<double> Anchor(int particle) => _anchors.AsSpan(particle * swarm.Dimension, swarm.Dimension);
}
