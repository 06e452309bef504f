namespace PeakTrack.Cli.Link;

/// <summary>A fresh folder for each evaluation, all within one private temporary folder. Workers share this object.</summary>
internal sealed class EvaluationFolders(ObjectiveCommand command)
{
    /// <summary>In a kept folder: the point, the cause and the end of the output.</summary>
    public const string Note = "peaktrack-failure.txt";

    private readonly Lock _gate = new();
    private readonly List<string> _stuck = [];
    private string? _root;
    private long _made;
    private int _kept;

    /// <summary>Makes a folder with the filled templates, or gives null if the command needs none.</summary>
    /// <exception cref="BrokenObjectiveException">That failed, which says nothing about the point.</exception>
    public string? Prepare(string[] values)
    {
        if (!command.NeedsFolder)
        {
            return null;
        }

        string? folder = null;
        try
        {
            lock (_gate)
            {
                _root ??= Directory.CreateTempSubdirectory("peaktrack-").FullName;
                folder = Directory.CreateDirectory(Path.Combine(_root, Text.Of(++_made))).FullName;
            }

            foreach (Template template in command.Templates)
            {
                template.Write(command.Placeholders, values, folder);
            }

            return folder;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            Remove(folder);
            throw new BrokenObjectiveException(
                $"Cannot prepare a folder in {Text.QuotePath(Path.GetTempPath())}: {failure.Message}", failure);
        }
    }

    public void Keep(string folder, string note)
    {
        Interlocked.Increment(ref _kept);
        try
        {
            File.WriteAllText(Path.Combine(folder, Note), note);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // A full disk may be why it failed. The folder is worth keeping without the note.
        }
    }

    public void Remove(string? folder)
    {
        if (folder is not null && !TryRemove(folder))
        {
            lock (_gate)
            {
                _stuck.Add(folder);
            }
        }
    }

    /// <summary>Clears up after all programs have ended, and says what is left, if anything.</summary>
    public string? Finish()
    {
        if (_root is null)
        {
            return null;
        }

        if (_kept == 0)
        {
            return TryRemove(_root) ? null : $"The evaluations' folders in {Text.QuotePath(_root)} could not all be removed.";
        }

        _stuck.RemoveAll(TryRemove);
        return $"Kept the files of {Plural.Of(_kept, "failed evaluation")} in {Text.QuotePath(_root)}.";
    }

    /// <summary>On Windows a file may still be open, for instance in a virus scanner.</summary>
    private static bool TryRemove(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return !Directory.Exists(folder);
        }
    }
}
