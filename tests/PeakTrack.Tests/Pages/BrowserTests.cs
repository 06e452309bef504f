using System.Text.Json;
using System.Xml.Linq;
using Microsoft.Playwright;
using PeakTrack.Lab;
using PeakTrack.Lab.Paper;
using PeakTrack.Lab.Reports;
using PeakTrack.Lab.Statistics;
using static Microsoft.Playwright.Assertions;

namespace PeakTrack.Tests;

public sealed class BrowserTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private readonly TempFolder _folder = new();

    private string PagePath => _folder.PathOf("page.html");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_run_shows_its_result_and_history_and_can_be_followed_zoomed_and_saved()
    {
        int told = 0;
        double Objective(ReadOnlySpan<double> x) => ++told % 1000 == 500
            ? throw new InvalidOperationException(Reader.Hostile)
            : Math.Max(60 - double.Hypot(x[0] - 20 - (told / 4000), x[1] - 30), 50 - double.Hypot(x[0] - 80, x[1] - 70));
        TrackerResult result =
            Report(new SearchSpace(new Variable(Reader.Hostile, 0, 100), new Variable("y", 0, 100)), 11_900, Objective);
        Assert.Equal((2, 2, 12), (result.Optima.Count, result.Changes, result.Failures));

        await browser.Visit(PagePath, async page =>
        {
            string[][] table = await page.Table("Current optima");
            Assert.Equal(["id", "value", Reader.Hostile, "y"], table[0]);
            Assert.Equal(result.Optima.Select(optimum => $"#{optimum.Id}"), table[1..].Select(row => row[0]));
            Assert.Equal(
                result.Optima.SelectMany(optimum => optimum.Point.Prepend(optimum.Value)),
                table[1..].SelectMany(row => row[1..]).Select(Reader.Number), (a, b) => Math.Abs(a - b) < 1e-4);
            Assert.Equal(11_900, await page.Locator("main").Fact("Evaluations"));
            Assert.Equal([Reader.Hostile, "12", "500"], (await page.Table("Failures"))[1][..3]);

            ILocator figure = page.Figure($"{Reader.Hostile} of each optimum");
            string best = $"[data-id='{result.Best!.Id}']", other = $"[data-id='{result.Optima[1].Id}']";
            Assert.Equal([11_900, 22], (await figure.ReadOff($"{best} >> nth=-1"))[^1], (a, b) => Math.Abs((a / b) - 1) < 0.01);
            Assert.Equal(
                [4000, 8000], (await figure.ReadOff(".changes")).Select(point => point[0]), (a, b) => Math.Abs(a - b) < 200);

            // Far from a step's corners, and then over the labels of the upright axis.
            await figure.HoverAsync(new() { Position = new() { X = 900, Y = 200 } });
            await Expect(figure.Locator(".hint")).ToContainTextAsync($"#{result.Best.Id}: 22");
            await figure.Drag(10, 50);
            await Expect(page.Button("Show the whole run")).ToBeDisabledAsync();

            await page.Button($"#{result.Best.Id}").ClickAsync();
            await Expect(figure.Locator(other).First).ToHaveAttributeAsync("opacity", "0.12");

            await figure.Drag(10, 78);
            await Expect(figure).ToContainTextAsync($"#{result.Best.Id} was not listed in this span.");
            await page.Button("Show the whole run").ClickAsync();
            await figure.Drag(300, 600);
            Assert.Single(await figure.ReadOff(".changes"));
            await page.Button("Show the whole run").ClickAsync();
            Assert.Equal(2, (await figure.ReadOff(".changes")).Length);
            Assert.Contains(Reader.Hostile, (await Save(page, figure)).Value, StringComparison.Ordinal);
        });
    }

    [Theory]
    [InlineData(1_700_000_000, "From 2023-11-14 22:13:30 UTC to 2023-11-15 03:46:40 UTC.",
        "time (UTC), 2023-11-14 to 2023-11-15")]
    [InlineData(0, "From 10 s to 20000 s.", "time (s)")]
    public async Task A_run_shows_its_times_its_unasked_rows_and_its_changed_bounds(double start, string period, string axis)
    {
        double now = start;
        static double Hill(double x) => 10 - Math.Abs(x - 60);
        TrackerOptions options = new()
        {
            Algorithm = new Mpso(),
            Seed = 1,
            Journal = _folder.PathOf("journal"),
            Data = [.. Enumerable.Range(0, 30).Select(i => new Observation([3 * i], Hill(3 * i)) { Time = start - 30 + i })],
        };
        foreach ((int high, int budget) in new[] { (70, 1000), (100, 2000) })
        {
            SearchSpace space = new(new Variable("x", 0, high));
            using Tracker tracker = new(space, Goal.Maximize, options with { Budget = budget });
            while (tracker.Evaluations < budget)
            {
                Trial trial = tracker.Ask();
                tracker.Tell(trial.Id, new Evaluation(Hill(trial.Point[0])) { Time = now += 10 });
            }

            tracker.Observe(new Observation([55], Hill(55)) { Time = now });
        }

        Tool.Run("report", _folder.PathOf("journal"), "--out", PagePath).AssertDone();

        await browser.Visit(PagePath, async page =>
        {
            ILocator main = page.Locator("main"), best = page.Figure("Best value since the latest change");
            Assert.Equal(
                (2000, 30, 2), (await main.Fact("Evaluations"), await main.Fact("Imported"), await main.Fact("Observed")));
            Assert.Equal(["x", "1,000", "0 to 70", "0 to 100"], (await page.Table("Changed bounds"))[1]);
            Assert.Equal(1000, Assert.Single(await best.ReadOff(".bounds"))[0], 10.0);
            Assert.Equal(
                [1000, 5, 2000, 5], (await best.ReadOff(".usable")).SelectMany(p => p), (a, b) => Math.Abs((a / b) - 1) < 0.02);
            Assert.Equal(6, (await page.Figure("Value of each imported row").ReadOff(".unusable")).Length);
            await Expect(main).ToContainTextAsync(period);

            await page.Choose("Axis", "time");
            await Expect(best).ToContainTextAsync(axis);
        });
    }

    [Fact]
    public async Task Every_one_of_many_variables_can_be_seen_on_a_phone()
    {
        Variable[] variables =
            [.. Enumerable.Range(0, 7).Select(i => new Variable($"fixed{i}", i, i)), new("rate", 1e-6, 1, VariableKind.Log)];
        Report(new SearchSpace(variables), 4000, x => -Math.Abs(Math.Log10(x[7]) + 3));

        await browser.Visit(PagePath, isDarkPhone: true, work: async page =>
        {
            await Expect(page.Locator("body")).ToHaveCSSAsync("background-color", "rgb(21, 24, 29)");
            await page.Choose("Variables", "fixed2 to rate");
            await Expect(page.Figure("rate of each optimum")).ToContainTextAsync("rate (log scale)");
            Assert.Equal(
                "#ffffff", (await Save(page, page.Figure("rate of each optimum"))).Elements().First().Attribute("fill")?.Value);
        });
    }

    [Theory]
    [InlineData(0, "0")]
    [InlineData(1.7e308, "1.7e308")]
    public async Task A_flat_objective_of_any_size_gets_an_axis(double value, string tick)
    {
        Report(SearchSpace.Cube(1, 0, 1), 10, _ => value);

        await browser.Visit(PagePath, async page =>
            Assert.Contains(tick, await page.Locator("figure").First.Locator(".y-tick").AllTextContentsAsync()));
    }

    [Theory]
    [InlineData(0, "The journal is empty")]
    [InlineData(1, "Nothing has been evaluated")]
    [InlineData(20, "The run is unfinished")]
    [InlineData(1000, "Every evaluation failed")]
    public async Task A_run_without_a_result_says_why(int lines, string notice)
    {
        Report(SearchSpace.Cube(2, 0, 1), 100, _ => double.NaN);
        string cut = _folder.Write(
            "cut", string.Concat(File.ReadLines(_folder.PathOf("journal")).Take(lines).Select(line => line + "\n")));
        Tool.Run("report", cut, "--out", PagePath).AssertDone();

        await browser.Visit(PagePath, page => Expect(page.Locator(".notice", new() { HasText = notice })).ToBeVisibleAsync());
    }

    [Fact]
    public async Task The_player_shows_two_algorithms_on_one_map_and_obeys_its_controls()
    {
        const string Line = "bench mpb --dim 2 --peaks 3 --period 3000 --environments 3 --json --algorithm";
        JsonElement[] results =
            [Tool.Run($"{Line} mpso --versus mqso --player", PagePath).AssertDone().Json, Tool.Run($"{Line} mqso --runs 1").Json];
        Landscape truth = new MovingPeaks { Dimension = 2, Peaks = 3 }
            .CreateLandscape(new Algorithms.RandomSource(1).Fork(1).Fork("landscape"));

        await browser.Visit(PagePath, fragment: "#at=3000", work: async page =>
        {
            ILocator position = page.Locator("output");
            await Expect(position).ToHaveTextAsync("evaluation 3,000, environment 1 of 3");
            Assert.Equal(
                truth.GetPeaks().Where(peak => peak.IsVisible).SelectMany(peak => peak.Point).Order(),
                (await page.Figure("mqso").ReadOff(".peaks")).SelectMany(point => point).Order(), (a, b) => Math.Abs(a - b) < 0.3);
            await Expect(page.Figure("mpso").Locator("image")).ToBeVisibleAsync();

            double[] errors = [0, 0];
            for (int environment = 0; environment < 3; environment++)
            {
                errors[0] += await page.Locator(".take").First.Fact("Current error") / 3;
                errors[1] += await page.Locator(".take").Last.Fact("Current error") / 3;
                await page.Keyboard.PressAsync("Shift+ArrowRight");
            }

            Assert.Equal(
                results.Select(result => result.GetProperty("errorBeforeChange").GetProperty("mean").GetDouble()), errors,
                (a, b) => Math.Abs((a / b) - 1) < 0.005);
            Assert.Equal(
                await page.Locator(".take").First.Fact("Optima reported"),
                await page.Figure("mpso").Locator("[data-id]").CountAsync());

            await page.Keyboard.PressAsync("ArrowLeft");
            await Expect(position).ToContainTextAsync("evaluation 8,985,");
            await page.GetByLabel("Position").FillAsync("99");
            await Expect(position).ToContainTextAsync("evaluation 1,500,");
            await page.Figure("Current error").ClickAsync();
            await Expect(position).ToContainTextAsync("environment 2 of 3");
            await Expect(page.Figure("Current error").Locator(".hint")).ToContainTextAsync("evaluation 4,");
            await Save(page, page.Figure("Current error"));
            await page.Keyboard.PressAsync("Space");
            await page.Button("Pause").ClickAsync();
            await page.GetByLabel("Speed").PressAsync("Space");
            await page.Button("Pause").ClickAsync();
            await page.Keyboard.PressAsync("+");
            await Expect(page.GetByLabel("Speed")).ToHaveValueAsync("2×");
            await page.Choose("Speed", "8×");
            await page.Button("Play").ClickAsync();
            await Expect(position).ToContainTextAsync("evaluation 9,000,", new() { Timeout = 60_000 });
            await Expect(page.Button("Play")).ToBeVisibleAsync();
        });
    }

    [Fact]
    public async Task The_demo_plays_by_itself_and_draws_the_true_curve()
    {
        Outcome outcome = Tool.Run("demo --algorithm mqso --json --out", _folder.Root).AssertDone();
        string path = _folder.PathOf("demo-solar.html");
        Assert.Contains(path, outcome.Error, StringComparison.Ordinal);
        double highest = outcome.Json.GetProperty("steps")[99].GetProperty("truePeaks").EnumerateArray()
            .Max(peak => peak.GetProperty("value").GetDouble());

        await browser.Visit(path, isDarkPhone: true, work: async page =>
        {
            await Expect(page.Locator("output")).Not.ToContainTextAsync("evaluation 100,");
            await page.Keyboard.PressAsync("Space");
            await Expect(page.Button("Play")).ToBeVisibleAsync();
            await page.Keyboard.PressAsync("End");
            Assert.Equal(highest, (await page.Figure("mpso").ReadOff(".ground")).Max(point => point[1]), 5.0);
            Assert.Equal(["measure", "mqso", "mpso"], (await page.Table("The whole run"))[0]);
            Assert.Equal("Mean error over all evaluations (lower is better)", (await page.Table("The whole run"))[1][0]);

            ILocator tracks = page.Figure("Tracks of mpso");
            string end = await page.Locator("output").InnerTextAsync();
            await SwipeUp(page, tracks);
            await Expect(page.Locator("output")).ToHaveTextAsync(end);
            await tracks.TapAsync();
            await Expect(page.Locator("output")).Not.ToHaveTextAsync(end);
            await Expect(tracks.Locator(".hint")).ToBeVisibleAsync();
        });
    }

    [Fact]
    public async Task The_live_demo_shows_the_energy_harvested_and_lost()
    {
        JsonElement json = Tool.Run("demo solar-live --algorithm spsa --json --out", _folder.Root).AssertDone().Json;
        double harvested = json.GetProperty("harvests")[0].GetProperty("wattHours").GetDouble();

        await browser.Visit(_folder.PathOf("demo-solar-live.html"), async page =>
        {
            await page.Keyboard.PressAsync("End");
            await Expect(page.Locator(".take").First).ToContainTextAsync(FormattableString.Invariant($"{harvested:F1} Wh"));
            double[] last = (await page.Figure("Energy lost so far").ReadOff(".lost"))[^1];
            Assert.Equal(json.GetProperty("availableWattHours").GetDouble() - harvested, last[1], 0.5);
            Assert.Equal(
                ["Energy harvested (higher is better)", FormattableString.Invariant($"{harvested:F1} Wh")],
                (await page.Table("The whole run"))[^2][..2]);
            await page.Figure("Energy lost so far").HoverAsync();
            await Expect(page.Figure("Energy lost so far").Locator(".hint")).ToContainTextAsync(" Wh");
        });
    }

    [Fact]
    public async Task A_study_shows_the_tables_and_figures_of_its_runs()
    {
        string text =
            Studies.Small(runs: 5).Replace("\"mqso\"", $"\"mqso\"\nlabel = '{Reader.Hostile}'", StringComparison.Ordinal);
        Tool.Run("experiment", _folder.Write("e.toml", $"title = '{Reader.Hostile}'\n{text}"), "--out", _folder.PathOf("out"))
            .AssertDone();
        Tool.Run("report", _folder.PathOf("out"), "--out", PagePath).AssertDone();
        Assert.Equal(File.ReadAllText(PagePath), File.ReadAllText(_folder.PathOf("out/study.html")));
        ExperimentResults results = Study.Open(_folder.PathOf("out"), Assert.Fail).Load().Experiments[0];
        const string Measure = "errorBeforeChange", Problem = "mpb shift=2";

        await browser.Visit(PagePath, async page =>
        {
            await Expect(page.Locator("h1")).ToHaveTextAsync(Reader.Hostile);
            await page.Choose("Measure", Measure);
            await page.Choose("Problem", Problem);
            Table table = ResultTables.Of(new Analysis(results, Measure));
            Assert.Equal(table.Rows.Select(row => row.Select(cell => cell.Text).ToArray()), await page.Table("Results"));
            await Expect(page.Locator("td strong"))
                .ToHaveTextAsync(table.Rows.SelectMany(row => row).Where(c => c.IsBold).Select(c => c.Text));

            double[] sample = [.. results.GetSample("mpso", Problem, Measure).Values.Order()];
            double[][] box = await page.Figure($"{Measure} on {Problem}").ReadOff(".box");
            Assert.Equal([sample[1], sample[3]], [box[0][0], box[1][0]], (a, b) => Math.Abs(a - b) < 0.01 * sample[4]);
            ILocator sweep = page.Figure($"{Measure} against shift, on mpb"), curves = page.Figure($"Current error on {Problem}");
            Assert.Equal(sample.Average(), (await sweep.ReadOff(".mean"))[^1][1], 0.01 * sample[4]);
            Assert.Equal(sample.Average() + Summary.Of(sample).Margin(), (await sweep.ReadOff(".band"))[2][1], 0.01 * sample[4]);
            await Expect(page.Figure($"Mean rank by {Measure}")).ToContainTextAsync(table.Rows[^1][1].Text);

            await Expect(curves.Locator(".band")).ToHaveCountAsync(2);
            await page.GetByRole(AriaRole.Checkbox, new() { Name = "mpso" }).UncheckAsync();
            await Expect(curves.Locator(".band")).ToHaveCountAsync(1);
            Assert.Contains(Reader.Hostile, (await Save(page, curves)).Value, StringComparison.Ordinal);
        });
    }

    [Fact]
    public async Task The_papers_study_has_its_claims_and_each_experiment_even_without_runs()
    {
        Study.Create(
            _folder.PathOf("out"),
            PaperStudy.Load(2),
            Assert.Fail,
            isReproduction: true);
        Tool.Run("report", _folder.PathOf("out"), "--out", PagePath).AssertDone();

        await browser.Visit(PagePath, isDarkPhone: true, work: async page =>
        {
            foreach (ClaimGroup group in Claims.Groups)
            {
                Assert.Equal(group.Claims.Count + 1, (await page.Table(group.Title)).Length);
            }

            await page.Choose("Part", "The shift severity");
            await Expect(page.Locator(".notice")).ToContainTextAsync("128 runs are missing");
        });
    }

    private static async Task SwipeUp(IPage page, ILocator figure)
    {
        await figure.EvaluateAsync("figure => figure.scrollIntoView({ block: 'end' })");
        LocatorBoundingBoxResult box = (await figure.BoundingBoxAsync())!;
        float scrolled = await page.EvaluateAsync<float>("scrollY");
        ICDPSession session = await page.Context.NewCDPSessionAsync(page);
        foreach ((string type, int up) in new[] { ("touchStart", 0), ("touchMove", 30), ("touchMove", 90), ("touchEnd", 90) })
        {
            var finger = new { x = box.X + (box.Width / 2), y = box.Y + (box.Height / 2) - up };
            object[] fingers = type == "touchEnd" ? [] : [finger];
            await session.SendAsync("Input.dispatchTouchEvent", new() { ["type"] = type, ["touchPoints"] = fingers });
        }

        await page.WaitForFunctionAsync("before => scrollY > before", (double)scrolled);
    }

    /// <summary>Saves a figure, which must be well-formed and need nothing of its page.</summary>
    private static async Task<XElement> Save(IPage page, ILocator figure)
    {
        IDownload download = await page.RunAndWaitForDownloadAsync(() => figure.GetByText("Save SVG").ClickAsync());
        string text = await File.ReadAllTextAsync(await download.PathAsync());
        Assert.DoesNotContain("var(--", text, StringComparison.Ordinal);
        XElement root = XElement.Parse(text);
        Assert.Equal("{http://www.w3.org/2000/svg}svg", root.Name.ToString());
        return root;
    }

    private TrackerResult Report(SearchSpace space, int budget, Func<ReadOnlySpan<double>, double> objective)
    {
        TrackerOptions options = new() { Algorithm = new Mpso(), Seed = 1, Budget = budget, Journal = _folder.PathOf("journal") };
        TrackerResult result = Tracker.Maximize(objective, space, options, TestContext.Current.CancellationToken);
        Tool.Run("report", _folder.PathOf("journal"), "--out", PagePath).AssertDone();
        return result;
    }
}
