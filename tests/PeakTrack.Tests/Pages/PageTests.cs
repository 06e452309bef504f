using System.Text.Json;
using PeakTrack.Engine;
using PeakTrack.Journal;
using PeakTrack.Lab;
using PeakTrack.Lab.Pages;

namespace PeakTrack.Tests;

/// <summary>What the pages hold, and where they are written. None of this needs a browser.</summary>
public class PageTests
{
    [Theory]
    [InlineData(2, 200_000)]
    [InlineData(1000, 2000)]
    public void A_long_run_keeps_every_change_and_its_lasting_optimum_in_a_small_page(int dimension, int steps)
    {
        RunPage page = Empty(dimension, Goal.Maximize);
        long[] changes = [.. Enumerable.Range(1, steps).Where(step => step % 10 == 0).Select(step => 50L * step)];
        for (int step = 1; step <= steps; step++)
        {
            (long at, double[] point) = (50L * step, [.. Enumerable.Repeat(1 / (step + 0.1), dimension)]);
            Reading reading = new(at, point, step % 2 == 0 ? step / 7.0 : double.NaN);
            page.Add(new EvaluationRecord(at, reading, point, $"cause {step}"));
            page.Add(new OptimumRecord(at, step == 1 ? OptimumEventKind.Appeared : OptimumEventKind.Moved, new Optimum(1, point, step)));
            Optimum fleeting = new(2 + ((step - 1) / 2), point, 0);
            page.Add(new OptimumRecord(at, step % 2 == 1 ? OptimumEventKind.Appeared : OptimumEventKind.Vanished, fleeting));
            if (step % 10 == 0)
            {
                page.Add(new ChangeRecord(at, Announced: false));
            }
        }

        string html = page.Build("long");
        JsonElement data = Reader.DataOf(html), lives = data.GetProperty("lives");
        double[][] lasting = lives.GetProperty("living").GetProperty("1").Rows("steps");

        Assert.InRange(html.Length, 0, 10_000_000);
        Assert.Equal(changes, data.Rows("changes").Select(change => (long)change[0]));
        Assert.Equal([1, steps], [lasting[0][1], lasting[^1][1]]);
        Assert.InRange(lasting.Length, 30, steps / 2);
        Assert.Equal(steps / 2, lives.GetProperty("ended").GetArrayLength() + data.GetProperty("counts").Whole("shortLives"));
        Assert.Equal(steps / 2, data.Rows("failures").Sum(failure => failure[1]));
        Assert.Equal(steps / 2, data.GetProperty("causes").EnumerateArray().Sum(cause => cause.GetProperty("count").GetInt32()));
    }

    [Fact]
    public void The_best_value_starts_afresh_once_at_each_change_and_ignores_infeasible_points()
    {
        RunPage page = Empty(1, Goal.Minimize);
        void Tell(long at, Evaluation evaluation) => page.Add(new EvaluationRecord(at, new(evaluation, at, [0]), [0]));
        Tell(1, 5);
        Tell(2, 3);
        Tell(3, new Evaluation(1) { Constraints = new double[] { 1 } });
        Tell(4, new Evaluation(7) { Changed = true });
        page.Add(new ChangeRecord(4, Announced: true));
        Tell(5, 8);
        page.Add(new ChangeRecord(5, Announced: false));
        Tell(6, 9);

        Assert.Equal([[1, 5], [2, 3], [4, 7], [6, 9]], Reader.DataOf(page.Build("")).Rows("bestValues"));
    }

    [Fact]
    public void A_million_imported_rows_make_a_small_page_that_keeps_the_best_usable_one()
    {
        RunPage page = Empty(1, Goal.Maximize);
        double[] inside = [0.5];
        for (int row = 1; row <= 1_000_000; row++)
        {
            double value = row == 777_777 ? 2 : row % 1000 == 0 ? double.NaN : Math.Sin(row);
            page.Add(new ObservationRecord(0, new Reading(0, [.. inside], value) { Time = 1.7e9 + row }, Imported: true));
        }

        page.Add(new ObservationRecord(0, new Reading(0, [7], 3), Imported: true));
        string html = page.Build("");
        JsonElement data = Reader.DataOf(html), imported = data.GetProperty("imported");
        int[] numbers = [.. imported.GetProperty("rows").EnumerateArray().Select(row => row.GetProperty("number").GetInt32())];

        Assert.InRange(html.Length, 0, 600_000);
        Assert.Equal((1_000_001, 1000), (imported.GetProperty("count").GetInt32(), imported.GetProperty("failures").GetInt32()));
        Assert.Equal(777_777, imported.GetProperty("best").Whole("number"));
        Assert.All(numbers.CountBy(number => number / 100_000), tenth => Assert.InRange(tenth.Value, 200, 401));
        Assert.Empty(data.Rows("times"));
        Assert.Empty(data.Rows("bestValues"));
    }

    [Fact]
    public void Times_never_go_back_and_a_long_run_keeps_its_first_and_last()
    {
        RunPage page = Empty(1, Goal.Maximize);
        for (int at = 1; at <= 50_001; at++)
        {
            page.Add(new EvaluationRecord(at, new(at, [0], 1) { Time = at % 2 == 0 ? at - 5 : at }, [0]));
        }

        JsonElement data = Reader.DataOf(page.Build(""));
        double[][] times = data.Rows("times");

        Assert.InRange(times.Length, 5000, 10_001);
        Assert.Equal([1, 1, 50_001], [.. times[0], data.GetProperty("now").GetDouble()]);
        Assert.All(times, row => Assert.InRange(row[0] - row[1], 0, 1));
    }

