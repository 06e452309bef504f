using PeakTrack.Lab.Files;

namespace PeakTrack.Tests;

public class CsvTests
{
    [Fact]
    public void Numbers_read_back_exactly() => Assert.Equal("0.1,-2,1E-20,,,true", Csv.Row(0.1, -2L, 1e-20, double.NaN, null, true));

    [Theory]
    [InlineData("plain é", "plain é")]
    [InlineData("a,\"b\"\nc", "\"a,\"\"b\"\"\nc\"")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @sum", "' @sum")]
    [InlineData("-x", "'-x")]
    [InlineData("-1.5", "-1.5")]
    public void Text_stays_text(string text, string cell) => Assert.Equal(cell, Csv.Row(text));
}
