using System.Buffers;
using System.Text.Json;
using Microsoft.Win32.SafeHandles;

namespace PeakTrack.Journal;

/// <summary>
/// The one writer of a journal's file. It appends lines with their checksums, and a write either succeeds or leaves no trace.
/// </summary>
internal sealed class JournalFile : IDisposable
{
    /// <summary>Waiting for the disk after each record would slow a fast objective a hundredfold.</summary>
    private static readonly TimeSpan BetweenSyncs = TimeSpan.FromSeconds(1);

    private readonly string _path;
    private readonly FileStream _lock;
    private readonly SafeFileHandle _handle;
    private readonly ArrayBufferWriter<byte> _unwritten = new();
    private readonly Utf8JsonWriter _json;
    private readonly Timer _syncs;
    private readonly Lock _syncing = new();
    private long _nextEarlySync;
    private uint _checksum;
    private int _lineStart;
    private volatile bool _unsynced;
    private volatile IOException? _syncFailure;

    public JournalFile(string path)
    {
        _path = path;
        Stream = JournalReader.OpenFile(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite);
        try
        {
            _lock = TakeLock(LockOf(Stream.Name));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            Stream.Dispose();
            throw new InputException(
                $"The journal {Text.QuotePath(path)} is in use by another run, or cannot be locked: {failure.Message}", failure);
        }

        (_handle, Length) = (Stream.SafeFileHandle, Stream.CanSeek ? Stream.Length : 0);
        _json = new Utf8JsonWriter(_unwritten, new JsonWriterOptions { SkipValidation = true });
        _syncs = new Timer(_ => Sync(), null, BetweenSyncs, BetweenSyncs);
    }

    public FileStream Stream { get; }

    /// <summary>The bytes that have been committed.</summary>
    public long Length { get; private set; }

    public bool IsDisposed { get; private set; }

    /// <summary>On a file system without locks .NET takes none, and only the file's length gives a rival away.</summary>
    private bool HasAnotherWriter => RandomAccess.GetLength(_handle) != Length;

    /// <summary>Whether a run has the journal open. To find out, it shares the lock of a killed run for an instant.</summary>
    public static bool IsLocked(string path)
    {
        try
        {
            File.OpenHandle(LockOf(Path.GetFullPath(path)), share: FileShare.ReadWrite | FileShare.Delete).Dispose();
            return false;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return failure is not (FileNotFoundException or DirectoryNotFoundException);
        }
    }

    /// <summary>Continues after the last whole record, and drops a torn one behind it.</summary>
    public void ContinueAt((long Length, uint Checksum) end)
    {
        if (HasAnotherWriter)
        {
            throw new InputException($"The journal {Text.QuotePath(_path)} is in use by another run.");
        }

        (Length, _checksum) = end;
        CutBack();
    }

    /// <summary>Starts a line. Write its members, then call <see cref="EndLine"/>.</summary>
    public Utf8JsonWriter BeginLine()
    {
        ObjectDisposedException.ThrowIf(IsDisposed, this);
        _lineStart = _unwritten.WrittenCount;
        _json.Reset();
        _json.WriteStartObject();
        return _json;
    }

    public void EndLine()
    {
        _json.Flush();
        Span<byte> end = _unwritten.GetSpan(LineChecksum.Length + 1);
        _checksum = LineChecksum.Write(_checksum, _unwritten.WrittenSpan[_lineStart..], end);
        end[LineChecksum.Length] = (byte)'\n';
        _unwritten.Advance(LineChecksum.Length + 1);
    }

    /// <summary>Hands the lines to the system in one write. If that fails, they are kept for the next try.</summary>
    public void Commit()
    {
        if (_unwritten.WrittenCount == 0)
        {
            return;
        }

        RequireNoOtherWriter();
        try
        {
            RandomAccess.Write(_handle, _unwritten.WrittenSpan, Length);
        }
        catch (Exception failure) when (failure is IOException or ArgumentOutOfRangeException)
        {
            CutBack();
            throw CannotWrite(failure);
        }

        Length += _unwritten.WrittenCount;
        _unwritten.ResetWrittenCount();
        _unsynced = true;
        if (_syncFailure is { } late)
        {
            _syncFailure = null;
            throw CannotWrite(late);
        }
    }

    /// <summary>Waits for the disk now, unless the calls come so fast that this would slow the run.</summary>
    public void SyncSoon()
    {
        const int MillisecondsBetween = 50;
        if (Environment.TickCount64 >= _nextEarlySync)
        {
            Sync();
            _nextEarlySync = Environment.TickCount64 + MillisecondsBetween;
        }
    }

    /// <summary>Keeps a long import from piling up in memory.</summary>
    public void CommitIfLong()
    {
        const int Long = 1 << 20;
        if (_unwritten.WrittenCount > Long)
        {
            Commit();
        }
    }

    /// <summary>Copies the file to a new one beside it, cuts it back to an earlier length, and closes it.</summary>
    /// <returns>The copy's path.</returns>
    public string SetAsideFrom(long length)
    {
        RequireNoOtherWriter();
        string path = $"{_path}.doubtful";
        for (int number = 2; Path.Exists(path); number++)
        {
            path = $"{_path}.doubtful{Text.Of(number)}";
        }

        using (FileStream copy = new(path, FileMode.CreateNew))
        {
            Stream.Position = 0;
            Stream.CopyTo(copy);
            copy.Flush(flushToDisk: true);
        }

        // The copy takes time, in which a rival may have written.
        RequireNoOtherWriter();
        (Length, _unsynced) = (length, true);
        CutBack();
        Dispose();
        return path;
    }

    public void Dispose()
    {
        lock (_syncing)
        {
            _syncs.Dispose();
            Sync();
            IsDisposed = true;
            _json.Dispose();
            Stream.Dispose();
            _lock.Dispose();
        }
    }

    /// <summary>On Unix, .NET can lock a file against everyone or no one. A lock beside it leaves the journal readable.</summary>
    private static string LockOf(string path) =>
        $"{File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path}.lock";

    /// <summary>Tries for a second, since <see cref="IsLocked"/> must never keep a run from starting.</summary>
    private static FileStream TakeLock(string path)
    {
        const int Tries = 50, MillisecondsBetween = 20;
        for (int tried = 1; ; tried++)
        {
            try
            {
                return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
            }
            catch (IOException) when (tried < Tries)
            {
                Thread.Sleep(MillisecondsBetween);
            }
        }
    }

    private void RequireNoOtherWriter()
    {
        if (HasAnotherWriter)
        {
            throw new IOException($"Cannot write the journal {Text.QuotePath(_path)}: another run or program has written to it. "
                + "Give each run its own journal.");
        }
    }

    private void CutBack()
    {
        if (Stream.Length > Length)
        {
            Stream.SetLength(Length);
        }
    }

    private void Sync()
    {
        lock (_syncing)
        {
            try
            {
                if (_unsynced && !IsDisposed)
                {
                    _unsynced = false;
                    RandomAccess.FlushToDisk(_handle);
                }
            }
            catch (IOException failure)
            {
                _syncFailure = failure;
            }
        }
    }

    /// <summary>.NET reports a limit on the size of files as an argument out of range.</summary>
    private IOException CannotWrite(Exception failure)
    {
        string cause = failure is IOException ? failure.Message : "the file may not grow any more";
        return new IOException(
            $"Cannot write the journal {Text.QuotePath(_path)}: {cause}. What it holds is sound; resume once there is room.", failure);
    }
}
