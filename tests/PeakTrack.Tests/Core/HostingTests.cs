using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using System.Globalization;
using System.Text;
using Microsoft.Extensions.Configuration;

namespace PeakTrack.Tests;

/// <summary>Names, text, configuration and metrics, as a .NET program expects them.</summary>
public class HostingTests
{
    private static readonly SearchSpace Burner = new(new Variable("air", 0, 10), Variable.Choice("fuel", "gas", "oil"));

    [Fact]
    public void Trials_and_optima_have_their_values_by_name()
    {
        List<Optimum> announced = [];
        Reports reports = new();
        TrackerOptions options = new() { Seed = 1, Budget = 2000, Guesses = [[2.5, 1]], Progress = reports };
        using Tracker tracker = new(Burner, Goal.Maximize, options);
        tracker.OptimumAppeared += (_, news) => announced.Add(news.Optimum);
        Trial trial = tracker.Ask();
        tracker.GiveUp(trial);
        TrackerResult result = tracker.Run(x => x[1] - Math.Pow(x[0] - 6, 2), TestContext.Current.CancellationToken);

        Assert.Equal((2.5, 1, "oil"), (trial["air"], trial["fuel"], trial.GetChoice("fuel")));
        Assert.Equal((6, "oil"), (Math.Round(result.Best!["air"], 2), result.Best.GetChoice("fuel")));
        Assert.NotEmpty(announced);
        Assert.All([.. announced, .. result.Optima, .. reports.Bests], optimum => Assert.Equal(optimum.Point[0], optimum["air"]));
        Assert.Contains("Did you mean 'air'?", Assert.Throws<InputException>(() => trial["Air"]).Message);
        Assert.Contains("'air' is no choice", Assert.Throws<InputException>(() => trial.GetChoice("air")).Message);

        Optimum own = new(result.Best.Id, result.Best.Point, result.Best.Value);
        Assert.Equal(result.Best, own);
        Assert.Throws<InvalidOperationException>(() => own["air"]);
    }

    [Fact]
    public void Things_print_as_one_readable_line_in_any_culture()
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        using Tracker tracker = new(Burner, Goal.Maximize, new() { Algorithm = new Mpso(), Seed = 7, Guesses = [[2.5, 1]] });
        Trial trial = tracker.Ask();
        tracker.Tell(trial, 1.5);
        Evaluation evaluation = new(1.5)
        {
            Constraints = new[] { -0.5, 2 },
            Time = 3,
            Readings = new Dictionary<string, double> { ["nox"] = 41.5 },
        };

