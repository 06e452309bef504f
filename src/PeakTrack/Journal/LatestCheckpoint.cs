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

    /// <summary>
    /// After a handover to an optimizer without checkpoints, any number of records follow. More than these are read again.
    /// </summary>
    private const int MostRecordsKept = 10_000;

    private readonly List<JournalRecord> _behind = [];
    private CheckpointRecord? _checkpoint;
    private long _seen, _seenBefore;

    /// <summary>The evaluations before the latest checkpoint that can be used.</summary>
    public long Evaluations => _checkpoint?.Evaluations ?? 0;

    /// <summary>Takes the journal's records in their order.</summary>
    public void See(JournalRecord record)
    {
        _seen++;
        if (record is CheckpointRecord or RestartRecord)
        {
            _checkpoint = record is CheckpointRecord saved && saved.Revision == revision ? saved : null;
            _behind.Clear();
            _seenBefore = _seen;
        }
        else if (_checkpoint is not null && _behind.Count < MostRecordsKept)
        {
            _behind.Add(record);
        }
    }

    /// <summary>Null if there is no checkpoint, or if it does not lead to the journal's end.</summary>
    /// <param name="setup">The settings of the run.</param>
    /// <param name="read">Reads the records from the first. Without it, a checkpoint far from the end is passed over.</param>
    public Replay? Replay(RunSetup setup, Func<IEnumerable<JournalRecord>>? read = null)
    {
        IEnumerable<JournalRecord>? behind =
            _behind.Count < MostRecordsKept ? _behind : read?.Invoke().Where((_, index) => index >= _seenBefore);
        if (_checkpoint is null || behind is null || RunEngine.TryLoad(setup, _checkpoint.State) is not { } engine)
        {
            return null;
        }

        Replay replay = new(engine);
        foreach (JournalRecord record in behind)
        {
            replay.Apply(record);
        }

        return replay.HasDiverged ? null : replay;
    }
}
