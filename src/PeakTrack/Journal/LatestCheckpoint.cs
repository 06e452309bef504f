using PeakTrack.Engine;

namespace PeakTrack.Journal;

/// <summary>A journal's latest checkpoint with the records behind it, which spare a resume the rest of the replay.</summary>
/// <param name="revision">The revision of the algorithm that goes on.</param>
internal sealed class LatestCheckpoint(int revision)
{
    /// <summary>
    /// Computing so many evaluations again takes about as long as the tool's start, and checkpoints fill about half of the file.
    /// </summary>
    public const int EvaluationsBetweenCheckpoints = 200;

    private readonly List<JournalRecord> _behind = [];
    private CheckpointRecord? _checkpoint;

    /// <summary>The evaluations before the latest checkpoint that can be used.</summary>
    public long Evaluations => _checkpoint?.Evaluations ?? 0;

    /// <summary>Takes the journal's records in their order.</summary>
    public void See(JournalRecord record)
    {
        if (record is CheckpointRecord or RestartRecord)
        {
            _checkpoint = record is CheckpointRecord saved && saved.Revision == revision ? saved : null;
            _behind.Clear();
        }
        else if (_checkpoint is not null)
        {
            _behind.Add(record);
        }
    }

    /// <summary>Null if there is no checkpoint, or if it does not lead to the journal's end.</summary>
    public Replay? Replay(RunSetup setup)
    {
        if (_checkpoint is null || RunEngine.TryLoad(setup, _checkpoint.State) is not { } engine)
        {
            return null;
        }

        Replay replay = new(engine);
        _behind.ForEach(replay.Apply);
        return replay.HasDiverged ? null : replay;
    }
}
