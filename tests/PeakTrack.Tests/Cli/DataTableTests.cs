using System.Text;
using PeakTrack.Cli.Output;
using PeakTrack.Cli.Problems;

namespace PeakTrack.Tests;

public sealed class DataTableTests : IDisposable
{
    private static readonly SearchSpace Space =
        new(new Variable("größe", -5, 5), new Variable("n", 0, 5000, VariableKind.Whole));

    private readonly TempFolder _folder = new();
    private readonly StringWriter _warnings = new();

    public void Dispose()
    {
        _folder.Dispose();
        _warnings.Dispose();
    }

    [Theory]
    [InlineData("größe,n,value\n1.5,1400,1234.5\n-2,3,\n")]
    [InlineData("Rig 4, \"March\"\r\n\r\nVALUE;Note;N;GRÖSSE\r\n1234,5;\"a;\r\nb\";1400;1,5\r\n;;;\r\n;5\" pipe;3;-2\r\n")]
    [InlineData("sep=;\ngröße;n;value\n1,5;1.400;1.234,5\n−2;3;#DIV/0!")]
    [InlineData("größe [mm]\tn\tValue (kW)\t\rmm\t-\tkW\r 1.500 \t1,400\t1 234.5\t\r-2\t3.0\tNaN\r")]
    [InlineData("# größe, n, value\n\"1,5\",1.4E+03,\"1234,50\"\n# a pause\n# größe, n, value\n-2,3,n/a\n")]
    [InlineData("größe,n,value\n# probe, \"B\n1.5,1400,1234.5\n# gap 2\"\n-2,3,\n")]
    [InlineData("# rig, \"4\r\ngröße,n,value\r\n# a, b, \"c\r\n1.5,1400,1234.5\r\n\r\n#1,2,3\r\n-2,3,\r\n# end, \"")]
    [InlineData("run,größe,n,value\n#1,1.5,1400,1234.5\n# cold, wet, dark, \"late\n#2,-2,3,\n")]
    [InlineData("value,größe,n,note\n1234.5,1.5,1400,\"a\n#1,2,3,b\"\n#DIV/0!,-2,3,\n")]
    public void A_table_reads_the_same_however_it_is_written(string text)
    {
        Assert.Equal(["1.5 1400 1234.5", "-2 3 NaN"], Read(text).Select(Show));
        Assert.Equal("", _warnings.ToString());
    }

