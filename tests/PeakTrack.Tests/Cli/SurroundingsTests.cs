using System.Diagnostics;
using System.Text.Json;
using PeakTrack.Journal;
using PeakTrack.Lab.Files;
using static PeakTrack.Tests.Programs;

namespace PeakTrack.Tests;

/// <summary>The disk fills up, the file system has no locks, or the reader of the output goes away.</summary>
public sealed class SurroundingsTests : IDisposable
{
    private const string Observe = """{"op":"observe","point":{"x":1,"y":2},"value":3}""";

    private readonly TempFolder _folder = new();

    private string Journal => _folder.PathOf("run.journal");

    private string[] Serve => [.. $"serve {Square} --journal".Split(' '), Journal];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_full_disk_stops_serve_and_every_accepted_value_is_stored()
    {
        // A limit on the size of files stands in for the disk. The runtime's own double mapping of code would hit it too.
        const string Limited = $"""trap '' XFSZ; ulimit -f 8; yes '{Observe}' 2>&- | DOTNET_EnableWriteXorExecute=0 "$@" """;

        string[] replies = InShell(Limited, Serve).Finish().AssertFailed("Cannot write the journal").Out.TrimEnd().Split('\n');

        Assert.Contains("Cannot write the journal", JsonElement.Parse(replies[^2]).Word("error"));
        Assert.Equal("failed", JsonElement.Parse(replies[^1]).Word("stopReason"));
        Assert.Equal(replies.Length - 2, Summarize().Observations);
    }

    [Fact]
    public void Without_locks_a_second_writer_is_noticed_and_the_journal_stays_sound()
    {
        const string Unlocked = """DOTNET_SYSTEM_IO_DISABLEFILELOCKING=1 exec "$@" """;
        static string? Send(Process serve)
        {
            serve.StandardInput.WriteLine(Observe);
            return serve.StandardOutput.ReadLine();
        }

        Process first = InShell(Unlocked, Serve);
        Assert.DoesNotContain("error", Send(first));
        Process second = InShell(Unlocked, Serve);
        Assert.DoesNotContain("error", Send(second));

        Assert.Contains("another run", Send(first));
        first.Finish().AssertFailed("another run");
        Assert.DoesNotContain("error", Send(second));
        second.Finish().AssertDone();
        Assert.Equal(3, Summarize().Observations);
    }

    [Fact]
    public void Serve_ends_when_its_reader_has_gone()
    {
        InShell("""yes '{"op":"ask"}' | "$@" | head -1""", Serve).Finish().AssertDone();

        Assert.Equal(StopReason.Interrupted, Summarize().StopReason);
    }

    [Fact]
    public void A_run_ends_when_the_reader_of_its_events_has_gone()
    {
        string[] run = [.. $"run {Square} --budget unlimited --events - --journal".Split(' '), Journal, .. Python("plain")];

        Assert.Equal("appeared", InShell(""" "$@" | head -1""", run).Finish().AssertDone().Json.Word("event"));
        Assert.Equal(StopReason.Interrupted, Summarize().StopReason);
    }

    [Fact]
    public void A_hang_up_is_an_interrupt()
    {
        Process run = Tool.Start($"run {Square} --budget 9 --json", Shell("echo ready >&2; exec sleep 600"));
        run.AwaitError("ready");

        run.Signal("HUP");

        Outcome outcome = run.Finish();
        Assert.Equal((130, "interrupted"), (outcome.Status, outcome.Json.Word("stopReason")));
    }

    [Theory]
    [InlineData("run")]
    [InlineData("run --json")]
    public void Negative_zero_is_printed_as_zero(string run)
    {
        Outcome outcome = Tool.Run(
            $"{run} --minimize --var x=-1:1 --guess=-0 --budget 1 --journal", [Journal, .. Shell("read x; echo -0.0")]);

        Assert.DoesNotContain("-0", outcome.AssertDone().Out + Tool.Run("export", Journal).AssertDone().Out);
    }

    [Fact]
    public void Serve_takes_its_arguments_from_its_input_and_goes_on_without_its_journal()
    {
        string input = string.Join('\n', JsonSerializer.Serialize(Serve[1..]), Observe, """{"op":"closeJournal"}""", Observe);

        Assert.DoesNotContain("error", Tool.RunWithInput(input, "serve -").AssertDone().Out);
        Assert.Equal(1, Summarize().Observations);
    }

    [Theory]
    [InlineData("")]
    [InlineData(Observe)]
    [InlineData("""["--budget", 5]""")]
    [InlineData("""[null]""")]
    [InlineData("""["--journal=\u0000"]""")]
    public void Arguments_in_the_input_must_be_a_list_of_texts(string line) =>
        Tool.RunWithInput(line, "serve -").AssertRefused("JSON list of texts");

    private static Process InShell(string script, string[] arguments) =>
        Tool.StartProgram(Repository.Program("sh"), ["-c", script, "sh", Tool.Executable, .. arguments]);

    private TrackerResult Summarize()
    {
        using JournalReader reader = RecordedRuns.OpenJournal(Journal);
        return reader.Summarize().ToResult();
    }
}
