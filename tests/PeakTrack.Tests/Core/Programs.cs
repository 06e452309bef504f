using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace PeakTrack.Tests;

/// <summary>The ends of command lines for <c>peaktrack run</c>.</summary>
internal static class Programs
{
    public const string Square = "--minimize --var x=-5:5 --var y=-5:5 --algorithm mpso --seed 1";

    /// <summary>The python3 on the PATH may be a version manager's script, which is slow to start.</summary>
    private static readonly Lazy<string> Interpreter =
        new(() => Tool.StartProgram(Repository.Program("python3"), "-c", "import sys; print(sys.executable)")
            .Finish().AssertDone().Out.Trim());

    /// <summary>Numbers as in Germany, with Sweden's minus sign. It is made by hand, as a machine may have no culture data.</summary>
    public static CultureInfo CommaCulture { get; } = new("", useUserOverride: false)
    {
        NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "\u2212" },
    };

    /// <summary>Core/objective.py, which is Himmelblau's function unless its mode says otherwise.</summary>
    public static string[] Python(params string[] mode) =>
        ["--", Interpreter.Value, "-E", "-S", Repository.PathOf("tests/PeakTrack.Tests/Core/objective.py"), .. mode];

    public static string[] Shell(string script, params string[] arguments) =>
        ["--", Repository.Program("sh"), "-c", script, .. arguments];

    /// <summary>A program that gives the same answer to every point.</summary>
    public static string[] Answering(string format) => Shell("""while read line; do printf "$0"; done""", format);

    public static long Whole(this JsonElement result, string name) => result.GetProperty(name).GetInt64();

    public static string? Word(this JsonElement result, string name) => result.GetProperty(name).GetString();

    public static double[] Coordinates(this JsonElement optimum) =>
        [.. optimum.GetProperty("point").EnumerateObject().Select(coordinate => coordinate.Value.GetDouble())];

    public static Outcome AssertFailed(this Outcome outcome, params string[] parts)
    {
        Assert.Equal(1, outcome.Status);
        (outcome.WithoutHint() with { Status = 2 }).AssertRefused(parts);
        return outcome;
    }

    /// <summary>On a busy machine, any program may be slow enough to get the hint about flushing.</summary>
    public static Outcome WithoutHint(this Outcome outcome) =>
        outcome with { Error = Regex.Replace(outcome.Error, ".*has not answered its first point.*\n", "") };

    /// <summary>Reads standard error up to that line.</summary>
    public static void AwaitError(this Process process, string line)
    {
        while (process.StandardError.ReadLine() is var read && read != line)
        {
            Assert.NotNull(read);
        }
    }

    public static void Signal(this Process process, string name) =>
        Tool.StartProgram(Repository.Program("sh"), "-c", $"kill -{name} {process.Id}").Finish().AssertDone();

    /// <summary>
    /// Checks that the processes whose ids a file lists have ended. One that nobody has reaped yet counts as ended.
    /// </summary>
    public static void AssertEnded(string idFile)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs /proc.");
        static bool HasEnded(string id)
        {
            try
            {
                return File.ReadAllText($"/proc/{id}/stat").Contains(") Z", StringComparison.Ordinal);
            }
            catch (IOException)
            {
                return true;
            }
        }

        string[] ids = File.ReadAllLines(idFile);
        Assert.NotEmpty(ids);
        Assert.True(SpinWait.SpinUntil(() => ids.All(HasEnded), TimeSpan.FromSeconds(20)));
    }
}
