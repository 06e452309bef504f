using System.Globalization;
using System.Text;
using CsCheck;
using PeakTrack.Algorithms;
using PeakTrack.Journal;
using PeakTrack.Lab.Files;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

public sealed class JournalTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public static TheoryData<string> Names => Functions.Algorithms;

    private static string Sample => Repository.PathOf("tests/PeakTrack.Tests/Core/Fixtures/version1.journal");

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private string Path => _folder.PathOf("run.journal");

    public void Dispose() => _folder.Dispose();

    [Theory, MemberData(nameof(Names))]
    public void A_resumed_run_asks_for_the_points_of_an_unbroken_one(string algorithm)
    {
        // Auto plans for the first budget, so it needs two budgets that have one plan.
        int half = algorithm == "auto" ? 300 : 500;
        Tracker straight = new(Square, Goal.Minimize, Options(algorithm, 2 * half));
        List<double[]> points = [];
        foreach (int budget in new[] { half, half, 2 * half })
        {
            using Tracker leg = Open(Options(algorithm, budget) with { Seed = points.Count == 0 ? 1 : null });
            points.AddRange(leg.Drive(x => Himmelblau(x)));
        }

        Assert.Equal(straight.Drive(x => Himmelblau(x)), points);
        RunTests.AssertSame(straight.GetResult(), Summarize());
    }

    [Theory]
    [InlineData("flagged")]
    [InlineData("notified")]
    [InlineData("detected")]
    public void A_journal_that_is_still_open_gives_the_best_point_since_the_change(string how)
    {
        const int Change = 30;
        using Tracker tracker = Open(Options("mpso", 200) with { Algorithm = new Mpso().With("population", "10") });
        while (!tracker.IsFinished)
        {
            Trial trial = tracker.Ask();
            if (how == "notified" && trial.Id == Change)
            {
                tracker.NotifyChange();
            }

            double value = Himmelblau(trial.Point) + (trial.Id >= Change ? 1000 : 0);
            tracker.Tell(trial, new Evaluation(value) { Changed = how == "flagged" && trial.Id == Change });

            Assert.Equal(tracker.GetResult().Best!.Value, Summarize().Best!.Value);
        }

        Assert.NotEqual(0, tracker.Changes);
    }

    [Theory, MemberData(nameof(Names))]
    public void Trials_that_were_out_are_offered_again_or_can_be_told(string algorithm)
    {
        TrackerOptions options = Options(algorithm, 100) with { Guesses = [[0, 1], [0, 2], [0, 3], [0, 4], [0, 5]], BatchWidth = 5 };
        IReadOnlyList<Trial> trials;
        using (Tracker first = Open(options))
        {
            trials = first.AskBatch(5);
            first.Tell([trials[4], trials[0], trials[2]], [1, 2, 3]);
        }

        using Tracker second = Open(options);
        Assert.Equal(2, second.Available);
        second.Tell(trials[1], 4);
        Trial again = Assert.Single(second.AskBatch());
        Assert.Equal((4, 4.0, 4), (again.Id, again.Point[1], second.Evaluations));
    }

    [Theory, MemberData(nameof(Names))]
    public void Any_mix_of_asks_tells_notices_and_resumes_gives_the_unbroken_result(string algorithm) => Gen.Long.Check(seed =>
    {
        File.Delete(Path);
        RandomSource random = new(seed);
        TrackerOptions options = Options(algorithm, 1500, seed) with { Constraints = 1 };
        Tracker plain = new(Square, Goal.Minimize, options), kept = Open(options);
        List<Trial> waiting = [];
        while (!plain.IsFinished)
        {
            foreach (Trial trial in plain.AskBatch(1 + random.Index(2)))
            {
                Assert.Equal(trial.Point, kept.Ask().Point);
                waiting.Add(trial);
            }

            Trial told = waiting[random.Index(waiting.Count)];
            waiting.Remove(told);
            Evaluation evaluation = new(random.Index(50) == 0 ? double.NaN : Himmelblau(told.Point))
            {
                Constraints = new[] { told.Point[1] > 4.5 ? double.PositiveInfinity : told.Point[0] - 4 },
                Changed = random.Index(700) == 0,
            };
            Array.ForEach([plain, kept], tracker => tracker.Tell(told.Id, evaluation));
            if (random.Index(300) == 0)
            {
                Array.ForEach([plain, kept], tracker => tracker.NotifyChange());
            }

            if (random.Index(400) == 0)
            {
                kept.Dispose();
                kept = Open(options);
                Assert.All(waiting, trial => Assert.Equal(trial.Point, kept.Ask().Point));
            }
        }

        kept.Dispose();
        RunTests.AssertSame(plain.GetResult(), kept.GetResult());
        RunTests.AssertSame(plain.GetResult(), Summarize());
    }, cases: 2);

    [Fact]
    public void A_change_that_the_end_of_the_budget_brought_forward_is_recorded_once()
    {
        foreach (int budget in new[] { 10, 200 })
        {
            using Tracker tracker = Open(Options("mpso", budget));
            tracker.Drive(x => new Evaluation(Sphere(x)) { Changed = tracker.Evaluations == 5 });
            Assert.Equal(1, tracker.Changes);
        }

        Assert.Equal(1, Summarize().Changes);
    }

    [Fact]
    public void A_cut_at_any_byte_gives_the_whole_records_before_it()
    {
        byte[] bytes = File.ReadAllBytes(Sample);
        for (int cut = 0; cut <= bytes.Length; cut++)
        {
            using JournalReader reader = new(new MemoryStream(bytes, 0, cut), "cut");
            int lines = bytes.AsSpan(0, cut).Count((byte)'\n');

            Assert.Equal((lines == 0, Math.Max(0, lines - 1)), (reader.IsEmpty, reader.Records().Count()));
            Assert.Equal(bytes.AsSpan(0, cut).LastIndexOf((byte)'\n') + 1, reader.End.Length);
        }
    }

    [Fact]
    public void A_changed_bit_or_a_missing_line_before_the_last_record_is_damage()
    {
        static void AssertDamaged(byte[] bytes) =>
            Assert.Throws<InputException>(() => new JournalReader(new MemoryStream(bytes), "damaged").Records().Count());
        byte[] sound = File.ReadAllBytes(Sample);
        for (int at = 0; at < sound.AsSpan(..^1).LastIndexOf((byte)'\n'); at++)
        {
            byte[] bytes = [.. sound];
            bytes[at] ^= (byte)(1 << (at % 8));
            AssertDamaged(bytes);
        }

        AssertDamaged(
            Encoding.UTF8.GetBytes(string.Concat(File.ReadLines(Sample).Where((_, i) => i != 2).Select(line => line + "\n"))));
    }

    [Fact]
    public void A_run_resumes_after_a_cut_anywhere_and_after_a_tail_of_zeros()
    {
        TrackerOptions options = Options("mpso", 120) with { Journal = Path };
        Tracker.Minimize(Himmelblau, Square, options, Token);
        byte[] whole = File.ReadAllBytes(Path);
        foreach (int cut in Enumerable.Range(0, 16).Select(i => i * i * whole.Length / 256))
        {
            File.WriteAllBytes(Path, [.. whole[..cut], .. new byte[cut > 1000 && cut % 2 == 0 ? 100_000 : 0]]);
            Tracker.Minimize(Himmelblau, Square, options, Token);
            Assert.Equal(whole, File.ReadAllBytes(Path));
        }
    }

    [Fact]
    public void Other_settings_a_second_writer_and_damage_are_refused_and_leave_the_file_alone()
    {
        TrackerOptions options = Options("mpso", 100) with { Journal = Path };
        void AssertRefused(string part, TrackerOptions other, SearchSpace? space = null, Goal goal = Goal.Minimize)
        {
            byte[] before = File.ReadAllBytes(Path);
            Assert.Contains(part, Assert.Throws<InputException>(() => new Tracker(space ?? Square, goal, other)).Message);
            Assert.Equal(before, File.ReadAllBytes(Path));
        }

        using (Tracker writer = Open(options))
        {
            writer.Drive(x => Sphere(x), 60);
            AssertRefused("in use", options);
            Assert.Equal((60, null), (Summarize().Evaluations, Summarize().StopReason));
        }

        File.AppendAllText(Path, "{\"type\":\"torn");
        AssertRefused("the seed is '1' there, but '2' here", options with { Seed = 2 });
        AssertRefused("the goal is 'minimize' there", options, goal: Goal.Maximize);
        AssertRefused("'y (real)' here", options, new SearchSpace(Square.Variables[0], new Variable("y", -5, 5)));
        AssertRefused("the algorithm is 'mpso' there, but 'spso' here", Options("spso", 100) with { Journal = Path });
        AssertRefused("option 'population' is '50' there, but '20' here", options with { Algorithm = new Mpso { Population = 20 } });
        AssertRefused("warm start", options with { WarmStart = RecordedRuns.WarmStart([new(1, [1, 1], 0)]) });
        AssertRefused("'informed'", options with { Informed = true });
        AssertRefused("batch width", options with { BatchWidth = 2 });
        AssertRefused("constraints", options with { Constraints = 1 });
        AssertRefused("a budget of at least 60, but it is 59", options with { Budget = 59 });
        File.WriteAllText(Path, File.ReadAllText(Path).Replace("\"trial\":7,", "\"trial\":8,", StringComparison.Ordinal));
        AssertRefused("damaged at line 8", options);
        File.WriteAllText(Path, "my notes");
        AssertRefused("not a PeakTrack journal", options);
        Assert.Equal([Path], Directory.GetFiles(_folder.Root));
    }

    [Fact]
    public void A_replay_that_diverges_keeps_the_ids_and_the_history()
    {
        TrackerResult before = Tracker.Minimize(Himmelblau, Square, Options("mpso", 8000) with { Journal = Path }, Token);
        TrackerOptions upgraded = Options("mpso", 16_000) with { Algorithm = new NextRelease(new Mpso()), Journal = Path };
        using (Tracker tracker = Open(upgraded))
        {
            Assert.Equal(RestartCause.Diverged, tracker.RestartCause);
            Assert.Equal(before.Optima[0].Point, tracker.Drive(x => Himmelblau(x), 100)[0]);
        }

        TrackerResult after = Tracker.Minimize(Himmelblau, Square, upgraded, Token);

        Assert.Equal((16_000, 1), (after.Evaluations, after.Restarts));
        Assert.Contains(after.Optima, optimum => before.Optima.Any(old => old.Id == optimum.Id));
        Assert.All(after.Optima, optimum =>
            Assert.All(before.Optima, old => Assert.Equal(old.Id == optimum.Id, old.DistanceTo([.. optimum.Point]) < 0.5)));
        RunTests.AssertSame(after, Summarize());
    }

    [Fact]
    public void A_decimal_comma_culture_writes_the_same_file()
    {
        byte[] Under(CultureInfo culture)
        {
            CultureInfo.CurrentCulture = culture;
            File.Delete(Path);
            Algorithm algorithm = new Mpso().With("inertia", "0.2");
            Tracker.Minimize(x => -Sphere(x), SearchSpace.Cube(2, 0.2, 0.8),
                Options("mpso", 200) with { Algorithm = algorithm, Journal = Path }, Token);
            return [.. File.ReadAllBytes(Path), .. Encoding.UTF8.GetBytes(Tool.Run("export", Path).AssertDone().Out)];
        }

        Assert.Equal(Under(CultureInfo.InvariantCulture), Under(Programs.CommaCulture));
    }

    [Fact]
    public void A_later_format_is_refused_by_its_version()
    {
        byte[] header = [.. JournalHeader.Opening, .. "\"version\":99"u8], seal = new byte[LineChecksum.Length];
        LineChecksum.Write(0, header, seal);
        File.WriteAllBytes(Path, [.. header, .. seal, (byte)'\n']);

        Tool.Run("export", Path).AssertRefused("format version 99");
    }

    [Fact]
    public void The_sample_of_version_1_resumes()
    {
        File.Copy(Sample, Path);

        Outcome outcome = Tool.RunWithInput("""{"op":"optima"}""",
            "serve --minimize --var x=-5:5 --var =n=1:9:int --constraints 1 --algorithm mpso --journal", Path);

        Assert.Equal((7, 4, 1, 1), (outcome.Json.Whole("seed"), outcome.Json.Whole("evaluations"), outcome.Json.Whole("failures"),
            outcome.Json.Whole("changes")));
    }

    [Fact]
    public void The_sample_of_version_1_exports_as_csv()
    {
        Assert.Equal(
            """
            evaluation,changes,trial,x,'=n,value,constraint1,status,cause
            1,0,2,0.5,3,1.5,-1,ok,
            2,0,1,-2,9,,,failed,"It crashed, badly."
            3,0,3,4,1,0.25,Infinity,infeasible,
            4,1,4,0.75,3,2,0,ok,

            """,
            Tool.Run("export", Sample).AssertDone().Out);
        Assert.Equal(
            """
            evaluation,changes,id,event,x,'=n,value
            3,0,1,appeared,0.5,3,1.5
            4,1,1,moved,0.75,3,2
            4,1,1,vanished,0.75,3,2

            """,
            Tool.Run("export --trajectories", Sample).AssertDone().Out);
        Tool.Run("export", Path).AssertRefused("no such file");
    }

    [Fact]
    public void The_sample_of_version_2_has_every_kind_of_record_and_resumes()
    {
        File.Copy(Repository.PathOf("tests/PeakTrack.Tests/Core/Fixtures/version2.journal"), Path);
        using JournalReader reader = RecordedRuns.OpenJournal(Path);
        JournalRecord[] records = [.. reader.Records()];
        var recorded = (ResultRecord)records[^1];

        using Tracker tracker = new(SearchSpace.Cube(1, -5, 6), Goal.Minimize, new() { Constraints = 1, Journal = Path });

        Assert.Equal(8, records.DistinctBy(record => record.GetType()).Count());
        Assert.Equal(new Observation([4], 9) { Constraints = new[] { -1.0 }, Time = 10 },
            ((ObservationRecord)records[0]).Reading.ToObservation());
        Assert.Contains(records, record => record is EvaluationRecord { Reading: { Point: [0.5], Time: 21 }, Asked: not [0.5] });
        Assert.Equal((recorded.Evaluations, 2, 1), (tracker.Evaluations, tracker.Observations, tracker.Changes));
        Assert.Equal(recorded.Optima, tracker.Optima);
    }

    private Tracker Open(TrackerOptions options) => new(Square, Goal.Minimize, options with { Journal = Path });

    private TrackerResult Summarize()
    {
        using JournalReader reader = RecordedRuns.OpenJournal(Path);
        return reader.Summarize().ToResult();
    }
}
