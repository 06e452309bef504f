using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using PeakTrack.Engine;
using PeakTrack.Journal;
using PeakTrack.Lab.Pages;
using static Microsoft.Playwright.Assertions;

namespace PeakTrack.Tests;

/// <summary>What the page of a live run tells its operator.</summary>
public sealed class OperatorPageTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private readonly TempFolder _folder = new();

    private string Journal => _folder.PathOf("journal");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_live_run_answers_the_operators_questions_in_order(bool isDarkPhone)
    {
        TrackerOptions options = new()
        {
            Live = true,
            Seed = 1,
            Constraints = 1,
            Guesses = [[2]],
            MaxStep = 10,
            Context = [new Variable("load", 0, 1)],
            Journal = Journal,
        };
        using Tracker tracker = new(new SearchSpace(new Variable("air", 0, 10)), Goal.Maximize, options);
        List<Trial> trials = [];
        for (int i = 0; i < 90; i++)
        {
            trials.Add(tracker.Ask(new AskOptions { Context = [0.5 + (0.4 * Math.Sin(i / 5.0))] }));
            double air = trials[^1].Point[0];
            tracker.Tell(trials[^1], new Evaluation(air - (i / 20.0))
            {
                Constraints = new[] { air - (i == 50 ? -1 : 6) },
                Readings = new Dictionary<string, double> { [Reader.Hostile] = i == 70 ? 1e9 : i },
            });
        }

        TrackerResult result = tracker.GetResult();
        string path = _folder.Write("page.html", RunPage.Of(Journal, TestContext.Current.CancellationToken));

        await browser.Visit(path, isDarkPhone: isDarkPhone, work: async page =>
        {
            ILocator main = page.Locator("main"), applied = page.Figure("air as applied");
            string[] headings = [.. await page.Locator("h2").AllTextContentsAsync()];
            Assert.Equal(["Setting to use now", "Limits", "Gain and cost"], headings[..3]);
            Assert.Equal(result.Best!.Point[0], await main.Fact("air"), 1e-4);
            Assert.Equal(result.Breaches, Reader.Number((await page.Table("Limits"))[1][1]));
            Assert.Equal(result.Breaches, (await page.Figure("Limit of constraint 1").ReadOff(".breaches")).Length);
            Assert.Equal(
                trials.Where(trial => trial.IsProbe).SelectMany(trial => new[] { trial.Id, trial.Point[0] }),
                (await applied.ReadOff(".probes")).SelectMany(point => point), (a, b) => Math.Abs(a - b) < 0.2);
            Assert.Equal(90, (await page.Figure("Condition load").ReadOff(".plain")).Length);
            await Expect(page.Figure($"Reading {Reader.Hostile}")).ToContainTextAsync("1 reading lies far off the axis");
            await Expect(main).ToContainTextAsync("(± one standard deviation)");

            string gain = await main.Locator("dt:text-is('Gain in each reading') + dd").InnerTextAsync();
            double expected = result.Best.Value - tracker.Predict([2])!.Value;
            Assert.Equal(expected, Reader.Number(gain.Split(' ')[0]), 0.05 * Math.Abs(expected));
            Assert.Equal(
                Tool.Run("export --schedule", Journal).Out.Trim().Split('\n').Select(row => row.Split(',')[0]),
                (await page.Table("Schedule")).Select(row => row[0]));
        });
    }

    [Fact]
    public async Task The_models_picture_shades_what_lies_beyond_a_limit()
    {
        TrackerOptions options = new() { Algorithm = new Model(), Seed = 1, Constraints = 1, Budget = 30, Journal = Journal };
        static Evaluation Ramp(ReadOnlySpan<double> x) => new(x[0]) { Constraints = new[] { x[0] - 6 } };
        Tracker.Maximize(Ramp, SearchSpace.Cube(1, 0, 10), options, CancellationToken.None);

        await browser.Visit(_folder.Write("page.html", RunPage.Of(Journal, CancellationToken.None)), async page => Assert.Equal(
            [6, 10], (await page.Figure("Predicted value along x0").ReadOff(".forbidden")).Select(point => point[0]),
            (a, b) => Math.Abs(a - b) < 0.2));
    }

    [Fact]
    public async Task It_also_shades_what_breaks_a_rule_and_lets_a_tied_variable_follow()
    {
        TrackerOptions options = new() { Algorithm = new Model(), Seed = 1, Budget = 30, Journal = Journal };
        options = options with { Rules = ["x0 + x1 = 10", "x1 >= 3"] };
        Tracker.Maximize(x => -Math.Pow(x[0] - 4, 2), SearchSpace.Cube(2, 0, 10), options, CancellationToken.None);

        await browser.Visit(_folder.Write("page.html", RunPage.Of(Journal, CancellationToken.None)), async page =>
        {
            double[][] ends = await page.Locator("figure:has(.band)").ReadOff(".ruled");
            Assert.Equal(3, ends[1][0] - ends[0][0], 0.2);
        });
    }

    [Theory]
    [InlineData(Goal.Maximize, 1)]
    [InlineData(Goal.Minimize, -1)]
    public void The_cost_of_probes_is_found_under_drift_and_noise_within_its_error(Goal goal, int sign)
    {
        int within = Enumerable.Range(0, 200).Count(seed =>
        {
            (TuningAccount account, Random random) = (new(goal), new(seed));
            for (int i = 0; i <= 500; i++)
            {
                bool isProbe = i % 5 is 2 or 3;
                account.Add(sign * (100 - (0.3 * i) - (isProbe ? 0.5 : 0) + random.NextDouble()), isProbe);
            }

            Assert.InRange(account.CostError!.Value, 4, 8);
            return Math.Abs(account.Cost - (0.5 * 200)) < 2 * account.CostError;
        });

        Assert.InRange(within, 180, 200);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Times_go_on_steadily_when_the_clock_steps_back_or_one_lies_far_ahead(bool hasAsks)
    {
        RunPage page = Empty();
        for (int at = 1; at <= 900; at++)
        {
            double time = 1.8e9 + (10 * at) - (at > 300 ? 3600 : 0) + (at == 250 ? 1e7 : 0);
            if (hasAsks)
            {
                page.Add(new AskRecord(at - 1, at, [0]));
            }

            page.Add(new EvaluationRecord(at, new(at, [0], 1) { Time = time }, [0]));
        }

        Assert.All(Reader.DataOf(page.Build("")).Rows("times"), row => Assert.Equal(1.8e9 + (10 * row[0]), row[1], 1.0));
    }

    [Fact]
    public void A_long_run_keeps_its_one_breach_and_all_its_latest_readings()
    {
        RunPage page = Empty();
        for (int at = 1; at <= 200_000; at++)
        {
            double[] constraints = [at == 4321 ? 0.1 : Math.Sin(at) - 2];
            page.Add(new EvaluationRecord(at, new(at, [0], 1) { Constraints = constraints }, [0]));
        }

        JsonElement data = Reader.DataOf(page.Build(""));
        double[][] trace =
            [.. data.GetProperty("traces").GetProperty("constraints")[0].EnumerateArray().Select(row => row.Numbers())];

        Assert.InRange(trace.Length, 1500, 4000);
        Assert.Equal([4321, 0.1], Assert.Single(trace, row => row[1] > 0)[..2]);
        Assert.Equal(Enumerable.Range(199_001, 1000), trace[^1000..].Select(row => (int)row[0]));
        Assert.Equal(1, data.GetProperty("limits")[0].Whole("breaches"));
    }

    [Fact]
    public void Updates_add_up_to_the_whole_page_and_do_not_grow_with_the_run()
    {
        RunPage page = Empty();
        (JsonNode? known, long seen) = (null, 0);
        Dictionary<int, int> sizes = [];
        for (int at = 1; at <= 130_000; at++)
        {
            double[] point = [1.0 / at];
            page.Add(new EvaluationRecord(at, new(at, point, at % 9 == 0 ? double.NaN : at) { Time = at }, point));
            page.Add(new ObservationRecord(at, new(0, point, -at), Imported: false));
            page.Add(new OptimumRecord(at, OptimumEventKind.Moved, new Optimum(1, point, at)));
            page.Add(new OptimumRecord(at, at % 40 == 0 ? OptimumEventKind.Vanished : OptimumEventKind.Moved, new(2, point, at)));
            page.Add(at % 100 == 0 ? new AlertRecord(at, AlertKind.Clock, "Late.") : new ChangeRecord(at, Announced: false));
            if (at % 43_000 is 1000 or 1010 || at == 130_000)
            {
                string update = Page.ToJson(page.ToData("", seen, isWatched: true));
                (known, seen, sizes[at]) = (Merged(known, JsonNode.Parse(update)), page.Revision, update.Length);
            }
        }

        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(Page.ToJson(page.ToData("", 0, isWatched: true))), known));
        Assert.InRange(sizes[87_010], 0, 1.3 * sizes[1010]);
    }

    /// <summary>What Web/news.js does.</summary>
    private static JsonNode? Merged(JsonNode? known, JsonNode? news) => news switch
    {
        JsonObject tail when tail["keep"] is { } keep =>
            new JsonArray([.. known!.AsArray().Take((int)keep).Concat(tail["add"]!.AsArray()).Select(item => item!.DeepClone())]),
        JsonObject members when known is JsonObject =>
            new JsonObject(members.Select(member => KeyValuePair.Create(member.Key, Merged(known[member.Key], member.Value)))),
        JsonArray { Count: < 10 } items when known is JsonArray old =>
            new JsonArray([.. items.Select((item, i) => Merged(old.ElementAtOrDefault(i), item))]),
        _ => news?.DeepClone(),
    };

    private static RunPage Empty() =>
        new(new JournalHeader(SearchSpace.Cube(1, 0, 1), Goal.Maximize, "model", new Dictionary<string, string>(), [])
        {
            Settings = new() { Seed = 1, Constraints = 1 },
        });
}
