using System.Diagnostics;
using PeakTrack.Journal;
using PeakTrack.Lab.Files;

namespace PeakTrack.Lab.Pages;

/// <summary>
/// The page of a journal that is still being written. Each look reads only the new records, and each reader gets only what is
/// new to it. Any thread may call it.
/// </summary>
internal sealed class RunWatch
{
    /// <summary>How long an update waits for the model. A slower one shows in a later update.</summary>
    private static readonly TimeSpan ModelPatience = TimeSpan.FromMilliseconds(300);

    /// <summary>How long the schedule may hold up the model's advice.</summary>
    private static readonly TimeSpan ForSchedule = TimeSpan.FromMilliseconds(150);

    private readonly string _path;
    private readonly CancellationToken _cancellationToken;
    private readonly Lock _lock = new();
    private JournalReader? _journal;
    private RunPage? _page;
    private Pulse _pulse = new();
    private string? _fault;

    /// <summary>Tells the revisions of this page from those of another journal or an earlier watch.</summary>
    private string _edition = "";
    private ModelFollower? _model;
    private Task<(ModelPicture? Picture, TimeSpan Took)>? _drawing;
    private long _drawnUpTo, _restUntil;

    /// <exception cref="InputException">The file is missing, or no journal.</exception>
    public RunWatch(string path, CancellationToken cancellationToken)
    {
        (_path, _cancellationToken) = (path, cancellationToken);
        RecordedRuns.OpenJournal(path).Dispose();
    }

    /// <summary>Reads what is new in the journal.</summary>
    public void Look()
    {
        lock (_lock)
        {
            try
            {
                Read();
                _fault = null;
            }
            catch (Exception failure) when (failure is InputException or IOException)
            {
                _fault = failure.Message;
            }
        }
    }

    public string ToPage() => Update(seen: "", news => Page.Build(RunPage.Script, news));

    /// <summary>What a reader lacks, as JSON.</summary>
    /// <param name="seen">The <c>seen</c> of the last update that it got. With any other text it gets everything.</param>
    public string ToUpdate(string seen) => Update(seen, Page.ToJson);

    private string Update(string seen, Func<object, string> write)
    {
        lock (_lock)
        {
            Look();
            DrawModel();
            string[] parts = seen.Split('-');
            long known = parts.Length == 2 && parts[0] == _edition && long.TryParse(parts[1], out long number) ? number : 0;
            string title = Path.GetFileName(_path);
            return write(new
            {
                seen = $"{_edition}-{Text.Of(_page?.Revision ?? 0)}",
                status = Text.NameOf(_pulse.Status),
                _pulse.Silence,
                fault = _fault,
                run = _page is null ? RunPage.Empty(title)
                    : known == _page.Revision ? null
                    : _page.ToData(title, known, isWatched: true),
            });
        }
    }

    private void Read()
    {
        // A run writes its result before it lets go of the lock, so in this order no sound end looks like a kill.
        bool isLocked = JournalFile.IsLocked(_path);
        using JournalReader journal = RecordedRuns.OpenJournal(_path, _journal);
        bool isNew = journal != _journal;
        if (isNew)
        {
            (_journal, _pulse, _edition, _drawing, _drawnUpTo) = (journal, new Pulse(), Guid.NewGuid().ToString("N"), null, 0);
            (_page, _model) = journal.IsEmpty ? default : (new RunPage(journal.Header), ModelFollower.Of(_path, journal.Header));
        }

        if (_page is null)
        {
            return;
        }

        if (_pulse.HasEnded && isLocked)
        {
            _page.Note("resumed", "The run was resumed.");
        }

        (long readings, RunStatus before) = (_page.Readings, _pulse.Status);
        _page.Read(journal, _cancellationToken);
        if (isNew)
        {
            _pulse.Begin(File.GetLastWriteTimeUtc(_path), _page.Pace);
        }

        _pulse.See(DateTimeOffset.UtcNow, isLocked, hasGrown: !isNew && _page.Readings > readings, _page.IsClosed);
        if (_pulse.Status == RunStatus.Killed && before != RunStatus.Killed)
        {
            _page.Note("killed", "The run ended without closing its journal, as after a kill or a crash.");
        }
    }

    /// <summary>The run needs the machine, so this works only while a page is open, and at most half of the time.</summary>
    private void DrawModel()
    {
        TakeDrawing(TimeSpan.Zero);
        if (_model is not { } model || _drawing is not null || Environment.TickCount64 < _restUntil)
        {
            return;
        }

        if (_journal!.End.Length > _drawnUpTo || (model.IsBehind && _fault is null))
        {
            _drawnUpTo = _journal.End.Length;
            _drawing = Task.Run(() => Draw(model), _cancellationToken);
            TakeDrawing(ModelPatience);
        }
    }

    private (ModelPicture? Picture, TimeSpan Took) Draw(ModelFollower model)
    {
        long start = Stopwatch.GetTimestamp();
        try
        {
            return (model.Draw(ForSchedule, _cancellationToken), Stopwatch.GetElapsedTime(start));
        }
        catch (Exception failure) when (failure is InputException or IOException)
        {
            // The next look meets the same fault, and shows it.
            return default;
        }
    }

    private void TakeDrawing(TimeSpan patience)
    {
        if (_drawing is not null && Task.WaitAny([_drawing], patience) == 0)
        {
            (ModelPicture? picture, TimeSpan took) = _drawing.GetAwaiter().GetResult();
            (_drawing, _restUntil) = (null, Environment.TickCount64 + (long)took.TotalMilliseconds);
            _page!.Show(picture);
        }
    }
}
