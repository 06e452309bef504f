namespace PeakTrack.Cli.Link;

/// <summary>Words of a command that the user can copy into a shell in the working folder.</summary>
internal static class ShellWords
{
    private const string Installed = "peaktrack";

    /// <summary>What starts this very tool again, however it was installed or built.</summary>
    public static string OwnCommand()
    {
        string process = Environment.ProcessPath ?? "";
        if (ProgramFinder.OnPath(Installed) is { } found
            && (File.ResolveLinkTarget(found, returnFinalTarget: true)?.FullName ?? found) == process)
        {
            return Installed;
        }

        // A build's own launcher may need the settings that 'dotnet run' gave it. The Python package's brings its runtime.
        string library = typeof(ShellWords).Assembly.Location;
        bool bringsRuntime = Path.GetDirectoryName(typeof(object).Assembly.Location) == Path.GetDirectoryName(library);
        return bringsRuntime || Path.GetFileNameWithoutExtension(process) == Installed
            ? Quote(process)
            : $"dotnet {OfPath(library)}";
    }

    /// <summary>A path, which is relative if it lies in the working folder.</summary>
    public static string OfPath(string path)
    {
        string relative = Path.GetRelativePath(".", path);
        bool isPlain = !relative.StartsWith("..", StringComparison.Ordinal) && relative is not ['-' or '@', ..];
        return Quote(isPlain ? relative : Path.GetFullPath(path));
    }

    private static string Quote(string word)
    {
        string harmless = OperatingSystem.IsWindows() ? @"\/._-:" : "/._-:";
        if (word.All(letter => char.IsLetterOrDigit(letter) || harmless.Contains(letter, StringComparison.Ordinal)))
        {
            return word;
        }

        return OperatingSystem.IsWindows() ? $"\"{word}\"" : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }
}
