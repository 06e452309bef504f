using PeakTrack.Cli.Output;

namespace PeakTrack.Tests;

public class LiveViewTests
{
    [Theory]
    [InlineData(null, "8,000 of 10,000 evaluations  10 s left  200/s")]
    [InlineData(45, "8,000 of 10,000 evaluations  5 s left  200/s")]
    public void It_shows_the_rate_the_time_left_and_the_optima(int? limit, string progress)
    {
        TimeSpan? timeLimit = limit is { } seconds ? TimeSpan.FromSeconds(seconds) : null;
        using Tracker tracker = Start(new TrackerOptions { Budget = 10_000, TimeLimit = timeLimit });
        LiveView view = new(tracker, () => TimeSpan.FromSeconds(40));
        Advance(tracker);
        IReadOnlyList<string> lines = view.Lines(70, 11);

        Assert.Equal(progress, lines[1]);
        Assert.Equal($"best {Terminal.Round(tracker.Best!.Value, 6)}  3 optima  0 changes", lines[2]);
        Assert.Equal(["id", "value", "\\x1b[2J"], lines[3].Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.Equal(
            tracker.Optima.Select(optimum => Terminal.Round(optimum.Point[0], 6)),
            lines.Skip(4).Select(line => line.Split(' ')[^1]));
    }

    [Fact]
    public void A_small_screen_says_what_it_leaves_out_and_a_resumed_run_counts_only_its_own_pace()
    {
        using Tracker tracker = Start(new TrackerOptions());
        Advance(tracker);
        LiveView view = new(tracker, () => TimeSpan.FromMinutes(5));

        Assert.Equal("8,000 evaluations  5 min so far", view.Lines(100, 11)[1]);
        IReadOnlyList<string> lines = view.Lines(18, 6);
        Assert.All(lines, line => Assert.InRange(line.Length, 1, 18));
        Assert.Equal(('…', "and 2 more"), (lines[3][^1], lines[5]));
    }

    [Fact]
    public void On_a_real_terminal_it_appears_spares_the_programs_lines_and_leaves_no_trace()
    {
        using TempFolder folder = new();
        string tmux = Repository.Program("tmux"), stop = folder.PathOf("stop");
        string Tmux(params string[] arguments) =>
            Tool.StartProgram(tmux, ["-S", folder.PathOf("socket"), "-f", folder.Write("conf", ""), .. arguments]).Finish()
                .AssertDone().Out;
        string Screen() => Tmux("capture-pane", "-p", "-S", "-");
        string objective = folder.Write("objective", $"""
            n=0
            while read x; do n=$((n + 1)); echo "log $n" >&2; [ -e '{stop}' ] || sleep 0.1; echo "$x"; done
            """);
        Tmux("new-session", "-d", "-x", "90", "-y", "20",
            $"'{Tool.Executable}' run --maximize --var x=0:1 --budget 1500 -- sh '{objective}'; echo ended; seq 30; cat");
        try
        {
            Studies.Await(
                () => Screen() is var screen && screen.Contains(" of 1,500 evaluations") && screen.Contains("log 15"), 100);
            folder.Write("stop", "");
            Studies.Await(() => Screen().Contains("\n30\n"), 100);

            Assert.Equal(
                Enumerable.Range(1, 1500).Select(n => $"log {n}"),
                Screen().Split('\n').Where(line => line.StartsWith("log ", StringComparison.Ordinal)));
            Assert.DoesNotContain(" of 1,500", Screen(), StringComparison.Ordinal);
            Assert.Equal("19", Tmux("display-message", "-p", "#{scroll_region_lower}").Trim());
        }
        finally
        {
            Tmux("kill-server");
        }
    }

    private static Tracker Start(TrackerOptions options) =>
        new(new SearchSpace(new Variable("\e[2J", 0, 3)), Goal.Maximize, options with { Algorithm = new Mpso(), Seed = 1 });

    private static void Advance(Tracker tracker)
    {
        while (tracker.Evaluations < 8000)
        {
            tracker.Advance(x => Math.Abs(double.SinPi(x[0])) + (x[0] / 10), 8000 - tracker.Evaluations);
        }
    }
}
