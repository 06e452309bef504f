namespace PeakTrack.Algorithms.Model;

/// <summary>The points that were proposed for the latest trials, so that an answer can be matched to its request.</summary>
internal sealed class Proposals
{
    /// <summary>Trials that a change overtook are never answered, so old ones have to go.</summary>
    private const int Kept = 1024;

    /// <summary>The way through the user's units and back moves a point by less than this.</summary>
    private const double Rounding = 1e-7;

    private readonly List<(long Trial, double[] Point, Purpose Purpose)> _open = [];

    public static bool IsOut(double[]? point, Batch pending) =>
        point is not null && Enumerable.Range(0, pending.Count).Any(i => Geometry.AreCloser(pending.Point(i), point, Rounding));

    public void Add(long trial, double[] point, Purpose purpose)
    {
        _open.RemoveAll(proposal => proposal.Trial == trial || proposal.Trial < trial - Kept);
        _open.Add((trial, point, purpose));
    }

    /// <summary>
    /// Gives the point that was proposed for a trial, if any, and the one that was measured. Only the very same coordinates are
    /// sure to give the very same setting again, so the former stands in for the latter if rounding is all that parts them.
    /// </summary>
    public (double[] Asked, Purpose Purpose, double[] Measured) Close(long trial, double[] measured)
    {
        (_, double[]? asked, Purpose purpose) = _open.Find(proposal => proposal.Trial == trial);
        _open.RemoveAll(proposal => proposal.Trial == trial);
        return (asked ?? [], purpose, asked is not null && Geometry.AreCloser(asked, measured, Rounding) ? asked : measured);
    }

    public void Transfer(Checkpoint checkpoint) => checkpoint.Keep(_open, proposal =>
        (checkpoint.Keep(proposal.Trial), checkpoint.Keep(proposal.Point ?? []),
            (Purpose)checkpoint.Keep((int)proposal.Purpose)));
}
