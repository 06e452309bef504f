using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Peers;

/// <summary>A swarm that measures how far its best moves from one change to the next.</summary>
internal class TrackingSwarm(int size, int dimension, RandomSource random) : Subswarm(size, dimension, random)
{
    private readonly double[] _anchor = new double[dimension];
    private bool _isAnchored;
    private double _shiftSum;
    private int _shifts;

    /// <summary>The mean of all the shifts that these swarms have measured; null if there are none.</summary>
    public static double? MeanShift(IReadOnlyList<TrackingSwarm> swarms) =>
        swarms.Sum(swarm => swarm._shifts) is > 0 and var shifts ? swarms.Sum(swarm => swarm._shiftSum) / shifts : null;

    public override void Restart()
    {
        base.Restart();
        (_isAnchored, _shiftSum, _shifts) = (false, 0, 0);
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
