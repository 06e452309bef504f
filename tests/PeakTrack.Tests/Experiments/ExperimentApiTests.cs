using PeakTrack.Algorithms;
using PeakTrack.Lab;
using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Reports;

namespace PeakTrack.Tests;

public class ExperimentApiTests
{
    [Fact]
    public void A_custom_algorithm_and_benchmark_run_and_load_without_their_catalog()
    {
        using TempFolder folder = new();
        Experiment experiment = Experiment.Parse(
            "runs = 6\nalgorithm = ['mpso', 'alias']\nhigher-is-better = 'height'\n[problem]\nname = 'hill'\ntop = [2, 3]",
            Catalog.BuiltIn.With(new Alias()).With(new Hill()));
        List<(int, int)> progress = [];

        ExperimentResults results = experiment.Run(
            folder.Root, new() { Threads = 1, Progress = (done, total) => progress.Add((done, total)) },
                TestContext.Current.CancellationToken);

        Assert.Equal((24, (24, 24)), (progress.Count, progress[^1]));
        Assert.Equal(["offlineError", "errorBeforeChange", "height"], results.Measures);
        Assert.Equal(3.5, results.Summarize("alias", "hill top=3", "height")!.Mean, 0.5);

        // The same landscapes and the same random numbers: an alias of an algorithm gives its very results.
        Assert.Equal(results.Summarize("mpso", "hill top=2", "offlineError"),
            results.Summarize("alias", "hill top=2", "offlineError"));
        ExperimentResults loaded = Study.Open(folder.Root, Assert.Fail).Load().Experiments[0];
        Assert.Equal(results.GetRuns("alias", "hill top=2")[6].ErrorCurve, loaded.GetRuns("alias", "hill top=2")[6].ErrorCurve);
        Assert.True(new Analysis(loaded, "height").HigherIsBetter);
    }

    [Fact]
    public void A_kept_folder_of_format_1_still_reads()
    {
        StudyResults study = Study.Open(Repository.PathOf("tests/PeakTrack.Tests/Experiments/Fixtures/format-1"), Assert.Fail).Load();
        RunResult run = study.Experiments[0].GetRuns("mqso", "mpb")[1];

        Assert.True(study.IsComplete);
        Assert.Equal((6, 3), (run.Evaluations, run.ErrorCurve.Count));
        Assert.Equal(133.1813138672162, run.Measures["offlineError"]);
        Assert.Contains(new StudyReport(study).Files(), file => file.Path == "figures/curve-mpb.svg");
    }

    private sealed record Alias : Algorithm
    {
        public override string Name => "alias";

        public override string Description => "MPSO by another name";

        public override Optimizer CreateOptimizer(OptimizerContext context) => new Mpso().CreateOptimizer(context);
    }

    private sealed record Hill(double Top = 1) : Benchmark
    {
        public override string Name => "hill";

        public override string Description => "One hill of random height";

        public override IReadOnlyList<Setting> GetSettings() =>
            [Setting.Number("top", "Least height", Top, 0, 9, v => this with { Top = v })];

        public override Landscape CreateLandscape(RandomSource random) => new HillLandscape(random.Uniform(Top, Top + 1));

        public override IReadOnlyList<Measure> CreateMeasures() => [new Height()];
    }

    private sealed class HillLandscape(double top) : Landscape(SearchSpace.Cube(1, -1, 1), 100, 1)
    {
        public override double OptimumValue => top;

        public override double Evaluate(ReadOnlySpan<double> point) => top - (point[0] * point[0]);

        public override void Change() => throw new NotSupportedException();

        public override IReadOnlyList<Peak> GetPeaks() => [new(1, [0], top)];
    }

    private sealed class Height : Measure
    {
        private double _height;

        public override void Observe(Landscape landscape, Tracker tracker) => _height = landscape.OptimumValue;

        public override IEnumerable<KeyValuePair<string, double>> GetResults() => [new("height", _height)];
    }
}
