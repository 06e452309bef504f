using System.Text;

namespace PeakTrack.Lab.Files;

/// <summary>A file that cannot be replaced or removed. On Windows, that is any file open in a spreadsheet.</summary>
internal sealed class FileInUseException(string path, Exception cause)
    : IOException($"{Text.QuotePath(path)} cannot be replaced. {Advice}", cause)
{
    public const string Advice = "If it is open in another program, close it there and run the command again.";
}

/// <summary>Writes a file so that a reader, also after a crash or on another node, sees all of it or none.</summary>
internal static class AtomicFile
{
    // About a second in all: enough for a virus scanner or another shard to let go, and no long wait for a spreadsheet.
    private const int Attempts = 20;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    public static void Write(string path, string text) => Write(path, file => file.Write(Encoding.UTF8.GetBytes(text)));

    /// <exception cref="FileInUseException">The old file stays.</exception>
    public static void Write(string path, Action<Stream> write)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        string draft = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            using (FileStream file = new(draft, FileMode.CreateNew, FileAccess.Write))
            {
                write(file);
                file.Flush(flushToDisk: true);
            }

            Change(path, () => File.Move(draft, path, overwrite: true));
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <exception cref="FileInUseException">The file stays.</exception>
    public static void Delete(string path) => Change(path, () => File.Delete(path));

    /// <summary>Reads a file that another process may be replacing, during which Windows refuses to open it.</summary>
    public static string Read(string path)
    {
        string text = "";
        Retry(() => text = File.ReadAllText(path));
        return text;
    }

    private static void Change(string path, Action change)
    {
        try
        {
            Retry(change);
        }
        catch (Exception failure) when (IsRefusal(failure) && Path.Exists(path))
        {
            throw new FileInUseException(path, failure);
        }
    }

    private static void Retry(Action action)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                action();
                return;
            }
            catch (Exception failure) when (IsRefusal(failure) && attempt < Attempts)
            {
                Thread.Sleep(Pause);
            }
        }
    }

    private static bool IsRefusal(Exception failure) => failure is IOException or UnauthorizedAccessException;
}
