// From the root of the repository: dotnet run -c Release --project examples/CustomStudy
using CustomStudy;
using PeakTrack;
using PeakTrack.Lab;

// One run of a built-in benchmark.
RunResult run = new BenchmarkRun(new Gmpb { Environments = 10 }, new Adaptive()) { Informed = true }.Execute();
Console.WriteLine($"GMPB: offline error {run.Measures["offlineError"]:F2}");

// An experiment whose file names an algorithm and a benchmark of your own.
Catalog catalog = Catalog.BuiltIn.With(new RandomWalk()).With(new Carousel());
ExperimentResults results = Experiment.Read("examples/CustomStudy/study.toml", catalog).Run("results/custom");
Summary? error = results.Summarize(results.Algorithms[0], results.Problems[0], "offlineError");
Console.WriteLine($"Carousel: offline error {error?.Mean:F2}; the tables and figures are in results/custom");
