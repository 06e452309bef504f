using System.Diagnostics;
using System.Text.Json;
using PeakTrack.Cli;
using PeakTrack.Cli.Output;

namespace PeakTrack.Tests;

internal sealed record Outcome(int Status, string Out, string Error)
{
    public JsonElement Json => JsonElement.Parse(Out);

    public Outcome AssertDone()
    {
        Assert.True(Status == ExitStatus.Done, $"Exit status {Status}: {Error}{Out}");
        return this;
    }

    /// <summary>Bad input gets exit status 2 and one line, which holds all the given parts.</summary>
    public void AssertRefused(params string[] parts)
    {
        Assert.Equal(ExitStatus.BadInput, Status);
        string line = Assert.Single(Error.TrimEnd().Split('\n'));
        Assert.All(parts, part => Assert.Contains(part, line, StringComparison.Ordinal));
    }
}

/// <summary>Runs the peaktrack command: inside the test's process, or as its own where signals and pipes matter.</summary>
internal static class Tool
{
    public static string Executable { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "PeakTrack.Cli.exe" : "PeakTrack.Cli");

    /// <summary>Runs a command line that is split at spaces, followed by arguments that are not.</summary>
    public static Outcome Run(string line, params string[] more) => RunWithInput("", line, more);

    public static Outcome RunWithInput(string input, string line, params string[] more)
    {
        using StringWriter output = new(), error = new();
        Terminal terminal = new(
            new StringReader(input), output, TextWriter.Synchronized(error), TestContext.Current.CancellationToken);
        int status = Program.Execute(Arguments(line, more), terminal);
        return new Outcome(status, output.ToString(), error.ToString());
    }

    public static Process Start(string line, params string[] more) => StartProgram(Executable, Arguments(line, more));

    public static Process StartProgram(string program, params string[] arguments) => StartIn(Repository.Root, program, arguments);

    public static Process StartIn(string folder, string program, params string[] arguments) =>
        Process.Start(new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        })!;

    /// <summary>Closes the process's input, and waits for its end.</summary>
    public static Outcome Finish(this Process process)
    {
        using (process)
        {
            process.StandardInput.Close();
            Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
            if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
            {
                process.Kill(entireProcessTree: true);
                Assert.Fail($"{process.StartInfo.FileName} did not end.");
            }

            return new Outcome(process.ExitCode, output.Result, error.Result);
        }
    }

    private static string[] Arguments(string line, string[] more) =>
        [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more];
}
