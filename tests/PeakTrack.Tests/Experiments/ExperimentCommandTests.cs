using System.Diagnostics;
using System.Text.Json;
using PeakTrack.Cli.Output;
using PeakTrack.Lab.Experiments;

namespace PeakTrack.Tests;

public sealed class ExperimentCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Out => _folder.PathOf("out");

    private string Whole => _folder.PathOf("whole");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_killed_experiment_resumes_to_the_tables_of_an_unbroken_one()
    {
        string text = Studies.Small(runs: 25, period: 8000);
        using Process process = Tool.Start("experiment --threads 1", _folder.Write("e.toml", text), "--out", Out);
        Studies.Await(() => Studies.RunFiles(Out).Length >= 3);
        process.Kill();
        process.WaitForExit();
        int stored = Studies.RunFiles(Out).Length;

        Assert.InRange(stored, 3, 149);
        Assert.Equal(150 - stored, Run(text, Out).Count("executed"));
        Run(text, Whole).AssertDone();
        Studies.AssertSameReports(Whole, Out);
    }

    [Fact]
    public void Shards_copied_together_equal_the_whole()
    {
        foreach (int shard in new[] { 1, 2, 3 })
        {
            string part = _folder.PathOf($"part{shard}");
            Assert.Equal(4, Run(Studies.Small(), part, $"--shard {shard}/3").Count("executed"));
            Assert.False(File.Exists(Path.Combine(part, "tables.md")));
            Studies.CopyFolder(part, Out);
        }

        Assert.Equal(0, Run(Studies.Small(), Out).Count("executed"));
        Run(Studies.Small(), Whole, "--threads 1").AssertDone();
        Studies.AssertSameReports(Whole, Out);
    }

    [Fact]
    public void The_last_shard_in_a_folder_writes_the_reports()
    {
        Assert.Equal(6, Run(Studies.Small(), Out, "--shard 2/2").Count("missing"));
        Assert.Equal(0, Run(Studies.Small(), Out, "--shard 1/2").Count("missing"));
        Assert.True(File.Exists(Path.Combine(Out, "tables.md")));
    }

    [Fact]
    public void An_extended_experiment_runs_only_what_is_new()
    {
        Assert.Equal(12, Run(Studies.Small(), Out).Count("executed"));
        Assert.Equal(6, Run(Studies.Small(3), Out).Count("executed"));
        Assert.Equal(6, Run(Studies.Small(3).Replace("2]", "2, 3]"), Out).Count("executed"));
        Assert.Equal(0, Run(Studies.Small(3).Replace("\"mpso\"", "\"MPSO\"\nlabel = 'new name'\npopulation = 50"), Out)
            .Count("executed"));
        Assert.False(File.Exists(Path.Combine(Out, "figures", "curve-mpb-shift-3.svg")));
        Assert.True(File.Exists(Path.Combine(Out, "figures", "curve-mpb-shift-2.svg")));
    }

    [Theory]
    [InlineData("runs = 2", "runs = 2\nseed = 2")]
    [InlineData("runs = 2", "runs = 2\ninformed = true")]
    [InlineData("period = 200", "period = 201")]
    public void Runs_of_other_settings_are_kept_apart(string before, string after)
    {
        Run(Studies.Small(), Out).AssertDone();
        Outcome changed = Run(Studies.Small().Replace(before, after), Out);

        Assert.Equal(12, changed.Count("executed"));
        Assert.Contains("runs of 6 other settings", changed.Error);
        Assert.Equal(24, Studies.RunFiles(Out).Length);
    }

    [Fact]
    public void Damaged_files_are_named_and_run_again()
    {
        Run(Studies.Small(), Whole).AssertDone();
        Studies.CopyFolder(Whole, Out);
        string[] files = Studies.RunFiles(Out);
        File.WriteAllText(files[0], "");
        File.WriteAllText(files[1], File.ReadAllText(files[1])[..500]);
        File.WriteAllText(files[2], File.ReadAllText(files[2]).Replace("\"offlineError\":", "\"offlineError\":1"));
        File.WriteAllText(files[3], "[null]");
        File.Copy(files[5], files[4], overwrite: true);
        File.WriteAllText(Path.Combine(Out, "study.json"), "{");

        Outcome outcome = Run(Studies.Small(), Out);

        Assert.Equal(5, outcome.Count("executed"));
        Assert.All(files[..5], file => Assert.Contains($"'{file}' is damaged", outcome.Error));
        Studies.AssertSameReports(Whole, Out);
    }

    [Fact]
    public void A_file_of_a_later_format_is_refused_and_left_alone()
    {
        Run(Studies.Small(), Out).AssertDone();
        string file = Studies.RunFiles(Out)[0];
        File.WriteAllText(file, """{"format":3}""");

        Run(Studies.Small(), Out).AssertRefused(file, "format 3");
        Assert.Equal("""{"format":3}""", File.ReadAllText(file));
    }

    [Fact]
    public void Runs_of_another_release_are_pointed_out()
    {
        Run(Studies.Small(), Out).AssertDone();
        string file = Studies.RunFiles(Out)[0];
        StoredRun old = StoredFormat.Read(file, StoredTypes.Default.StoredRun)! with { ToolVersion = "0.0.1" };
        File.WriteAllText(file, StoredFormat.Write(old, StoredTypes.Default.StoredRun));

        Assert.Contains("several releases of PeakTrack (0.0.1, ", Run(Studies.Small(), Out).AssertDone().Error);
        Assert.Contains("PeakTrack 0.0.1 and ", File.ReadAllText(Path.Combine(Out, "tables.md")));
    }

    [Theory]
    [InlineData("summary.csv")]
    [InlineData("study.json")]
    public void A_file_of_the_user_is_never_replaced(string name)
    {
        string mine = _folder.Write(name, "mine");
        Run(Studies.Small(), _folder.Root).AssertRefused(mine);
        Run(Studies.Small(), mine).AssertRefused("is a file");
        Assert.Equal("mine", File.ReadAllText(mine));
    }

    [Fact]
    public void An_interrupt_prints_the_result_so_far()
    {
        Run(Studies.Small(), Out).AssertDone();
        using StringWriter output = new(), error = new();
        string[] args = ["experiment", _folder.Write("e.toml", Studies.Small(3)), "--out", Out];

        Assert.Equal(130, Cli.Program.Execute(args, new Terminal(TextReader.Null, output, error, new CancellationToken(true))));
        Assert.Contains("(n=2)", output.ToString());
        Assert.Contains("Unfinished: 6 runs are missing", File.ReadAllText(Path.Combine(Out, "tables.md")));
    }

    [Fact]
    public void A_cell_equals_the_bench_command()
    {
        JsonElement cell = Run(Studies.Small(), Out).AssertDone().Json.GetProperty("results")[1];
        JsonElement bench = Tool.Run("bench mpb --algorithm mqso --shift 0.5 --period 200 --environments 2 --runs 2 --json")
            .AssertDone().Json;

        Assert.Equal(("mqso", "mpb shift=0.5"), (cell.GetProperty("algorithm").GetString(), cell.GetProperty("problem").GetString()));
        Assert.Equal(
            bench.GetProperty("offlineError").GetProperty("mean").GetDouble(),
            cell.GetProperty("offlineError").GetProperty("mean").GetDouble());
    }

    [Theory]
    [InlineData("--shard 0/2", "I of --shard must be from 1 to 2, but is 0")]
    [InlineData("--shard 2", "I/N")]
    [InlineData("--wait", "--wait needs --slurm")]
    [InlineData("-- --time=5", "'--time=5' is one argument too many")]
    [InlineData("--slurm --shard 1/2", "cannot go with --shard")]
    [InlineData("--slurm -- --array=1-3", "Use --tasks")]
    [InlineData("--slurm -- -W", "Put --wait before")]
    [InlineData("--slurm -- --quiet", "hide the job's number")]
    [InlineData("--slurm -- --qui", "--quiet, as in '--qui',")]
    [InlineData("--slurm -- -HQ", "--quiet, as in '-HQ',")]
    [InlineData("--slurm -- --test", "would submit nothing")]
    [InlineData("--slurm -- --vers", "would submit nothing")]
    [InlineData("--slurm -- --cluster=x", "Set SLURM_CLUSTERS")]
    [InlineData("--slurm -- -vMx", "Set SLURM_CLUSTERS")]
    [InlineData("--slurm -- --arr 1-3", "Use --tasks")]
    [InlineData("--slurm -- --time=5 mine.sh", "'mine.sh' is no option")]
    public void Bad_options_get_one_line(string options, string part) => Run(Studies.Small(), Out, options).AssertRefused(part);

    [Fact]
    public void A_log_line_shows_the_time_left() =>
        Assert.Equal("10 of 40 runs, about 6 min left", RunProgress.Line(10, 40, TimeSpan.FromMinutes(2)));

    private Outcome Run(string text, string folder, string options = "") =>
        Tool.Run("experiment --json",
            [_folder.Write("e.toml", text), "--out", folder, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
}
