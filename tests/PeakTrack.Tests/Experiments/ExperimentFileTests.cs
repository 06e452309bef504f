using System.Text;
using PeakTrack.Lab;
using PeakTrack.Lab.Experiments;

namespace PeakTrack.Tests;

public class ExperimentFileTests
{
    [Fact]
    public void Lists_give_every_combination_and_labels_show_what_differs()
    {
        Design design = Experiment.Parse("""
            baseline = "mine"
            problem = "mpb"
            [[algorithm]]
            name = "mpso"
            inertia = 0.7
            population = [20, 30]
            informed = [false, true]
            [[algorithm]]
            name = "mpso"
            label = "Mine"
            """).Grid.Design;

        Assert.Equal(
            [
                "mpso population=20 informed=false", "mpso population=20 informed=true",
                "mpso population=30 informed=false", "mpso population=30 informed=true", "Mine",
            ],
            design.Algorithms.Select(algorithm => algorithm.Label));
        Assert.Equal((31, 1, "Mine"), (design.Runs, design.Seed, design.Baseline));
        Assert.Equal(("0.7", true), (design.Algorithms[1].Options["inertia"], design.Algorithms[1].Informed));
    }

    [Fact]
    public void Live_runs_are_cells_of_their_own_and_only_for_algorithms_that_can()
    {
        const string Source = "live = true\nproblem = 'solar'\nruns = 1\n[[algorithm]]\nname = 'model'\n";
        Grid grid = Experiment.Parse(Source + "live = [false, true]").Grid;
        IReadOnlyList<PlannedRun> runs = Grid.Plan([grid]);

        Assert.Equal(["model live=false", "model live=true"], grid.Design.Algorithms.Select(algorithm => algorithm.Label));
        Assert.Equal([false, true], runs.Select(run => run.Run.Live));
        Assert.Equal(runs[1].Key, Grid.Plan([Experiment.Parse(Source).Grid]).Single().Key);
        Assert.Contains("spsa cannot run live",
            Assert.Throws<InputException>(() => Experiment.Parse(Source + "[[algorithm]]\nname = 'spsa'")).Message);
    }

    [Fact]
    public void Stored_runs_that_were_not_live_do_not_pass_for_live_ones()
    {
        using TempFolder folder = new();
        const string Source = "algorithm = 'model'\nruns = 1\n[[problem]]\nname = 'solar'\nperiod = 5\nenvironments = 2";
        foreach (string top in new[] { "", "live = true\n", "live = false\n", "live = true\n" })
        {
            Tool.Run("experiment", folder.Write("e.toml", top + Source), "--out", folder.PathOf("out")).AssertDone();
        }

        Assert.Equal(
            [false, true],
            Studies.RunFiles(folder.PathOf("out")).Select(path => File.ReadAllText(path).Contains("\"live\":true")).Order());
    }

    [Fact]
    public void An_option_can_follow_the_problem()
    {
        Experiment experiment = Experiment.Parse(Studies.Small(1).Replace("\"mqso\"", "\"mqso\"\nshift = { problem = \"shift\" }"));
        PlannedRun[] runs = [.. Grid.Plan([experiment.Grid]).Where(run => run.Cell.Algorithm == "mqso")];

        Assert.Equal(["0.5", "1", "2"], runs.Select(run => run.Cell.AlgorithmOptions["shift"]));
        Assert.Equal(["0.5", "1", "2"],
            runs.Select(run => run.Run.Algorithm.GetSettings().Single(setting => setting.Name == "shift").Value));
    }

