using System.Globalization;
using System.Text.Json;
using PeakTrack.Cli.Output;
using PeakTrack.Lab;
using PeakTrack.Lab.Benchmarks;
using PeakTrack.Lab.Measures;

namespace PeakTrack.Cli.Commands;

/// <summary><c>peaktrack demo plant</c>: what one boiler loses when it is left alone, tuned, and tuned with its load told.</summary>
internal static class PlantDemo
{
    public const string Name = "plant";

    public static int Execute(Algorithm algorithm, long seed, bool json, Terminal terminal)
    {
        Ledger alone = new("leftAlone", "left alone"), blind = new("notTold", "not told"), told = new("told", "told the load");
        BenchmarkRun Run(bool isTold) => new(new DemoBoiler(isTold), algorithm) { Seed = seed };

        // This run comes first, as it refuses an algorithm that cannot use conditions.
        Run(isTold: true).Execute([told, new Holder(alone)], terminal.Interrupt);
        Run(isTold: false).Execute([blind], terminal.Interrupt);
        if (json)
        {
            terminal.WriteJson(writer => WriteJson(writer, Run(isTold: true), [alone, blind, told]));
        }
        else
        {
            WriteText(terminal, Run(isTold: true), [alone, blind, told]);
        }

        return ExitStatus.Done;
    }

    private static void WriteText(Terminal terminal, BenchmarkRun run, Ledger[] ledgers)
    {
        static string Fixed(double loss) => loss.ToString("F3", CultureInfo.InvariantCulture);

        terminal.Out.WriteLine($"{run.Benchmark.Description}.");
        terminal.Out.WriteLine($"{run.Algorithm.Name} (seed {Text.Of(run.Seed)}) tunes it live, {DemoBoiler.ReadingsInADay} times a day. "
            + "No change is announced.");
        terminal.Out.WriteLine("Points of efficiency lost against the best setting of each moment, experiments included:");
        terminal.WriteTable(
            ["day", .. ledgers.Select(ledger => ledger.Label)],
            [
                .. Enumerable.Range(0, DemoBoiler.Days).Select(day =>
                    (string[])[Text.Of(day + 1), .. ledgers.Select(ledger => Fixed(ledger.Daily[day]))]),
                ["all", .. ledgers.Select(ledger => Fixed(ledger.Daily.Average()))],
            ]);
        terminal.Out.WriteLine($"Of {DemoBoiler.Days * DemoBoiler.ReadingsInADay} readings, so many were over the limit: "
            + $"{string.Join(", ", ledgers.Select(ledger => $"{Text.Of(ledger.OverLimit)} {ledger.Label}"))}.");
    }

    private static void WriteJson(Utf8JsonWriter writer, BenchmarkRun run, Ledger[] ledgers)
    {
        writer.WriteString("demo", Name);
        writer.WriteString("algorithm", run.Algorithm.Name);
        writer.WriteNumber("seed", run.Seed);
        writer.WriteNumber("evaluations", DemoBoiler.Days * DemoBoiler.ReadingsInADay);
        foreach (Ledger ledger in ledgers)
        {
            writer.WriteObject(ledger.Key, () =>
            {
                writer.WriteNumber("loss", ledger.Daily.Average());
                writer.WriteNumber("readingsOverLimit", ledger.OverLimit);
                writer.WriteObjects("days", ledger.Daily, loss => writer.WriteNumber("loss", loss));
            });
        }
    }

    /// <summary>Keeps each day's mean loss, and counts the readings over the limit.</summary>
    private sealed record Ledger(string Key, string Label) : IRunObserver
    {
        private PlantLandscape? _plant;
        private int _day;

        public double[] Daily { get; } = new double[DemoBoiler.Days];

        public int OverLimit { get; private set; }

        public void EnvironmentBegan(int environment, Landscape landscape, Tracker tracker) =>
            (_plant, _day) = ((PlantLandscape)landscape, environment / DemoBoiler.ReadingsInADay);

        public void Evaluated(ReadOnlySpan<double> point, double trueValue)
        {
            Daily[_day] += (_plant!.OptimumValue - _plant.Evaluate(point)) / DemoBoiler.ReadingsInADay;
            OverLimit += _plant.BreaksLimit([.. point]) ? 1 : 0;
        }
    }

    /// <summary>Books the machine's start at every reading.</summary>
    private sealed class Holder(Ledger ledger) : IRunObserver
    {
        public void EnvironmentBegan(int environment, Landscape landscape, Tracker tracker)
        {
            ledger.EnvironmentBegan(environment, landscape, tracker);
            ledger.Evaluated(landscape.Start, double.NaN);
        }
    }
}