    [Theory]
    [InlineData(1, 0, true)]
    [InlineData(2, 1, false)]
    public void New_bounds_are_told_from_a_failed_replay(double high, int boundChanges, bool warns)
    {
        RunPage page = Empty(1, Goal.Maximize);
        page.Add(new RestartRecord(0, new([]), SearchSpace.Cube(1, 0, high)));
        JsonElement data = Reader.DataOf(page.Build(""));

        Assert.Equal(high, data.GetProperty("variables")[0].GetProperty("high").GetDouble());
        Assert.Equal(boundChanges, data.GetProperty("boundChanges").GetArrayLength());
        Assert.Equal(warns, data.GetProperty("notices").GetRawText().Contains("could not be replayed", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(1, 7, 1000, false)]
    [InlineData(1, 1, 3, false)]
    [InlineData(1, 500, 4, true)]
    [InlineData(3, 400, 2, false)]
    public void Filming_changes_nothing_and_takes_a_bounded_number_of_frames(
        int dimension, int period, int environments, bool drift)
    {
        BenchmarkRun run = new(
            new MovingPeaks { Dimension = dimension, Period = period, Environments = environments, Drift = drift }, new Mpso());
        Recorder film = new(withScenes: true);

        Assert.Equal(
            run.Execute(TestContext.Current.CancellationToken).Measures, run.Execute([film], CancellationToken.None).Measures);
        Assert.InRange(film.Frames.Count, 1, 1000);
        Assert.InRange(film.Scenes.Count, 1, 300);
        Assert.Equal(
            film.Moments.Select(moment => moment.Evaluations).Distinct().Order(),
            film.Moments.Select(moment => moment.Evaluations));
        Assert.Equal(drift ? film.Frames.Count : film.Moments.DistinctBy(moment => moment.Environment).Count(), film.Scenes.Count);
        Assert.All(film.Frames, frame => Assert.InRange(frame.Points.Length, 1, 50));
    }

    [Fact]
    public void The_player_calls_sompso_a_reconstruction()
    {
        BenchmarkRun run = new(new MovingPeaks { Dimension = 1, Period = 10, Environments = 1 }, new Mpso());
        string page = PlayerPage.Film(run, new Sompso(), [], CancellationToken.None).Page;
        JsonElement takes = Reader.DataOf(page).GetProperty("takes");

        Assert.Equal(["mpso", "sompso (reconstruction)"], takes.EnumerateArray().Select(take => take.GetProperty("name").GetString()));
    }

    [Fact]
    public void A_map_is_strongest_at_the_highest_peak()
    {
        Landscape landscape = new MovingPeaks { Dimension = 5, Peaks = 1 }.CreateLandscape(new Algorithms.RandomSource(3));
        byte[] map = Scene.Of(landscape).Map!;
        (int row, int column) = Math.DivRem(Array.IndexOf(map, map.Max()), 80);

        Assert.Equal(landscape.GetPeaks()[0].Point.Take(2), [column / 0.79, row / 0.79], (a, b) => Math.Abs(a - b) < 1);
    }

    [Fact]
    public void A_page_replaces_a_page_and_nothing_else()
    {
        using TempFolder folder = new();
        string fixture = File.ReadAllText(Repository.PathOf("tests/PeakTrack.Tests/Core/Fixtures/version1.journal"));
        string journal = folder.Write("journal.html", fixture);

        Tool.Run("report", journal, "--out", journal).AssertRefused("no page");
        Tool.Run("report", journal, "--out", folder.Write("notes.txt", "mine")).AssertRefused("notes.txt", "no page");
        Tool.Run("report", journal, "--out", folder.Root).AssertRefused("it is a folder");
        Tool.Run("report", folder.PathOf("notes.txt"), "--out", folder.PathOf("a.html")).AssertRefused("not a PeakTrack journal");
        Tool.Run("report", folder.Root, "--out", folder.PathOf("a.html")).AssertRefused("no result folder");
        Assert.Equal((fixture, 2), (File.ReadAllText(journal), Directory.GetFiles(folder.Root).Length));
        Tool.Run("report", journal, "--out", folder.PathOf("new/page")).AssertDone();
        Tool.Run("report", journal, "--out", folder.PathOf("new/page")).AssertDone();
    }

    [Theory]
    [InlineData("bench mpb --versus mqso", "--versus needs --player")]
    [InlineData("bench mpb --player a.html --versus mqos", "Did you mean 'mqso'?")]
    [InlineData("bench cec2013 --player a.html", "--problem")]
    public void A_player_that_cannot_be_made_is_refused(string line, string cause) => Tool.Run(line).AssertRefused(cause);

    private static RunPage Empty(int dimension, Goal goal) =>
        new(new JournalHeader(SearchSpace.Cube(dimension, 0, 1), goal, "mpso", new Dictionary<string, string>(), [])
        {
            Settings = new() { Seed = 1 },
        });
}