    [Fact]
    public void A_suite_becomes_its_problems_with_its_own_number_of_runs()
    {
        Design design = Experiment.Parse("algorithm = 'sompso'\nproblem = 'cec2013'").Grid.Design;

        Assert.Equal(Enumerable.Range(1, 20).Select(n => $"cec2013 problem={n}"), design.Problems.Select(problem => problem.Label));
        Assert.Equal((50, "sompso (reconstruction)"), (design.Runs, design.Baseline));
        Assert.Contains("generated", design.Problems[^1].WhyNotComparable);
        Assert.True(design.IsHigherBetter("peakRatio1e-3"));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void A_file_as_people_save_it_reads_like_a_clean_one(string encoding)
    {
        using TempFolder folder = new();
        string text = Studies.Small().ToUpperInvariant().ReplaceLineEndings("\r\n");
        File.WriteAllText(folder.PathOf("e.toml"), text, Encoding.GetEncoding(encoding));

        Assert.Equal(
            Grid.Plan([Experiment.Parse(Studies.Small()).Grid]).Select(run => run.Id),
            Grid.Plan([Experiment.Read(folder.PathOf("e.toml")).Grid]).Select(run => run.Id));
    }

    [Theory]
    [InlineData("runs = 2", "rnus = 2", ":1: Unknown key 'rnus'. Did you mean 'runs'?")]
    [InlineData("runs = 2", "runs = \"two\"", ":1: 'runs' must be a whole number")]
    [InlineData("runs = 2", "baseline = \"mqos\"", ":1: Unknown baseline 'mqos'. Did you mean 'mqso'?")]
    [InlineData("runs = 2", "higher-is-better = \"peaksFund\"", ":1: Unknown measure 'peaksFund'. Did you mean 'peaksFound'?")]
    [InlineData("runs = 2", "runs = 50000", ":1: The grid is too large: 2 algorithms on 3 problems, with 50000 runs each")]
    [InlineData("\"mpso\"", "\"mspo\"", ":3: Unknown algorithm 'mspo'. Did you mean 'mpso'?")]
    [InlineData("\"mpso\"", "\"mpso\"\npopulation = 4", ":3: With rs = 2, option 'population' must be at least 5")]
    [InlineData("\"mpso\"", "\"mpso\"\nlabel = \"a\\nb\"", ":4: 'label' must be one line")]
    [InlineData("\"mpso\"", "\"mpso\"\nr0 = { problem = \"shfit\" }", ":4: Unknown mpb option 'shfit'. Did you mean 'shift'?")]
    [InlineData("\"mpso\"", "\"mpso\"\ninertia = { problem = \"shift\" }",
        ":4: Option 'inertia' must be a number from 0 to 1, but is '2'")]
    [InlineData("\"mqso\"", "\"mpso\"", ":5: 'mpso' comes twice")]
    [InlineData("name = \"mqso\"", "nmae = \"mqso\"", ":4: The key 'name' is missing")]
    [InlineData("shift", "shfit", ":8: Unknown mpb option 'shfit'. Did you mean 'shift'?")]
    [InlineData("[0.5, 1, 2]", "0,5", ":8: Cannot read 'shift = 0,5'. Write numbers with a decimal point")]
    [InlineData("[0.5, 1, 2]", "[0,5, 1, 2]", ":8: Cannot read 'shift = [0,5, 1, 2]'. Write numbers with a decimal point")]
    [InlineData("[0.5, 1, 2]", "[1,\n-1]", ":9: Option 'shift' must be a number from 0 to 100, but is '-1'")]
    [InlineData("[0.5, 1, 2]", "[]", ":8: The list 'shift' is empty")]
    [InlineData("200", "5.000", ":9: Option 'period' must be a whole number")]
    [InlineData("period = 200", "seed = 3", ":9: 'seed' belongs at the top of the file")]
    public void A_mistake_gets_its_line_before_anything_is_written(string good, string bad, string message)
    {
        using TempFolder folder = new();
        string file = folder.Write("e.toml", Studies.Small().Replace(good, bad));

        Tool.Run("experiment", file, "--out", folder.PathOf("out")).AssertRefused(file + message);
        Assert.False(Directory.Exists(folder.PathOf("out")));
    }

    [Fact]
    public void A_vast_grid_is_refused_without_being_made()
    {
        string values = $"[{string.Join(", ", Enumerable.Range(1, 100))}]";
        string lists = string.Concat(
            new[] { "peaks", "dim", "period", "environments", "shift", "fluctuation" }.Select(key => $"{key} = {values}\n"));
        Assert.Contains(
            "1000000000000 problems", Assert.Throws<InputException>(() =>
                Experiment.Parse($"algorithm = 'mpso'\n[problem]\nname = 'mpb'\n{lists}")).Message);
    }

    [Fact]
    public void Every_file_in_experiments_reads()
    {
        string[] files = Directory.GetFiles(Repository.PathOf("experiments"), "*.toml", SearchOption.AllDirectories);
        Assert.NotEmpty(files);
        Assert.All(files, file => Assert.NotEmpty(Grid.Plan([Experiment.Read(file).Grid])));
    }
}