    [Theory]
    [InlineData(65001, true, "größe")]
    [InlineData(1200, true, "größe")]
    [InlineData(1200, false, "größe")]
    [InlineData(1201, false, "größe")]
    [InlineData(12000, true, "größe")]
    [InlineData(1252, false, "größe")]
    [InlineData(1251, false, "длина")]
    [InlineData(932, false, "温度")]
    public void The_encoding_does_not_matter(int page, bool marked, string name)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page);
        byte[] text = encoding.GetBytes($"value;{name};note\r\n# a; b; \"c\r\n2,5;1;{name}\r\n");
        File.WriteAllBytes(_folder.PathOf("t.csv"), marked ? [.. encoding.Preamble, .. text] : text);

        Assert.Equal(["1 2.5"], ReadFile(new SearchSpace(new Variable(name, 0, 1))).Select(Show));
    }

    [Theory]
    [InlineData("12,5", "", 12.5, null)]
    [InlineData("2024-02-01", "2024-02-01T01:00:00.5+01:00", 1706745600.0, 1706745600.5)]
    [InlineData("01/02/2024 00:00", "13/02/2024 00:00", 1706745600.0, 1707782400.0)]
    [InlineData("2/1/2024 12:00 AM", "2/13/2024 1:00 PM", 1706745600.0, 1707829200.0)]
    [InlineData("01.02.2024 00:00:01", "1 Feb 2024 00:00:02 UTC", 1706745601.0, 1706745602.0)]
    public void Times_are_seconds_or_dates(string first, string second, double? firstTime, double? secondTime) =>
        Assert.Equal(
            [firstTime, secondTime], Read($"größe;n;value;Time\n1;1;1;{first}\n1;1;1;{second}").Select(row => row.Time));

    [Theory]
    [InlineData("", 1, "is empty")]
    [InlineData("Title\ngröße,m,value\n", 2, "no column 'n'")]
    [InlineData("größe,n,yield\n", 1, "It has 'größe', 'n', 'yield'. Name the one that holds the value with --value-column")]
    [InlineData("größe,n,value,sigma\n1,2,3,-0.1\n", 2, "'-0.1', but a value's standard error")]
    [InlineData("größe,n,value,sigma\n1,2,3,wide\n", 2, "'wide', but a value's standard error")]
    [InlineData("größe,n,value,value\n", 1, "Columns 3 and 4")]
    [InlineData("größe,n,value,time (ms)\n", 1, "seconds or dates")]
    [InlineData("größe,n,value\n1,5,2,3\n", 2, "decimal commas")]
    [InlineData("größe,n,value\n1,2\n", 2, "2 cells")]
    [InlineData("größe,n,value\n\n1,2.5,3\n", 3, "'2.5', but the variable takes whole")]
    [InlineData("größe,n,value\ninf,2,3\n", 2, "finite")]
    [InlineData("value,größe,n\n#N/B,2,3\n", 2, "'#N/B', which is not a number")]
    [InlineData("größe,n,value\n1,2,3 kW\n", 2, "'3 kW', which is not a number")]
    [InlineData("größe;n;value\n1;2;1,234\n", 2, "Write 1234 or 1,2340")]
    [InlineData("größe;n;value\n1,5;2;1.234\n", 2, "Write 1234 or 1.2340")]
    [InlineData("größe,n,value,note\n1,2,3,\"open\n1,2,3,\n", 2, "quote is left open")]
    [InlineData("größe,n,value,time\n1,2,3,01/02/2024\n", 2, "the day or the month comes first. Write dates as 2024-")]
    [InlineData("größe,n,value,time\n1,2,3,01/02/24\n", 2, "whole date")]
    [InlineData("größe,n,value,time\n1,2,3,12:30\n", 2, "whole date")]
    [InlineData("größe,n,value,time\n1,2,3,2024-02-30\n", 2, "whole date")]
    [InlineData("größe,n,value,time\n1,2,3,inf\n", 2, "finite")]
    [InlineData("größe,n,value,time\n1,2,3,5\n1,2,3,2024-02-01\n", 3, "rows above have seconds")]
    public void What_is_wrong_or_ambiguous_gets_the_file_the_line_and_the_cause(string text, int line, string cause)
    {
        string message = Assert.Throws<InputException>(() => Read(text)).Message;

        Assert.StartsWith($"{_folder.PathOf("t.csv")}:{line}: ", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("größe,n,value\n1,1,1\n6,1,1\n1,-1,1\n", 3, "2 of 3 rows are outside the bounds")]
    [InlineData("größe,n,value\n", 0, "no rows")]
    [InlineData("größe,n,value,constraint1\n1,1,1,1\n", 1, "'constraint1' is not used")]
    [InlineData("größe,n,value,time\n1,1,1,45323.5\n", 1, "spreadsheet's days")]
    public void A_likely_mistake_gets_a_warning(string text, int rows, string warning)
    {
        Assert.Equal(rows, Read(text).Count);
        Assert.Contains(warning, _warnings.ToString());
    }

    [Theory]
    [InlineData("yield (%)", 4)]
    [InlineData("Yield", 3)]
    [InlineData("yield [g]", 5)]
    [InlineData("PURITY", 6)]
    public void The_value_can_have_a_column_of_any_name_and_the_exact_one_comes_first(string column, double value)
    {
        string table = _folder.Write("t.csv", "x,value,Yield,yield (%),yield [g],purity (%)\n1,2,3,4,5,6\n");

        Outcome served =
            Tool.RunWithInput("""{"op":"optima"}""", "serve --maximize --var x=0:1 --data", table, "--value-column", column);

        Assert.Equal(value, served.AssertDone().Json.GetProperty("best").GetProperty("value").GetDouble());
    }

    [Theory]
    [InlineData("x", true, "holds a variable")]
    [InlineData(" ", true, "is empty")]
    [InlineData("yeild", true, "no column 'yeild'. It has 'x', 'yield'")]
    [InlineData("yield", false, "there is no --data")]
    public void A_value_column_that_cannot_be_one_is_refused(string column, bool hasTable, string cause)
    {
        string[] data = hasTable ? ["--data", _folder.Write("t.csv", "x,yield\n1,2\n")] : [];

        Tool.Run("serve --maximize --var x=0:1", ["--value-column", column, .. data]).AssertRefused(cause);
    }

    [Fact]
    public void A_table_past_the_limit_is_refused_before_a_cell_is_read()
    {
        string text = new StringBuilder().Insert(0, "1,1,?\n", DataTable.MaxRows + 1).Insert(0, "größe,n,value\n").ToString();

        Assert.Contains("more than 2000000 rows", Assert.Throws<InputException>(() => Read(text)).Message);
    }

    private static string Show(Observation row) =>
        string.Join(' ', row.Point.Append(row.Value).Select(number => Text.Of(number)));

    private List<Observation> Read(string text)
    {
        _folder.Write("t.csv", text);
        return ReadFile(Space);
    }

    private List<Observation> ReadFile(SearchSpace space) =>
        DataTable.Read(_folder.PathOf("t.csv"), space, new(), new Terminal(TextReader.Null, TextWriter.Null, _warnings, default));
}
