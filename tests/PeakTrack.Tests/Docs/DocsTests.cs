using System.Text.RegularExpressions;

namespace PeakTrack.Tests;

/// <summary>The examples run, and the README and the guides say only what works.</summary>
public partial class DocsTests
{
    private static readonly string[] Pages =
        [.. Directory.GetFiles(Repository.Root, "*.md"), .. Directory.GetFiles(Repository.PathOf("docs"), "*.md")];

    [Theory]
    [InlineData("Quickstart", @"^#\d: 10[.,]00 at \(-2[.,]10, -?0[.,]00\)\s+#\d: 8[.,]00 at \(3[.,]00, 2[.,]00\)\s*$")]
    [InlineData("Tour", @"(?s)(Found #\d.*){4}")]
    [InlineData("CustomStudy", @"(?s)GMPB: offline error \d.*Carousel: offline error 0[.,]\d\d;")]
    [InlineData("HostedService", @"(?s)Trial 1 at \(lingerMs=5, batchSize=32\): .* 6 evaluations by .*stopped: budget",
        "--Tuning:Budget=6", "--Window=00:00:00.1")]
    public void An_example_prints_its_result(string name, string pattern, params string[] arguments)
    {
        using TempFolder folder = Checkout();

        // The examples are built with the tests, in the same configuration.
        string output = Path.GetRelativePath(Repository.PathOf("tests/PeakTrack.Tests"), AppContext.BaseDirectory);
        string program = Path.Combine(Repository.PathOf($"examples/{name}"), output, $"{name}.dll");

        Assert.Matches(pattern, Run(folder, "dotnet", [program, .. arguments]).AssertDone().Out);
    }

    [Fact]
    public void Every_csharp_snippet_is_part_of_an_example()
    {
        string[] examples = [.. Directory.GetDirectories(Repository.PathOf("examples"))
            .SelectMany(example => Directory.GetFiles(example, "*.cs")).Select(File.ReadAllText)];
        string[] snippets = [.. Pages.SelectMany(page => Blocks(File.ReadAllText(page), "csharp"))];

        Assert.NotEmpty(snippets);
        Assert.All(snippets, snippet => Assert.Contains(examples, example => example.Contains(snippet, StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/guide.md")]
    [InlineData("docs/experiments.md")]
    public void The_commands_of_a_page_work_as_written(string page)
    {
        string shell = Repository.Program("sh"), text = File.ReadAllText(Repository.PathOf(page));
        Repository.Program("python3");
        using TempFolder folder = Checkout();
        File.CreateSymbolicLink(folder.PathOf("peaktrack"), Tool.Executable);
        folder.Write("objective.py", Blocks(text, "python").FirstOrDefault(""));
        string[] commands = [.. Command().Matches(text).Select(match => match.Groups["line"].Value)];

        Assert.NotEmpty(commands);
        foreach (string command in commands)
        {
            string line = command.Replace(
                "dotnet run -c Release --project src/PeakTrack.Cli --", "peaktrack", StringComparison.Ordinal);
            Run(folder, shell, "-c", $"PATH=\"$PWD:$PATH\"; {line}").AssertDone();
        }
    }

    [Fact]
    public void Every_link_to_a_file_leads_to_one() => Assert.All(Pages, page =>
        Assert.All(Link().Matches(File.ReadAllText(page)).Select(match => match.Groups[1].Value), target =>
            Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(page)!, target)), $"{page} links to {target}.")));

    private static IEnumerable<string> Blocks(string text, string language) =>
        text.Split($"```{language}\n").Skip(1).Select(rest => rest[..rest.IndexOf("```", StringComparison.Ordinal)]);

    /// <summary>A scratch folder with the files that the commands name.</summary>
    private static TempFolder Checkout()
    {
        TempFolder folder = new();
        foreach (string name in new[] { "examples", "examples/CustomStudy", "experiments" })
        {
            Directory.CreateDirectory(folder.PathOf(name));
            foreach (string file in Directory.GetFiles(Repository.PathOf(name)))
            {
                File.Copy(file, folder.PathOf(Path.Combine(name, Path.GetFileName(file))));
            }
        }

        return folder;
    }

    private static Outcome Run(TempFolder folder, string program, params string[] arguments) =>
        Tool.StartIn(folder.Root, program, arguments).Finish();

    [GeneratedRegex(@"^ *(?<line>(peaktrack|python3|cp|dotnet run -c Release --project src/PeakTrack.Cli) .*)$",
        RegexOptions.Multiline)]
    private static partial Regex Command();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)[^)]*\)")]
    private static partial Regex Link();
}
