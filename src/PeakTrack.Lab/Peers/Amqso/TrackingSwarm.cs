using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Peers;

/// <summary>One of AmQSO's swarms, which measures how far its best moves from one change to the next.</summary>
internal sealed class TrackingSwarm(int size, int dimension, RandomSource random) : Subswarm(size, dimension, random)
{
    private readonly double[] _anchor = new double[dimension];
    private bool _isAnchored;
    private double _shiftSum;
    private int _shifts;

    /// <summary>The mean of all the shifts that these swarms have measured; null if there are none.</summary>
    public static double? MeanShift(List<TrackingSwarm> swarms) =>
        swarms.Sum(swarm => swarm._shifts) is > 0 and var shifts ? swarms.Sum(swarm => swarm._shiftSum) / shifts : null;

    /// <summary>Makes all particles fresh and at rest, and forgets the past.</summary>
    public void Restart()
    {
        for (int i = 0; i < Particles.Count; i++)
        {
            Particles.Reinitialize(i);
        }

        (_isAnchored, _shiftSum, _shifts, IsMarked) = (false, 0, 0, false);
    }

    /// <summary>Records the distance from g to where it was at the previous change.</summary>
    public void MeasureShift()
    {
        if (_isAnchored)
        {
            (_shiftSum, _shifts) = (_shiftSum + Geometry.Distance(Best, _anchor), _shifts + 1);
        }
    }

    public void RememberBest()
    {
        Best.CopyTo(_anchor);
        _isAnchored = true;
    }
}
