using System.Diagnostics;
using System.Net;
using System.Net.NetworkInformation;
using System.Text.Json;
using Microsoft.Playwright;
using PeakTrack.Journal;
using PeakTrack.Lab.Files;
using PeakTrack.Lab.Pages;
using static Microsoft.Playwright.Assertions;

namespace PeakTrack.Tests;

public sealed class WatchTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private const string Serve =
        "serve --maximize --var x=0:10 --constraints 1 --live --guess 2 --max-step 10 --seed 1 --journal";

    /// <summary>The tests share their cores, so this says nothing about how soon a page is up to date.</summary>
    private const float Patience = 60_000;

    private readonly TempFolder _folder = new();
    private readonly List<Process> _processes = [];

    private string Journal => _folder.PathOf("run.journal");

    public void Dispose()
    {
        foreach (Process process in _processes)
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }

        _folder.Dispose();
    }

    [Fact]
    public async Task A_live_run_is_followed_while_it_breaks_its_limit_is_killed_and_resumes()
    {
        Process run = Start(Serve, Journal);
        Drive(run, 30, limit: 20);

        await browser.Visit(Watch(), async page =>
        {
            ILocator main = page.Locator("main"), limit = page.Figure("Limit of constraint 1");
            Task Await(string text) => Expect(main).ToContainTextAsync(text, new() { Timeout = Patience });
            await Await("No limit has been broken.");
            await Await("Running.");

            Drive(run, 3, limit: -1);
            Drive(run, 7, limit: 20);
            await Await("A limit was broken in 3 of 40 evaluations. The last time was at evaluation 33.");
            Assert.Equal([31, 32, 33], (await limit.ReadOff(".breaches")).Select(point => Math.Round(point[0])));

            await limit.Drag(600, 1000);
            IReadOnlyList<string> ticks = await limit.Locator(".x-tick").AllTextContentsAsync();
            Assert.DoesNotContain("0", ticks);

            run.Kill();
            await Await("Killed.");
            run = Start(Serve, Journal);
            Drive(run, 10, limit: 20);
            await Await("as of evaluation 50.");
            await Await("Running.");
            Assert.Equal(
                ["resumed", "killed"],
                (await page.Table("Events"))
                    .Where(row => row[1].StartsWith("After evaluation 40: The run", StringComparison.Ordinal))
                    .Select(row => row[0]));
            Assert.Equal(ticks, await limit.Locator(".x-tick").AllTextContentsAsync());

            JsonElement best = Request(run, """{"op":"optima"}""").GetProperty("best");
            Assert.Equal(best.GetProperty("point").GetProperty("x").GetDouble(), await main.Fact("x"), 1e-4);
            await page.Button("Show the whole run").ClickAsync();
            ILocator values = page.Figure("Value of each reading");
            Assert.Equal(50, (await values.ReadOff(".plain")).Length + (await values.ReadOff(".probes")).Length);

            run.StandardInput.Close();
            await Await("Stopped.");
        });
    }

    [Fact]
    public async Task Only_the_page_and_its_news_are_served_and_only_to_this_machine()
    {
        Start(Serve, Journal).StandardInput.Close();
        await _processes[0].WaitForExitAsync(TestContext.Current.CancellationToken);
        byte[] written = File.ReadAllBytes(Journal);
        Uri address = new(Watch());
        using HttpClient client = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };
        async Task<HttpStatusCode> Send(string path, string? host = null, HttpMethod? method = null)
        {
            using HttpRequestMessage request = new(method ?? HttpMethod.Get, path) { Headers = { Host = host } };
            using HttpResponseMessage response = await client.SendAsync(request, TestContext.Current.CancellationToken);
            return response.StatusCode;
        }

        Assert.Equal(HttpStatusCode.OK, await Send("/"));
        Assert.Equal(HttpStatusCode.OK, await Send("/news?x", "LocalHost:9"));
        Assert.Equal(HttpStatusCode.Forbidden, await Send("/news", "plant.example"));
        Assert.Equal(HttpStatusCode.Forbidden, await Send("/", "localhost.plant.example"));
        Assert.Equal(HttpStatusCode.NotFound, await Send("/run.journal"));
        Assert.Equal(HttpStatusCode.MethodNotAllowed, await Send("/", method: HttpMethod.Delete));
        Assert.Equal(
            [IPAddress.Loopback],
            IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners()
                .Where(listener => listener.Port == address.Port).Select(listener => listener.Address));
        Assert.Equal(written, File.ReadAllBytes(Assert.Single(Directory.GetFiles(_folder.Root))));
        Tool.Run($"watch --port {address.Port}", Journal).AssertRefused($"port {address.Port}");
    }

    [Theory]
    [InlineData("missing", "", "no such file")]
    [InlineData("notes", "", "not a PeakTrack journal")]
    [InlineData("notes", "--port 70000", "70000")]
    public void What_cannot_be_watched_is_refused(string name, string flags, string cause)
    {
        _folder.Write("notes", "mine");

        Tool.Run($"watch {flags}", _folder.PathOf(name)).AssertRefused(cause);
    }

    [Fact]
    public void A_journal_is_followed_from_empty_through_a_torn_line_damage_and_its_replacement()
    {
        string[] first = Record("first", seed: 1), second = Record("second", seed: 2);
        RunWatch watch = new(_folder.Write("run.journal", ""), TestContext.Current.CancellationToken);
        JsonElement Show(string text)
        {
            File.WriteAllText(Journal, text);
            return JsonElement.Parse(watch.ToUpdate(""));
        }

        static long Evaluations(JsonElement news) => news.GetProperty("run").GetProperty("counts").Whole("evaluations");

        Assert.Contains("has not begun", Show(first[0][..20]).GetRawText(), StringComparison.Ordinal);
        Assert.Equal(3, Evaluations(Show(string.Concat(first[..4]) + first[4][..30])));
        Assert.Equal(5, Evaluations(Show(string.Concat(first[..6]))));
        JsonElement damaged = Show(string.Concat([.. first[..7], .. first[8..]]));
        Assert.Equal(6, Evaluations(damaged));
        Assert.Contains("damaged at line 8", damaged.GetProperty("fault").GetString(), StringComparison.Ordinal);
        JsonElement replaced = Show(string.Concat(second));
        Assert.Equal((20, "stopped"), (Evaluations(replaced), replaced.GetProperty("status").GetString()));
        Assert.Contains("seed 2", replaced.GetRawText(), StringComparison.Ordinal);
        Assert.Equal(2, Evaluations(Show(string.Concat(second[..3]))));
        File.Delete(Journal);
        Assert.Contains("no such file", watch.ToUpdate(""), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_followed_model_is_the_runs_own_across_checkpoints_resumes_and_new_bounds(bool isAsync)
    {
        ModelFollower? follower = null;
        foreach (int high in (int[])[10, 10, 12])
        {
            TrackerOptions options = new() { Live = true, Async = isAsync, Guesses = [[2]], Seed = 1, Journal = Journal };
            using Tracker tracker = new(SearchSpace.Cube(1, 0, high), Goal.Maximize, options);
            for (int i = 0; i < 110; i++)
            {
                Trial trial = tracker.Ask();
                if (i % 37 == 1)
                {
                    using JournalReader journal = RecordedRuns.OpenJournal(Journal);
                    follower ??= ModelFollower.Of(Journal, journal.Header);
                    Assert.Equal(tracker.Best, follower!.Draw(TimeSpan.Zero, CancellationToken.None)!.Result.Best);
                }

                tracker.Tell(trial, Math.Sin(trial.Point[0] / 3) + (0.01 * Math.Sin(i)));
            }
        }
    }

    [Fact]
    public void A_schedule_that_is_not_whole_yet_does_not_hold_up_the_advice()
    {
        TrackerOptions options = new() { Seed = 1, Context = [new Variable("load", 0, 1)], Journal = Journal };
        using Tracker tracker = new(SearchSpace.Cube(1, 0, 1), Goal.Maximize, options);
        for (int i = 0; i < 12; i++)
        {
            Trial trial = tracker.Ask(new AskOptions { Context = [i / 11.0] });
            tracker.Tell(trial, -Math.Pow(trial.Point[0] - (i / 11.0), 2));
        }

        using JournalReader journal = RecordedRuns.OpenJournal(Journal);
        ModelFollower follower = ModelFollower.Of(Journal, journal.Header)!;
        ModelPicture early = follower.Draw(TimeSpan.Zero, CancellationToken.None)!;

        Assert.Equal((tracker.Best, null, true), (early.Result.Best, early.Schedule, follower.IsBehind));
        Assert.NotNull(follower.Draw(TimeSpan.MaxValue, CancellationToken.None)!.Schedule);
        Assert.False(follower.IsBehind);
    }

    [Fact]
    public void A_run_has_stalled_when_its_silence_is_long_for_its_pace()
    {
        Pulse pulse = new();
        DateTimeOffset now = DateTimeOffset.UnixEpoch;
        RunStatus After(int seconds, bool hasGrown = false, bool isLocked = true)
        {
            pulse.See(now += TimeSpan.FromSeconds(seconds), isLocked, hasGrown, isClosed: false);
            return pulse.Status;
        }

        pulse.Begin(now, pace: 600);
        Assert.Equal([RunStatus.Running, RunStatus.Running], [After(600, hasGrown: true), After(1700)]);
        Assert.Equal([RunStatus.Stalled, RunStatus.Killed], [After(200), After(1, isLocked: false)]);
        Assert.Equal(RunStatus.Running, After(100_000));
        Assert.All(Enumerable.Range(0, 10), _ => Assert.Equal(RunStatus.Running, After(1, hasGrown: true)));
        Assert.Equal([RunStatus.Running, RunStatus.Stalled], [After(4), After(2)]);

        // A copy that is kept up to date has no lock.
        Assert.Equal(
            [RunStatus.Killed, RunStatus.Running, RunStatus.Running],
            [After(1, isLocked: false), After(1, hasGrown: true, isLocked: false), After(1, isLocked: false)]);
    }

    private static JsonElement Request(Process run, string request)
    {
        run.StandardInput.WriteLine(request);
        return JsonElement.Parse(run.StandardOutput.ReadLine()!);
    }

    private static void Drive(Process run, int evaluations, double limit)
    {
        for (int i = 0; i < evaluations; i++)
        {
            JsonElement trial = Request(run, """{"op":"ask"}""").GetProperty("trials")[0];
            double x = trial.GetProperty("point").GetProperty("x").GetDouble();
            var tell = new { op = "tell", trial = trial.Whole("trial"), value = -(x - 6) * (x - 6), constraints = x - limit };
            Request(run, JsonSerializer.Serialize(tell));
        }
    }

    private string[] Record(string name, long seed)
    {
        TrackerOptions options = new() { Algorithm = new Mpso(), Seed = seed, Budget = 20, Journal = _folder.PathOf(name) };
        Tracker.Maximize(x => x[0], SearchSpace.Cube(1, 0, 1), options, TestContext.Current.CancellationToken);
        return [.. File.ReadLines(options.Journal).Select(line => line + "\n")];
    }

    private Process Start(string line, string journal)
    {
        _processes.Add(Tool.Start(line, journal));
        return _processes[^1];
    }

    private string Watch() => Start("watch", Journal).StandardOutput.ReadLine()!;
}