        Assert.Equal("Trial 1 at (air=2.5, fuel=oil)", $"{trial}");
        Assert.Equal("Best 1.5 at (air=2.5, fuel=oil); 0 optima; 1 evaluation by mpso with seed 7", $"{tracker.GetResult()}");
        Assert.Equal("air: a number from 0 to 10; fuel: one of gas, oil", $"{Burner}");
        Assert.Equal("1.5, constraints (-0.5, 2), time 3, nox=41.5", $"{evaluation}");
        Assert.Equal("2 ± 0.1, at (2.5, 1)", $"{new Observation([2.5, 1], 2) { Sigma = 0.1 }}");
        Assert.Equal(
            "2 ± 0.5, constraints (-1 ± 0.25), without evidence", $"{new Forecast(new(2, 0.5), [new(-1, 0.25)], false)}");
    }

    [Fact]
    public void Variables_conditions_and_an_algorithms_options_bind_from_a_configuration()
    {
        Variable[] variables = Bind<Variable[]>("""
            ["x=0:1", "n = 1:9:int", "d=0:2:step=0.5", "fuel=gas, oil", { "Name": "r", "Low": 0.1, "High": 10, "Kind": "Log" }]
            """);
        TrackerOptions options = Bind<TrackerOptions>("""
            { "Context": ["load=0:1", "wind=0:360:wrap"], "Cycle": 86400, "TimeLimit": "01:00:00", "MaxSteps": { "x": 5 } }
            """);

        Assert.Equal(
            [
                new("x", 0, 1), new("n", 1, 9, VariableKind.Whole), Variable.Stepped("d", 0, 2, 0.5),
                Variable.Choice("fuel", "gas", "oil"), new("r", 0.1, 10, VariableKind.Log),
            ],
            variables);
        Assert.Equal([new("load", 0, 1), Variable.Angle("wind", 0, 360)], options.Context);
        Assert.Equal((86_400, TimeSpan.FromHours(1), 5), (options.Cycle, options.TimeLimit, options.MaxSteps["x"]));
        Assert.Equal(
            new Mpso().With("population", "50"), Bind<TrackerOptions>("""{ "Algorithm": "mpso  population=50" }""").Algorithm);
    }

    [Theory]
    [InlineData("""{ "Context": ["load=0,5:1"] }""", "decimal point")]
    [InlineData("""{ "Context": ["load"] }""", "NAME=LOW:HIGH")]
    [InlineData("""{ "Algorithm": "mpso populaton=50" }""", "Did you mean 'population'?")]
    [InlineData("""{ "Algorithm": "mpso 50" }""", "OPTION=VALUE")]
    public void A_bad_configuration_names_its_cause(string json, string cause) => Assert.Contains(
        cause, Assert.Throws<InvalidOperationException>(() => Bind<TrackerOptions>(json)).GetBaseException().Message);

    [Fact]
    public void The_meter_counts_what_is_told_and_not_what_is_replayed()
    {
        using TempFolder folder = new();
        ConcurrentDictionary<string, double> seen = [];
        void Note(Instrument instrument, double value, ReadOnlySpan<KeyValuePair<string, object?>> tags)
        {
            if (tags.ToArray().Contains(new("peaktrack.journal", "metered.journal")))
            {
                seen.AddOrUpdate(instrument.Name, value, (_, sum) => instrument is Gauge<double> ? value : sum + value);
            }
        }

        using MeterListener listener = new();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Name == "PeakTrack")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Note(instrument, value, tags));
        listener.SetMeasurementEventCallback<double>((instrument, value, tags, _) => Note(instrument, value, tags));
        listener.Start();

        TrackerOptions options = new() { Live = true, Seed = 1, Constraints = 1, Journal = folder.PathOf("metered.journal") };
        (int probes, int alerts, long changes) = (0, 0, 0);
        for (int session = 0; session < 2; session++)
        {
            using Tracker tracker = new(Burner, Goal.Maximize, options);
            tracker.Alerted += (_, _) => alerts++;
            tracker.NotifyChange();
            for (int i = 1; i <= 12; i++)
            {
                Trial trial = tracker.Ask();
                probes += trial.IsProbe ? 1 : 0;
                tracker.Tell(trial, new Evaluation(i == 12 ? double.NaN : i) { Constraints = new[] { i - 9.0 }, Time = 100 * i });
            }

            changes = tracker.Changes;
        }

        Assert.All([probes, alerts, changes], count => Assert.True(count > 0));
        Assert.Equal(
            [24, 2, 6, probes, changes, alerts, 11],
            "evaluations failures breaches probes changes alerts value".Split(' ').Select(name => seen[$"peaktrack.{name}"]));
    }

    private static T Bind<T>(string json) => new ConfigurationBuilder()
        .AddJsonStream(new MemoryStream(Encoding.UTF8.GetBytes($$"""{ "Part": {{json}} }"""))).Build()
        .GetSection("Part").Get<T>(how => how.ErrorOnUnknownConfiguration = true)!;

    private sealed class Reports : IProgress<TrackerResult>
    {
        public List<Optimum> Bests { get; } = [];

        public void Report(TrackerResult value) => Bests.AddRange(value.Best is { } best ? [best] : []);
    }
}
