using System.Diagnostics;
using System.Text;

namespace PeakTrack.Cli.Link;

/// <summary>The user's program, and how it is to be run.</summary>
/// <param name="Words">The program and its arguments.</param>
/// <param name="Folder">Its working folder; empty for ours.</param>
/// <param name="Space">The variables.</param>
internal sealed record ObjectiveCommand(IReadOnlyList<string> Words, string Folder, SearchSpace Space)
{
    private const string WorkerVariable = "PEAKTRACK_WORKER";

    private readonly string _path = ProgramFinder.Find(Words, Folder);

    /// <summary>Whether it is started anew for each evaluation.</summary>
    public bool Once { get; init; }

    public TimeSpan? Timeout { get; init; }

    public IReadOnlyList<Template> Templates { get; init; } = [];

    /// <summary>Find the value and then each constraint in its log. Without any, it prints an answer.</summary>
    public IReadOnlyList<Pattern> Patterns { get; init; } = [];

    public bool KeepFailed { get; init; }

    /// <summary>Made on first use, since regular expressions would slow the start of a run without <see cref="Once"/>.</summary>
    public Placeholders Placeholders => field ??= new Placeholders(Space);

    public string Name => Text.QuotePath(Words[0]);

    public bool NeedsFolder => Once && (Templates.Count > 0 || KeepFailed || IsToldFolder);

    private bool IsToldFolder => Words.Skip(1).Any(Placeholders.NamesFolder);

    /// <summary>The line that the program reads.</summary>
    public static byte[] Request(string[] values) => Encoding.UTF8.GetBytes($"{string.Join(' ', values)}\n");

    /// <summary>A point as text: the same on the line, in arguments and in templates.</summary>
    public string[] Values(ReadOnlySpan<double> point)
    {
        string[] values = new string[point.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Space.Variables[i].Format(point[i]);
        }

        return values;
    }

    /// <param name="worker">The worker's number, from 0.</param>
    /// <param name="values">The point.</param>
    /// <param name="ownFolder">The evaluation's folder, if it has one.</param>
    public ProcessStartInfo StartInfo(int worker, string[] values, string? ownFolder)
    {
        ProcessStartInfo start = new(_path)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,

            // A program that is not told where the copies are can only find them in its working folder.
            WorkingDirectory = Templates.Count > 0 && !IsToldFolder ? ownFolder : Folder,
            Environment = { [WorkerVariable] = Text.Of(worker) },
        };
        for (int i = 1; i < Words.Count; i++)
        {
            start.ArgumentList.Add(Once ? Placeholders.Fill(Words[i], values, ownFolder) : Words[i]);
        }

        return start;
    }
}
