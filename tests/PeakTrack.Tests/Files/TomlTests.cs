using PeakTrack.Lab.Files;

namespace PeakTrack.Tests;

public class TomlTests
{
    [Fact]
    public void Every_way_to_write_a_table_reads_in_any_letter_case()
    {
        TomlTable root = TomlTable.Parse("""
            Max_Runs = 1e3
            a.b = true
            list = [1,2,3]
            inline = { x = [0.5, 2] }
            [[Item]]
            name = "first"
            [[item]]
            [item.options]
            'odd key' = 5.0
            """, "f.toml");

        Assert.Equal(1000, root.Get("max-runs").AsWhole());
        Assert.True(root.Get("A").AsTable().Get("b").AsSwitch());
        Assert.Equal([1, 2, 3], root.Get("list").AsList().Select(value => value.AsWhole()));
        Assert.Equal([0.5, 2], root.Get("inline").AsTable().Get("x").AsList().Select(value => value.AsNumber()));
        IReadOnlyList<TomlValue> items = root.Get("item").AsList();
        Assert.Equal("first", items[0].AsTable().Get("name").AsText());
        TomlValue odd = items[1].AsTable().Get("options").AsTable().Get("odd key");
        Assert.Equal(("5.0", "f.toml:9"), (odd.AsSetting(), odd.Place));
    }

    [Theory]
    [InlineData("rnus = 3", "f.toml:2: Unknown key 'rnus'. Did you mean 'runs'?")]
    [InlineData("", "f.toml:1: The key 'runs' is missing.")]
    [InlineData("runs = \"3\"", "f.toml:2: 'runs' must be a whole number, but is the text '3'.")]
    [InlineData("runs = 5.000", "f.toml:2: 'runs' must be a whole number, but is 5.0.")]
    [InlineData("runs = 0", "f.toml:2: 'runs' must be from 1 to 9, but is 0.")]
    [InlineData("runs = 1\nRuns = 2", "f.toml:3: 'Runs' is given twice; the first is at f.toml:2.")]
    [InlineData("runs = 1\n[RUNS]", "f.toml:3: 'RUNS' is given twice")]
    [InlineData("runs = 1\nruns = 2", "f.toml:3: Cannot read 'runs = 2'.")]
    [InlineData("runs = 0,5", "f.toml:2: Cannot read 'runs = 0,5'. Write numbers with a decimal point")]
    [InlineData("runs = [0,5, 1,5]", "f.toml:2: Cannot read 'runs = [0,5, 1,5]'. Write numbers with a decimal point")]
    [InlineData("runs = many", "f.toml:2: Cannot read 'runs = many'. Write text in quotes")]
    [InlineData("runs = “3”", "f.toml:2: Cannot read 'runs = “3”'. Write straight quotes")]
    [InlineData("runs = \"C:\\data\"", "f.toml:2: Cannot read 'runs = \"C:\\data\"'. Write a path with /")]
    [InlineData("runs = 2026-01-01", "f.toml:2: 'runs' cannot be a date")]
    public void An_error_names_the_file_the_line_and_the_cause(string text, string start) => Assert.StartsWith(
        start,
        Assert.Throws<InputException>(() =>
            TomlTable.Parse($"# note\n{text}\n", "f.toml").Allow("runs").Get("runs").AsWhole(1, 9)).Message);

    [Fact]
    public void Endless_nesting_is_refused() =>
        Assert.Throws<InputException>(() => TomlTable.Parse($"a = {new string('[', 100_000)}", "f.toml"));
}
