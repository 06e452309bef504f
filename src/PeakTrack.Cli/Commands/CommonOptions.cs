using System.CommandLine;
using PeakTrack.Lab;

namespace PeakTrack.Cli.Commands;

/// <summary>Options that several commands have. Numbers are taken as text and read by the library, for its messages.</summary>
internal static class CommonOptions
{
    public static Option<string> Value(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description };

    public static Option<string[]> Repeated(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description };

    public static Option<bool> Json() => new("--json") { Description = "Print one JSON object" };

    public static Option<string> Threads() => Value("--threads", "N", "Runs at once [default: all cores]");

    public static long? GetLong(this ParseResult parsed, Option<string> option, long min = long.MinValue, long max = long.MaxValue) =>
        parsed.GetValue(option) is { } text ? Require.InRange(Text.ToWhole(text, option.Name), min, max, option.Name) : null;

    public static int? GetInt(this ParseResult parsed, Option<string> option, int min, int max) =>
        (int?)parsed.GetLong(option, min, max);
}

/// <summary><c>--algorithm</c> and <c>--set</c>.</summary>
internal sealed class AlgorithmOptions
{
    private readonly Option<string> _name =
        CommonOptions.Value("--algorithm", "NAME", $"See 'peaktrack list' [default: {Algorithm.Default.Name}]");
    private readonly Option<string[]> _settings =
        CommonOptions.Repeated("--set", "OPTION=VALUE", "Set an option of the algorithm; can be repeated");

    public AlgorithmOptions(Command command)
    {
        command.Options.Add(_name);
        command.Options.Add(_settings);
    }

    /// <param name="parsed">The command line.</param>
    /// <param name="fallback">The algorithm to start from when the command line names no other.</param>
    public Algorithm Read(ParseResult parsed, Algorithm? fallback = null)
    {
        Algorithm algorithm = fallback ?? Algorithm.Default;
        if (parsed.GetValue(_name) is { } name && !Names.Match(name, algorithm.Name))
        {
            algorithm = Catalog.BuiltIn.FindAlgorithm(name);
        }

        foreach (string setting in parsed.GetValue(_settings) ?? [])
        {
            algorithm = setting.Split('=', 2) is [var option, var value]
                ? algorithm.With(option, value)
                : throw new InputException($"--set needs OPTION=VALUE, but got {Text.Quote(setting)}.");
        }

        algorithm.Validate();
        return algorithm;
    }
}
