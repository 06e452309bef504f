using System.Collections.Concurrent;
using System.CommandLine;
using System.Diagnostics;
using PeakTrack.Cli.Output;
using PeakTrack.Lab;
using PeakTrack.Lab.Pages;
using PeakTrack.Lab.Runs;

namespace PeakTrack.Cli.Commands;

/// <summary><c>peaktrack bench NAME</c>. Each option of a benchmark becomes a flag.</summary>
internal sealed class BenchCommand
{
    private readonly Benchmark _benchmark;
    private readonly Terminal _terminal;
    private readonly Command _command;
    private readonly AlgorithmOptions _algorithm;
    private readonly Dictionary<string, Option<string>> _settings = [];
    private readonly Option<string> _runs;
    private readonly Option<string> _seed =
        CommonOptions.Value("--seed", "N", "Seed of the landscapes and the algorithm [default: 1]");
    private readonly Option<string> _threads = CommonOptions.Threads();
    private readonly Option<bool> _informed = new("--informed") { Description = "Announce each change to the algorithm" };
    private readonly Option<bool> _live =
        new("--live") { Description = "Minimize what all evaluations lose; the algorithm then defaults to model" };
    private readonly Option<string> _player =
        CommonOptions.Value("--player", "FILE", "Write a page that plays run 1; --runs then defaults to 1");
    private readonly Option<string> _versus =
        CommonOptions.Value("--versus", "NAME", "With --player: a second algorithm, side by side on the same landscape");
    private readonly Option<bool> _json = CommonOptions.Json();

    private BenchCommand(Benchmark benchmark, Terminal terminal)
    {
        (_benchmark, _terminal, _command) = (benchmark, terminal, new Command(benchmark.Name, benchmark.Description));
        foreach (Setting setting in benchmark.GetSettings())
        {
            string help = $"{setting.Description}: {setting.Allowed}{(setting.Value == "" ? "" : $" [default: {setting.Value}]")}";
            _command.Options.Add(_settings[setting.Name] = CommonOptions.Value($"--{setting.Name}", "VALUE", help));
            if (setting.Allowed == "true or false")
            {
                _settings[setting.Name].Arity = ArgumentArity.ZeroOrOne;
            }
        }

        _runs = CommonOptions.Value("--runs", "N", $"Independent runs [default: {benchmark.DefaultRuns}]");
        _algorithm = new AlgorithmOptions(_command);
        Array.ForEach<Option>([_runs, _seed, _threads, _informed, _live, _player, _versus, _json], _command.Options.Add);
        _command.SetAction(Execute);
    }

    public static Command Create(Terminal terminal)
    {
        Command command = new("bench", "Measure an algorithm on a benchmark");
        foreach (Benchmark benchmark in Catalog.BuiltIn.Benchmarks)
        {
            command.Subcommands.Add(new BenchCommand(benchmark, terminal)._command);
        }

        return command;
    }

    private int Execute(ParseResult parsed)
    {
        bool live = parsed.GetValue(_live);
        Algorithm usual = TrackerOptions.DefaultAlgorithm(live || _benchmark.IsLive);
        BenchmarkRun first = new(ReadBenchmark(parsed), _algorithm.Read(parsed, usual))
        {
            Seed = parsed.GetLong(_seed) ?? 1,
            Informed = parsed.GetValue(_informed),
            Live = live,
        };
        int count = parsed.GetInt(_runs, 1, 1_000_000) ?? (parsed.GetValue(_player) is null ? _benchmark.DefaultRuns : 1);
        BenchmarkRun[] runs = [.. Enumerable.Range(1, count).Select(n => first with { Number = n })];
        int? threads = parsed.GetInt(_threads, 1, Cores.MaxThreads);
        WritePlayer(parsed, first);

        ConcurrentDictionary<int, RunResult> results = [];
        long start = Stopwatch.GetTimestamp();
        try
        {
            _terminal.WithProgress("runs", runs.Length, () => results.Count, () =>
                BenchmarkRun.ExecuteAll(runs, threads, (run, result) => results[run.Number] = result, _terminal.Interrupt));
        }
        catch (OperationCanceledException)
        {
            _terminal.Warn($"Interrupted after {results.Count} of {runs.Length} runs.");
        }

        RunResult[] inOrder = [.. results.OrderBy(result => result.Key).Select(result => result.Value)];
        new BenchOutput(first, inOrder, Stopwatch.GetElapsedTime(start)).Write(_terminal, parsed.GetValue(_json));
        return results.Count < runs.Length ? ExitStatus.Interrupted : ExitStatus.Done;
    }

    /// <summary>Filming takes time, so it has a run of its own, and the seconds that are reported stay true.</summary>
    private void WritePlayer(ParseResult parsed, BenchmarkRun run)
    {
        Algorithm? other = parsed.GetValue(_versus) is { } name ? Catalog.BuiltIn.FindAlgorithm(name) : null;
        if (parsed.GetValue(_player) is { } path)
        {
            Page.CheckTarget(path);
            _terminal.SavePage(path, PlayerPage.Film(run, other, [], _terminal.Interrupt).Page);
        }
        else if (other is not null)
        {
            throw new InputException("--versus needs --player. To compare algorithms over many runs, use 'peaktrack experiment'.");
        }
    }

    private Benchmark ReadBenchmark(ParseResult parsed)
    {
        Benchmark benchmark = _benchmark;
        foreach ((string name, Option<string> option) in _settings)
        {
            // Only a switch can come without a value.
            benchmark = parsed.GetResult(option) is null ? benchmark : benchmark.With(name, parsed.GetValue(option) ?? "true");
        }

        benchmark.Validate();
        return benchmark;
    }
}
