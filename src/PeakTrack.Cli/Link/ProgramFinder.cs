using System.Buffers;
using System.Runtime.Versioning;

namespace PeakTrack.Cli.Link;

/// <summary>Looks for a program as the system's shell does. .NET would try its own folder first, and knows only .exe.</summary>
internal static class ProgramFinder
{
    /// <summary>Windows hands a batch file's arguments to cmd.exe, and no quoting keeps these as text in every script.</summary>
    private static readonly SearchValues<char> CmdSyntax = SearchValues.Create("&|<>^%!\"\r\n");

    private static readonly string[] BatchFiles = [".bat", ".cmd"], Startable = [".com", ".exe", .. BatchFiles];

    private static string[] SearchPath => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);

    /// <param name="words">The program and its arguments.</param>
    /// <param name="folder">Its working folder; empty for ours.</param>
    public static string Find(IReadOnlyList<string> words, string folder)
    {
        string program = words[0];
        bool isPath = program.AsSpan().ContainsAny('/', Path.DirectorySeparatorChar);
        string local = string.IsNullOrWhiteSpace(program) ? "" : Path.GetFullPath(Path.Combine(folder, program));
        string? path = Locate(program, local, isPath);
        if (path is null)
        {
            throw Refusal(program, WhyMissing(program, File.Exists(local), isPath));
        }

        if (OperatingSystem.IsWindows() && HasExtension(path, BatchFiles)
            && words.Skip(1).FirstOrDefault(word => word.AsSpan().ContainsAny(CmdSyntax)) is { } argument)
        {
            string sign = argument.Substring(argument.AsSpan().IndexOfAny(CmdSyntax), 1);
            throw Refusal(program, $"it is a batch file, so cmd.exe would interpret the {Text.Quote(sign)} in "
                + $"{Text.Quote(argument)}. Name the program that the batch file starts, or put the argument into that file.");
        }

        return path;
    }

    /// <summary>The program that a bare name starts, if any.</summary>
    public static string? OnPath(string name) => Locate(name, Path.GetFullPath(name), isPath: false);

    private static string? Locate(string program, string local, bool isPath) =>
        OperatingSystem.IsWindows() ? OnWindows(program, local, isPath) : OnUnix(program, local, isPath);

    [UnsupportedOSPlatform("windows")]
    private static string? OnUnix(string program, string local, bool isPath)
    {
        const UnixFileMode Executable = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;
        foreach (string path in isPath ? [local] : SearchPath.Select(place => Path.Combine(place, program)))
        {
            if (File.Exists(path) && (File.GetUnixFileMode(path) & Executable) != 0)
            {
                return Path.GetFullPath(path);
            }
        }

        return null;
    }

    /// <summary>The working folder comes first. An extension is needed: beside npx.cmd lies a shell script npx.</summary>
    private static string? OnWindows(string program, string local, bool isPath)
    {
        string[] extensions =
            Environment.GetEnvironmentVariable("PATHEXT")?.Split(';', StringSplitOptions.TrimEntries) ?? Startable;
        IEnumerable<string> stems = isPath ? [] : SearchPath.Select(place => Path.Combine(place.Trim('"'), program));
        string? path = stems.Prepend(local)
            .SelectMany(stem => extensions.Prepend("").Append(".exe").Select(extension => stem + extension))
            .FirstOrDefault(candidate => HasExtension(candidate, Startable) && File.Exists(candidate));
        if (path is not null)
        {
            return Path.GetFullPath(path);
        }

        // A program may have any name if its path is given.
        return isPath && File.Exists(local) ? local : null;
    }

    private static bool HasExtension(string path, string[] extensions) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    private static string WhyMissing(string program, bool isHere, bool isPath) => (isHere, isPath) switch
    {
        (true, _) when OperatingSystem.IsWindows() => "it is not a program. Put its interpreter before it.",
        (true, true) => "it is not executable. Put its interpreter before it, or use chmod +x.",
        (true, false) => $"it is not on the PATH. For the file here, write {Text.QuotePath($"./{program}")}.",
        _ when program.Contains(' ', StringComparison.Ordinal) =>
            "it was not found. No shell is used, so give each argument on its own.",
        _ when program == "python3" && OperatingSystem.IsWindows() => "it was not found. On Windows, write py or python.",
        _ => "it was not found.",
    };

    private static InputException Refusal(string program, string cause) =>
        new($"Cannot start the command {Text.QuotePath(program)}: {cause}");
}
