using System.Text.Json;
using PeakTrack.Algorithms;
using PeakTrack.Cli.Commands;
using PeakTrack.Cli.Output;
using PeakTrack.Lab;
using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Reports;

namespace PeakTrack.Tests;

/// <summary>A study of the first release, under today's algorithms and under stand-ins for later ones.</summary>
public sealed class UpgradeTests : IDisposable
{
    private static readonly string[] Stored = ["adaptive", "mpso", "spso"];

    private readonly TempFolder _folder = new();
    private readonly List<string> _notices = [];
    private readonly string _text = File.ReadAllText(Fixture("268f4ef/study.toml"));
    private int _executed;

    public UpgradeTests() => Studies.CopyFolder(Fixture("268f4ef"), _folder.Root);

    private string Out => _folder.PathOf("study");

    private string Notices => string.Join('\n', _notices);

    private static JsonElement Printed =>
        JsonElement.Parse(File.ReadAllText(Fixture("268f4ef/study.json"))).GetProperty("results");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("268f4ef")]
    [InlineData("3a7ea12")]
    public void A_released_study_executes_nothing_and_prints_its_figures(string release)
    {
        using TempFolder copy = new();
        Studies.CopyFolder(Fixture(release), copy.Root);
        JsonElement printed = JsonElement.Parse(File.ReadAllText(copy.PathOf("study.json"))).GetProperty("results");

        Outcome outcome = Tool.Run("experiment --json", copy.PathOf("study.toml"), "--out", copy.PathOf("study"));

        Assert.Equal((0, 0), (outcome.Count("executed"), outcome.Count("missing")));
        Assert.Equal(printed.GetRawText(), outcome.Json.GetProperty("results").GetRawText());
        Assert.Equal(outcome.Count("outdated") > 0, outcome.Error.Contains("--rerun-outdated", StringComparison.Ordinal));
        Assert.All(Studies.RunFiles(Fixture($"{release}/study")), file =>
            Assert.Equal(File.ReadAllText(file), File.ReadAllText(copy.PathOf(Path.GetRelativePath(Fixture(release), file)))));
    }

    [Theory]
    [InlineData(1, "novel=1", null)]
    [InlineData(2, "", "spso revision 1 (now 2)")]
    [InlineData(2, "novel=1", "spso revision 1 (now 2)")]
    [InlineData(1, "variant=quantum", "spso variant=original (now quantum)")]
    [InlineData(3, "novel=1 species-size=5", "spso revision 1 (now 3), species-size=10 (now 5)")]
    public void A_changed_algorithm_keeps_the_released_figures(int revision, string defaults, string? notice)
    {
        Catalog catalog = Later(revision, defaults);
        Run(_text, catalog);
        ExperimentResults results = Run(_text, catalog);

        Assert.Equal(0, _executed);
        AssertReleasedFigures(results);
        AssertReleasedFigures(Study.Open(Out, Assert.Fail).Load().Experiments[0]);
        if (notice is null)
        {
            Assert.Empty(_notices);
        }
        else
        {
            Assert.Contains(notice, Notices);
            Assert.Contains($"Outdated runs: {notice}.", Report("tables.md"));
            Assert.Contains("spso,spso,species-size,10\n", Report("settings.csv"));
        }

        Assert.Contains("spso,spso,revision,1\n", Report("settings.csv"));
    }

    [Fact]
    public void New_runs_join_the_old_ones_after_an_option_is_added()
    {
        ExperimentResults results = Run(_text.Replace("runs = 2", "runs = 3"), Later(1, "novel=1"));

        Assert.Equal((6, 3), (_executed, results.GetRuns("spso", "mpb").Count));
        Assert.All(_notices, notice => Assert.Contains("several releases", notice));
    }

    [Theory]
    [InlineData(1, "novel=1", "novel = 1", 0)]
    [InlineData(1, "novel=1", "novel = 2", 4)]
    [InlineData(2, "novel=1", "novel = 1", 4)]
    [InlineData(1, "species-size=5", "species-size = 10", 0)]
    [InlineData(1, "species-size=5", "species-size = 5", 4)]
    [InlineData(2, "", "population = 20", 4)]
    public void An_option_that_the_file_sets_must_be_what_ran(int revision, string defaults, string line, int executed)
    {
        Run(OnlySpso(line), Later(revision, defaults));

        Assert.Equal(executed, _executed);
        Assert.DoesNotContain("outdated", Notices);
    }

    [Fact]
    public void A_value_that_was_chosen_is_not_taken_for_an_old_default()
    {
        Directory.Delete(Out, recursive: true);
        Run(OnlySpso("species-size = 10"), Later(2, "species-size=5"));
        Run(OnlySpso(""), Later(3, "species-size=5"));

        Assert.Equal(8, _executed);
    }

    [Fact]
    public void No_new_run_joins_an_outdated_cell()
    {
        using StringWriter output = new(), error = new();
        Terminal terminal = new(TextReader.Null, output, error, TestContext.Current.CancellationToken);
        Grid grid = Experiment.Parse(_text.Replace("runs = 2", "runs = 3"), Later(2)).Grid;
        StudyRun run = new(terminal, Study.Create(Out, [grid], terminal.Warn));

        run.Execute(run.Study.Plan, null);
        ExperimentResults results = run.Report().Experiments[0].Results;

        Assert.Equal((2, 3), (results.GetRuns("spso", "mpb").Count, results.GetRuns("mpso", "mpb").Count));
        Assert.Equal(ExitStatus.Failed, run.Status);
        Assert.Contains("2 runs are missing from outdated cells", error.ToString());
        Assert.True(run.Study.LooksComplete());
    }

    [Fact]
    public void Running_again_keeps_the_old_runs_and_their_reports()
    {
        Run(_text, Later(2));
        string before = Report("summary.csv");

        Run(_text, Later(2), rerun: true);
        string after = Report("summary.csv");
        _notices.Clear();
        Run(_text, Later(2));

        Assert.Equal(4, _executed);
        Assert.NotEqual(before, after);
        Assert.Equal(after, Report("summary.csv"));
        Assert.DoesNotContain("outdated", Notices);
        Assert.Contains("spso,spso,revision,2\n", Report("settings.csv"));
        string kept = Assert.Single(Directory.GetDirectories(Path.Combine(Out, "outdated")));
        Assert.Equal(before, Report(Path.Combine(kept, "summary.csv")));
        AssertOldRunsUntouched();
    }

    [Fact]
    public void A_rerun_that_stored_nothing_yet_goes_on_without_the_flag()
    {
        Study.Create(Out, [Experiment.Parse(_text, Later(2)).Grid], _notices.Add, rerunOutdated: true);
        Run(_text, Later(2));

        Assert.Equal(4, _executed);
    }

    [Fact]
    public void Cells_of_two_revisions_of_a_benchmark_are_named_and_not_paired()
    {
        Catalog catalog = Later(1) with { Benchmarks = [new Revised(new MovingPeaks()), new Gmpb()] };
        catalog = catalog.With(new StandIn("other", 1, []));

        ExperimentResults results = Run(_text.Replace("\"spso\"]", "\"spso\", \"other\"]"), catalog);

        Analysis analysis = new(results, "offlineError");
        Assert.Equal(4, _executed);
        Assert.Contains("mpb revision 1 (now 2)", Notices);
        Assert.Null(analysis.ComparisonOf("other", "mpb"));
        Assert.NotNull(analysis.ComparisonOf("spso", "mpb"));
        Assert.Contains("mpb (with other),mpb,revision,2\n", Report("settings.csv"));
    }

    [Fact]
    public void A_kept_folder_of_format_2_still_reads()
    {
        StudyResults study = Study.Open(Fixture("format-2"), Assert.Fail).Load();

        Assert.True(study.IsComplete);
        Assert.Equal(6, study.Experiments[0].GetRuns("spso", "mpb")[1].Evaluations);
        Assert.Contains("spso revision 2 (now 3), species-size=10 (now 5)",
            new StudyReport(study).Experiments[0].Tables[0].Caption);
    }

    private static string Fixture(string name) => Repository.PathOf($"tests/PeakTrack.Tests/Experiments/Fixtures/{name}");

    /// <summary>The three algorithms as released, but for spso's revision and these new or changed defaults.</summary>
    private static Catalog Later(int revision, string defaults = "")
    {
        StandIn[] released = [.. Stored.Select(name => new StandIn(name, 1, new(StoredFormat.DefaultsOfFormat1(name)!)))];
        StandIn spso = defaults.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('='))
            .Aggregate(released[2] with { Number = revision }, (sofar, pair) => sofar.Having(pair[0], pair[1]));
        return Catalog.BuiltIn with { Algorithms = [released[0], released[1], spso] };
    }

    private static void AssertReleasedFigures(ExperimentResults results) =>
        Assert.All(Printed.EnumerateArray(), cell => Assert.Equal(
            cell.GetProperty("offlineError").GetProperty("mean").GetDouble(),
            results.Summarize(
                cell.GetProperty("algorithm").GetString()!, cell.GetProperty("problem").GetString()!, "offlineError")!.Mean));

    private void AssertOldRunsUntouched() => Assert.All(Studies.RunFiles(Fixture("268f4ef/study")), file =>
        Assert.Equal(File.ReadAllText(file), Report(Path.GetRelativePath(Fixture("268f4ef/study"), file))));

    private string OnlySpso(string line) =>
        _text.Replace("algorithm = [\"adaptive\", \"mpso\", \"spso\"]", $"[[algorithm]]\nname = 'spso'\n{line}");

    private string Report(string name) => File.ReadAllText(Path.Combine(Out, name));

    private ExperimentResults Run(string text, Catalog catalog, bool rerun = false) => Experiment.Parse(text, catalog).Run(
        Out, new() { RerunOutdated = rerun, Warning = _notices.Add, Progress = (_, _) => Interlocked.Increment(ref _executed) },
        TestContext.Current.CancellationToken);

    private sealed record StandIn(string Title, int Number, Dictionary<string, string> Options) : Algorithm
    {
        public override string Name => Title;

        public override string Description => "MPSO under another name and options";

        public override int Revision => Number;

        public StandIn Having(string option, string value) => this with { Options = new(Options) { [option] = value } };

        public override IReadOnlyList<Setting> GetSettings() =>
            [.. Options.Select(option =>
                Setting.FreeText(option.Key, "", option.Value, "any", text => Having(option.Key, text)))];

        public override Optimizer CreateOptimizer(OptimizerContext context) => new Mpso().CreateOptimizer(context);
    }

    private sealed record Revised(Benchmark Inner) : Benchmark
    {
        public override string Name => Inner.Name;

        public override string Description => Inner.Description;

        public override int Revision => 2;

        public override IReadOnlyList<Setting> GetSettings() =>
        [
            .. Inner.GetSettings().Select(setting =>
                Setting.FreeText(setting.Name, "", setting.Value, "any", text => new Revised(Inner.With(setting.Name, text)))),
            Setting.Switch("novel", "", false, _ => this),
        ];

        public override Landscape CreateLandscape(RandomSource random) => Inner.CreateLandscape(random);
    }
}
