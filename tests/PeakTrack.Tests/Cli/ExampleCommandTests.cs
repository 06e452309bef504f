using System.Text.RegularExpressions;

namespace PeakTrack.Tests;

public sealed class ExampleCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Each_hill_keeps_its_id_while_it_moves()
    {
        (double X, double Y, double Phase)[] hills = [(25, 30, 0), (70, 25, 2.1), (55, 75, 4.2)];
        string output = Tool.Run("example --out", _folder.Root).AssertDone().Out.ReplaceLineEndings("\n");
        string[][] rows = [.. output.Split("\n\n")[1].Split('\n').Select(line => line.Split('\t'))];

        Assert.Equal(["evaluations", "id 1", "id 2", "id 3"], rows[0]);
        Assert.Equal(1 + 8, rows.Length);
        Assert.All(hills, hill => Assert.Single(Enumerable.Range(1, 3), id => rows.Skip(1).Index().All(row =>
        {
            (double sin, double cos) = Math.SinCos((0.2 * row.Index) + hill.Phase);
            double[] cell = [.. Regex.Matches(row.Item[id], @"[\d.]+").Select(number => Text.ToNumber(number.Value, "A cell"))];
            return double.Hypot(cell[1] - hill.X - (8 * cos), cell[2] - hill.Y - (8 * sin)) < 0.1;
        })));
    }

    [Theory]
    [InlineData("C#", "dotnet", "example")]
    [InlineData("Python", "python3", "example --out \"-it's \\$here\"")]
    public void The_commands_at_its_end_repeat_its_run_as_written(string language, string needed, string arguments)
    {
        Repository.Program(needed);
        string output = Shell($"\"$0\" {arguments}");
        string commands = Regex.Match(output, $@"\nIn {language}, .*\n\n((  .*\n)+)").Groups[1].Value;

        Assert.Contains("PeakTrack.Cli.dll", commands);
        Assert.EndsWith(output.Split("\n\n")[2] + "\n", Shell(commands));
    }

    [Fact]
    public void The_installed_tool_is_called_by_its_name_and_edits_are_kept()
    {
        Repository.Program("python3");
        File.CreateSymbolicLink(_folder.PathOf("peaktrack"), Tool.Executable);
        _folder.Write("objective.py", "import sys\nfor line in sys.stdin: print(7, flush=True)\n");

        string command = Shell("peaktrack example --out .").TrimEnd().Split('\n')[^1];

        Assert.StartsWith("  peaktrack run ", command);
        Assert.Contains("best 7,", Shell(command.Replace("40000", "50", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_folder_that_cannot_be_written_is_refused_unless_it_is_the_default()
    {
        _folder.Write("peaktrack-example", "");

        Tool.Run("example --out", _folder.PathOf("peaktrack-example")).AssertRefused("peaktrack-example", "is a file");
        Assert.Matches(@"python3 peaktrack-\w{6}/objective.py", Shell("TMPDIR=$(pwd -P) \"$0\" example"));
    }

    private string Shell(string script) =>
        Tool.StartIn(_folder.Root, Repository.Program("sh"), "-ec", $"PATH=\"$PWD:$PATH\"\n{script}", Tool.Executable)
            .Finish().AssertDone().Out;
}
