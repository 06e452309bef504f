using System.Diagnostics;
using System.Text.Json;
using CsCheck;
using PeakTrack.Cli.Link;
using static PeakTrack.Tests.Programs;

namespace PeakTrack.Tests;

public class ServeCommandTests
{
    private const string Ask = """{"op":"ask"}""", Optima = """{"op":"optima"}""";

    [Fact]
    public void Each_request_gets_one_reply()
    {
        string[] replies = Serve(
            "--budget 3 --constraints 1 --guess 1,2 --guess 0.5,0 --guess 3,3",
            "\uFEFF" + """{"op":"ask","count":2.0}""" + "\r",
            "",
            """{"op":"tell","trial":2,"value":7,"constraints":-1}""",
            """{"op":"change"}""" + "\r" + """{"op": "tell", "trial": 1, "value": NaN, "constraints": [-Infinity]}""",
            """{"op":"ask","count":9}""",
            """{"op":"tell","trial":3,"value":"1.5D+01","constraints":[0]}""",
            Ask,
            Optima);

        Assert.Equal(
        [
            """{"trials":[{"trial":1,"point":{"x":1,"y":2}},{"trial":2,"point":{"x":0.5,"y":0}}],"finished":false}""",
            """{"evaluations":1,"finished":false,"events":[]}""",
            """{"evaluations":1,"finished":false,"events":[{"event":"change","evaluations":1,"announced":true}]}""",
            """{"evaluations":2,"finished":false,"events":[]}""",
            """{"trials":[{"trial":3,"point":{"x":3,"y":3}}],"finished":false}""",
            """{"evaluations":3,"finished":true,"events":[]}""",
            """{"trials":[],"finished":true}""",
            """{"algorithm":"mpso","seed":1,"evaluations":3,"failures":1,"changes":1,"stopReason":"budget","best":"""
                + """{"id":null,"point":{"x":3,"y":3},"value":15},"optima":[]}""",
        ], replies);
    }

    [Theory]
    [InlineData("hello", "Cannot read 'hello'")]
    [InlineData("[1]", "needs the member 'op'")]
    [InlineData("""{"op":"aks"}""", "Did you mean 'ask'?")]
    [InlineData("""{"op":"\ud800"}""", "Cannot read")]
    [InlineData("""{"op":"ask","count":0}""", "at least 1, but is 0")]
    [InlineData("""{"op":"tell","trial":1}""", "needs the member 'value'")]
    [InlineData("""{"op":"tell","trial":1,"value":1,"chnged":true}""", "Did you mean 'changed'?")]
    [InlineData("""{"op":"tell","trial":1,"value":1,"changed":"no"}""", "true or false")]
    [InlineData("""{"op":"tell","trial":1,"value":1,"value":2}""", "Cannot read")]
    [InlineData("""{"op":"tell","trial":1,"value":0,2}""", "decimal point")]
    [InlineData("""{"op":"tell","trial":1,"value":"0,2"}""", "decimal point")]
    [InlineData("""{"op":"tell","trial":1.5,"value":1}""", "whole number")]
    [InlineData("""{"op":"tell","trial":2,"value":1}""", "not been asked")]
    [InlineData("""{"op":"tell","trial":1,"value":1,"constraints":[1]}""", "0 constraints")]
    public void A_bad_line_gets_an_error_and_the_run_goes_on(string line, string part)
    {
        string[] replies = Serve("", Ask, line, """{"op":"tell","trial":1,"value":null}""");

        Assert.Contains(part, JsonElement.Parse(replies[1]).Word("error"));
        Assert.Equal(1, JsonElement.Parse(replies[2]).Whole("evaluations"));
    }

    [Fact]
    public void A_line_beyond_the_limit_is_refused_whole()
    {
        string[] replies = Serve("", new string('x', Reply.LongestLine + 9), Ask);

        Assert.Contains("1048576 characters", replies[0]);
        Assert.StartsWith("""{"trials":[{"trial":1,""", replies[1]);
    }

    [Fact]
    public void A_mangled_request_gets_a_json_reply()
    {
        const string Tell = """{"op":"tell","trial":1,"value":1.5,"constraints":[],"changed":true}""";
        Requests requests = new(new Tracker(Functions.Square, Goal.Minimize), Assert.Fail);
        Gen.Select(Gen.Int[0, Tell.Length - 4], Gen.Int[0, 4], Gen.String[Gen.Char["{}[]\":,\\u09e-n"], 0, 3]).Check(edit =>
            Assert.NotEmpty(JsonElement.Parse(
                requests.Answer(Tell.Remove(edit.Item1, edit.Item2).Insert(edit.Item1, edit.Item3))).Word("error")!), cases: 400);
    }

    [Fact]
    public void An_interrupt_ends_it_while_it_waits_for_input()
    {
        Repository.Program("sh");
        Process serve = Tool.Start($"serve {Square}");
        serve.StandardInput.WriteLine(Ask);
        serve.StandardOutput.ReadLine();

        serve.Signal("TERM");

        Assert.Equal("interrupted", JsonElement.Parse(serve.StandardOutput.ReadLine()!).Word("stopReason"));
        Assert.Equal(130, serve.Finish().Status);
    }

    [Fact]
    public void The_python_client_follows_both_wells()
    {
        Outcome outcome =
            Tool.StartProgram(Repository.Program("python3"), "examples/serve_client.py", Tool.Executable).Finish().AssertDone();

        Assert.Matches(
            @"^shift 0.0: optimum (\d) is at x=-2.0\s+shift 0.0: optimum (\d) is at x=2.0\s+"
                + @"shift 0.2: optimum \1 is at x=-1.8\s+shift 0.2: optimum \2 is at x=2.2\s+$",
            outcome.Out);
    }

    private static string[] Serve(string options, params string[] lines) =>
        Tool.RunWithInput(string.Join('\n', lines), $"serve {Square} {options}")
            .AssertDone().Out.TrimEnd().Split(Environment.NewLine);
}
