using System.Diagnostics;
using System.Globalization;

namespace PeakTrack.Cli.Link;

/// <summary>The user's program, and how it is to be run.</summary>
/// <param name="Words">The program and its arguments.</param>
/// <param name="Folder">Its working folder; empty for ours.</param>
/// <param name="Space">The variables.</param>
internal sealed record ObjectiveCommand(IReadOnlyList<string> Words, string Folder, SearchSpace Space)
{
    /// <summary>The most bytes of a number and the space behind it.</summary>
    public const int LongestNumber = 26;

    private readonly string _path = ProgramFinder.Find(Words, Folder);

    /// <summary>Whether it is started anew for each evaluation.</summary>
    public bool Once { get; init; }

    public TimeSpan? Timeout { get; init; }

    public string Name => Text.QuotePath(Words[0]);

    public ProcessStartInfo StartInfo(ReadOnlySpan<double> point)
    {
        ProcessStartInfo start =
            new(_path) { RedirectStandardInput = true, RedirectStandardOutput = true, WorkingDirectory = Folder };
        for (int i = 1; i < Words.Count; i++)
        {
            start.ArgumentList.Add(Once ? Substitute(Words[i], point) : Words[i]);
        }

        return start;
    }

    /// <summary>Writes the line for a point, and returns its length.</summary>
    public int WriteRequest(ReadOnlySpan<double> point, Span<byte> line)
    {
        int length = 0;
        for (int i = 0; i < point.Length; i++)
        {
            length += Write(i, point[i], line[length..]);
            line[length++] = (byte)(i + 1 < point.Length ? ' ' : '\n');
        }

        return length;
    }

    /// <summary>As <see cref="Variable.Format"/>, without allocating.</summary>
    private int Write(int variable, double value, Span<byte> text)
    {
        int length;
        _ = Space.Variables[variable].Kind == VariableKind.Whole
            ? ((long)value).TryFormat(text, out length, default, CultureInfo.InvariantCulture)
            : value.TryFormat(text, out length, default, CultureInfo.InvariantCulture);
        return length;
    }

    /// <summary>Replaces each {name} of a variable. Other braces stay, as awk and JSON need them.</summary>
    private string Substitute(string argument, ReadOnlySpan<double> point)
    {
        for (int i = 0; i < point.Length && argument.Contains('{', StringComparison.Ordinal); i++)
        {
            Variable variable = Space.Variables[i];
            argument = argument.Replace($"{{{variable.Name}}}", variable.Format(point[i]), StringComparison.Ordinal);
        }

        return argument;
    }
}
