using System.Text;
using System.Text.Json;
using PeakTrack.Engine;

namespace PeakTrack.Tests;

/// <summary>What holds for every row of the table, so that a new row is tested by being there.</summary>
public class RunSettingsTests
{
    private const string Serve = "serve --minimize --var x=0:1 --algorithm model";

    public static TheoryData<string> Recorded =>
        [.. RunSettings.All.Where(row => row.Journal is not null).Select(row => row.Name)];

    [Fact]
    public void A_setting_that_may_not_differ_at_a_resume_is_recorded() => Assert.All(
        RunSettings.All.Where(row => row is { MayDifferAtResume: false, Read: not null }),
        row => Assert.True(row is { Journal: not null, Value: not null }, row.Name));

    [Fact]
    public void Python_takes_every_setting_of_serve()
    {
        string source = File.ReadAllText(Repository.PathOf("python/src/peaktrack/_options.py"));
        static string Keyword(string name) => name switch
        {
            "async" => "asynchronous",
            "guess" => "guesses",
            "rule" => "rules",
            _ => name.Replace('-', '_'),
        };

        Assert.All(RunSettings.All.Where(row => !row.IsOnlyForRun),
            row => Assert.Contains($"\n    {Keyword(row.Name)}: ", source));
    }

    [Theory, MemberData(nameof(Recorded))]
    public void A_flag_and_a_key_give_one_header_and_a_resume_without_them_is_judged_by_the_row(string name)
    {
        RunSetting row = RunSettings.All.Single(row => row.Name == name);
        string value = row.Notation == Notation.Switch ? "true"
            : name == "context" ? "load=0:1" : name == "rule" ? "x=1" : "7";
        string written = row.Notation == Notation.List ? $"[\"{value}\"]" : value;
        using TempFolder folder = new();
        string file = folder.Write("problem.toml", $"{name} = {written}\n{(name == "seed" ? "" : "seed = 1")}");
        string serve = name == "max-loss" ? $"{Serve} --live" : Serve;
        string byFlag = folder.PathOf("flag.journal"), byKey = folder.PathOf("key.journal");

        Tool.Run($"{serve} {(name == "seed" ? "" : "--seed 1")} --{name}={value} --journal", byFlag).AssertDone();
        Tool.Run($"{serve} --journal", byKey, file).AssertDone();

        Assert.Contains($"\"{row.Journal!.Value.Key}\":{written},", File.ReadLines(byFlag).First());
        Assert.Equal(File.ReadLines(byFlag).First(), File.ReadLines(byKey).First());
        Tool.Run($"{serve} --journal", byFlag, file).AssertDone();
        Outcome without = Tool.Run($"{serve} --seed 1 --journal", byFlag);
        if (row.MayDifferAtResume)
        {
            without.AssertDone();
        }
        else
        {
            without.AssertRefused($"{row.Value!.Value.Title} is '{value}' there");
        }
    }

    [Fact]
    public void A_list_of_texts_returns_from_a_header_as_it_went_in()
    {
        RunSetting row = new("note", "TEXT", "", MayDifferAtResume: false)
        {
            Notation = Notation.List,
            Read = (o, given) => o with { Journal = $"{o.Journal}|{given.Content}" },
            Value = ("the notes", o => o.Journal?.Split('|')[1..]),
            Journal = ("notes", IsAlways: false),
        };
        TrackerOptions options = row.ReadAll(new(), ["a + b <= 1", "\"é\\"], "--note");
        using MemoryStream header = new();
        using (Utf8JsonWriter writer = new(header))
        {
            writer.WriteStartObject();
            row.WriteTo(writer, options);
            writer.WriteEndObject();
        }

        TrackerOptions back = row.ReadFrom(JsonElement.Parse(Encoding.UTF8.GetString(header.ToArray())), new());

        Assert.Equal("a + b <= 1; \"é\\", row.Describe(back));
    }
}
