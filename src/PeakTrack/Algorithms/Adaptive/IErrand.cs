namespace PeakTrack.Algorithms.Adaptive;

/// <summary>Work that puts points into a batch, and belongs to no searcher.</summary>
internal interface IErrand
{
    /// <summary>Whether it has points to propose, and none in the batch under way.</summary>
    bool HasWork { get; }

    void Propose(Batch batch);

    void Accept(Batch batch, int first, int count);
}
