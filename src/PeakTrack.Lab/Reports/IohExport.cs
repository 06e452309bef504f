using System.IO.Compression;
using System.Text;
using System.Text.Json;
using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Files;
using PeakTrack.Lab.Measures;
using PeakTrack.Lab.Runs;

namespace PeakTrack.Lab.Reports;

/// <summary>
/// A result folder as an archive for IOHanalyzer. That tool keeps a running minimum over each run, which would erase the rise
/// of the error after a change, so each environment goes in as a run of its own. The folder stores no single evaluations, so
/// each stored run is executed again, and must give the stored error.
/// </summary>
internal sealed class IohExport(StudyResults study, Catalog catalog, Action<string> warn)
{
    /// <summary>The release of IOHexperimenter whose files these are. The reader chooses its parser by it.</summary>
    private const string FormatVersion = "0.3.23";

    private int _done;

    public int Runs { get; } = study.Experiments.Sum(results =>
        results.Design.Pairs().Sum(pair => results.GetRuns(pair.Algorithm.Label, pair.Problem.Label).Count));

    public int Done => _done;

    /// <exception cref="InputException">A run cannot be repeated, or there is none to export.</exception>
    public void Write(Stream stream, int? threads, CancellationToken cancellationToken)
    {
        using ZipArchive archive = new(stream, ZipArchiveMode.Create, leaveOpen: true);
        int lastId = 0, written = 0;
        var problems = from results in study.Experiments from problem in results.Design.Problems select (results, problem);
        foreach ((ExperimentResults results, Variant problem) in problems)
        {
            Benchmark benchmark = Configured(catalog.FindBenchmark(problem.Name), problem.Options);
            if (benchmark is PeakBenchmark { Drift: true })
            {
                warn($"{Text.Quote(problem.Label)} is left out: under drift, a running minimum of the error means nothing.");
                continue;
            }

            string label = study.Experiments.Count > 1 ? $"{results.Design.Name}: {problem.Label}" : problem.Label;
            int parts = benchmark.GetProblems().Count;
            foreach (Variant algorithm in results.Design.Algorithms.Where(a => results.GetRuns(a.Label, problem.Label).Count > 0))
            {
                Cell cell = results.Design.CellOf(algorithm, problem);
                Log[] logs = Repeat(benchmark, cell, results.GetRuns(algorithm.Label, problem.Label), threads, cancellationToken);
                for (int part = 0; part < parts; part++, written++)
                {
                    Function function = new(lastId + part + 1, parts > 1 ? $"{label} problem={part + 1}" : label);
                    WriteFunction(archive, algorithm.Label, cell, function, [.. logs.SelectMany(log => log.Problems[part])]);
                }
            }

            lastId += parts;
        }

        if (written == 0)
        {
            throw new InputException("The folder has no run to export.");
        }
    }

    private static T Configured<T>(T defaults, IReadOnlyDictionary<string, string> options)
        where T : Configurable => options.Aggregate(defaults, (sofar, option) =>
            sofar.GetSettings().Any(s => s.Name == option.Key && s.Value == option.Value)
                ? sofar
                : sofar.With(option.Key, option.Value));

    private static void WriteFunction(ZipArchive archive, string algorithm, Cell cell, Function function, Episode[] episodes)
    {
        // The digest keeps apart labels that differ only in case or punctuation.
        string folder = $"{FileNames.Slug(algorithm)}-{FileNames.Digest(algorithm)[..6]}";
        string name = $"f{function.Id}_{FileNames.Slug(function.Name)}";
        int dimension = episodes[0].BestPoint.Length;
        string data = $"data_{name}/IOHprofiler_f{function.Id}_DIM{dimension}.dat";
        using (Stream index = archive.CreateEntry($"{folder}/IOHprofiler_{name}.json").Open())
        {
            JsonSerializer.Serialize(index, new
            {
                version = FormatVersion,
                suite = "PeakTrack",
                function_id = function.Id,
                function_name = function.Name,
                maximization = false,
                algorithm = new { name = algorithm, info = $"{cell.Algorithm} {Labels.Of(cell.AlgorithmOptions)}".TrimEnd() },
                attributes = (string[])["evaluations", "raw_y"],
                scenarios = new[] { new { dimension, path = data, runs = episodes.Select(episode => episode.Describe()) } },
            });
        }

        using StreamWriter rows = new(archive.CreateEntry($"{folder}/{data}").Open());
        Array.ForEach(episodes, episode => rows.Write(episode.Rows));
    }

    private Log[] Repeat(
        Benchmark benchmark, Cell cell, IReadOnlyDictionary<int, RunResult> stored, int? threads,
        CancellationToken cancellationToken)
    {
        Algorithm algorithm = Configured(catalog.FindAlgorithm(cell.Algorithm), cell.AlgorithmOptions);
        Log[] logs = [.. stored.Keys.Select(number => new Log(number))];
        Cores.For(logs.Length, threads, i =>
        {
            BenchmarkRun run = cell.RunOf(benchmark, algorithm, logs[i].Number);
            double now = run.Execute([logs[i]], cancellationToken).Measures[MeasureNames.OfflineError];
            double then = stored[run.Number].Measures[MeasureNames.OfflineError];
            if (!now.Equals(then))
            {
                throw new InputException($"Run {run.Number} of {cell.Algorithm} on {cell.Benchmark} has the offline error "
                    + $"{Text.Of(then)} in the folder, but {Text.Of(now)} now. Export with the release and the kind of "
                    + "machine that ran it, or run the experiment again, with --rerun-outdated or into a new folder.");
            }

            Interlocked.Increment(ref _done);
        }, cancellationToken);
        return logs;
    }

    private sealed record Function(int Id, string Name);

    /// <summary>One environment of a run: a row for each improvement of the error, and one for the last evaluation.</summary>
    private sealed class Episode(int instance, Landscape landscape, int length)
    {
        private readonly double _optimum = landscape.OptimumValue;
        private long _evaluations, _bestAt;
        private double _best = double.PositiveInfinity;

        public StringBuilder Rows { get; } = new("evaluations raw_y\n");

        public double[] BestPoint { get; } = new double[landscape.Space.Dimension];

        public void Add(ReadOnlySpan<double> point, double value)
        {
            double error = _optimum - value;
            bool isLast = ++_evaluations == length;
            if (double.IsFinite(error) && (error < _best || isLast))
            {
                Rows.Append(Text.Of(_evaluations)).Append(' ').Append(Text.Of(error)).Append('\n');
            }

            if (error < _best)
            {
                (_best, _bestAt) = (error, _evaluations);
                point.CopyTo(BestPoint);
            }
        }

        public object Describe() =>
            new { instance, evals = _evaluations, best = new { evals = _bestAt, y = _best, x = BestPoint } };
    }

    /// <summary>The environments of each problem of a run.</summary>
    private sealed class Log(int number) : IRunObserver
    {
        public int Number => number;

        public List<List<Episode>> Problems { get; } = [];

        public void RunBegan(ErrorMeter errors) => Problems.Add([]);

        public void EnvironmentBegan(int environment, Landscape landscape, Tracker tracker) =>
            Problems[^1].Add(new Episode(number, landscape, landscape.LengthOf(environment)));

        public void Evaluated(ReadOnlySpan<double> point, double trueValue) => Problems[^1][^1].Add(point, trueValue);
    }
}
