using PeakTrack.Engine;
using PeakTrack.Journal;
using PeakTrack.Lab.Files;

namespace PeakTrack.Lab.Pages;

/// <summary>
/// Keeps a copy of a run's model at the end of its journal. It goes on from where it was, or from a newer checkpoint, so that it
/// keeps up with a run of any speed.
/// </summary>
internal sealed class ModelFollower
{
    private readonly string _path;
    private readonly JournalHeader _header;
    private readonly Algorithm _algorithm;
    private readonly JournalSummary _summary;
    private readonly LatestCheckpoint _checkpoint;
    private readonly RollingSchedule? _schedule;
    private readonly List<JournalRecord> _unplayed = [];
    private JournalReader? _journal;
    private Replay? _replay;
    private ModelPicture? _picture;
    private double[]? _start;

    /// <summary>What has not been tried yet. A replay from the start or from a restart reads the whole journal.</summary>
    private bool _hasNewCheckpoint, _hasNewStart = true;

    private ModelFollower(string path, JournalHeader header, Algorithm algorithm)
    {
        (_path, _header, _algorithm) = (path, header, algorithm);
        (_summary, _checkpoint) = (new(header), new(algorithm.Revision));
        _schedule = header.Settings.HasConditions ? new(header.Settings) : null;
    }

    /// <summary>Whether another <see cref="Draw"/> would show more, even without new records.</summary>
    public bool IsBehind => _picture is not null && _schedule is { IsBehind: true };

    /// <summary>Null unless the run can have a model, and this release knows its algorithm and options.</summary>
    public static ModelFollower? Of(string path, JournalHeader header) =>
        header.SetupOfModel(Catalog.BuiltIn.FindAlgorithm, new JournalSummary(header)) is { } setup
            ? new(path, header, setup.Options.Algorithm)
            : null;

    /// <summary>Null if this release cannot bring the model to the journal's end, or the file now holds another run.</summary>
    /// <param name="forSchedule">How long to work on the schedule.</param>
    /// <param name="cancellationToken">Ends the work early.</param>
    /// <exception cref="InputException">The file is missing or damaged.</exception>
    public ModelPicture? Draw(TimeSpan forSchedule, CancellationToken cancellationToken)
    {
        using JournalReader journal = RecordedRuns.OpenJournal(_path, _journal);
        if (journal != (_journal ??= journal))
        {
            return _picture = null;
        }

        foreach (JournalRecord record in journal.Records())
        {
            cancellationToken.ThrowIfCancellationRequested();
            See(record);
        }

        if (CatchUp(journal, cancellationToken) is not { } engine)
        {
            return null;
        }

        _picture ??= new ModelPicture(engine, _start, cancellationToken);
        _schedule?.Advance(engine, forSchedule, cancellationToken);
        return _picture with { Schedule = _schedule?.Data };
    }

    private void See(JournalRecord record)
    {
        _picture = null;
        _summary.Add(record);
        _checkpoint.See(record);
        _schedule?.See(record);
        _start ??= (record as EvaluationRecord)?.Reading.Point;
        if (record is CheckpointRecord or RestartRecord)
        {
            (_replay, _hasNewCheckpoint) = (null, true);
            _hasNewStart |= record is RestartRecord;
            _unplayed.Clear();
        }
        else if (_replay is not null)
        {
            _unplayed.Add(record);
        }
    }

    private RunEngine? CatchUp(JournalReader journal, CancellationToken cancellationToken)
    {
        _unplayed.ForEach(record => _replay?.Apply(record));
        _unplayed.Clear();

        // A copy that has lost its way is made anew from the latest checkpoint.
        if (_hasNewCheckpoint || _replay is { HasDiverged: true })
        {
            _replay = _checkpoint.Replay(_header.ToSetup(_algorithm, _summary));
        }

        if (_replay is null && _hasNewStart
            && journal.RestoreModel(_ => _algorithm, _summary, cancellationToken) is { RestartCause: RestartCause.None } restored)
        {
            _replay = new Replay(restored.Engine);
        }

        (_hasNewCheckpoint, _hasNewStart) = (false, false);

        // After a handover there is no model, until a checkpoint shows that it is back.
        _replay = _replay is { HasDiverged: false, Engine.HasCheckpoints: true } ? _replay : null;
        return _replay?.Engine;
    }
}
