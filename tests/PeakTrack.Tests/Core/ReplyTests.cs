using System.Text;
using CsCheck;
using PeakTrack.Cli.Link;
using PeakTrack.Cli.Problems;

namespace PeakTrack.Tests;

public class ReplyTests
{
    private static readonly Gen<string> Texts = Gen.String[Gen.Char["0123.,+-eEdDnaif x=:\t\0é"], 0, 9];

    [Theory]
    [InlineData("1500\r", 1500)]
    [InlineData(" \t 1500.  ", 1500)]
    [InlineData("\uFEFF+1.5E+03", 1500)]
    [InlineData("1.5D+03", 1500)]
    [InlineData("-.15d4", -1500)]
    [InlineData("0.15-101", 0.15e-101)]
    [InlineData("nAn", double.NaN)]
    [InlineData("-nan", double.NaN)]
    [InlineData("-nan(ind)", double.NaN)]
    [InlineData("NA", double.NaN)]
    [InlineData("INF", double.PositiveInfinity)]
    [InlineData("+infinity", double.PositiveInfinity)]
    [InlineData("-Inf", double.NegativeInfinity)]
    [InlineData("1e999", double.PositiveInfinity)]
    public void Numbers_read_as_languages_print_them(string line, double value) => Assert.Equal(value, Read(line).Value);

    [Theory]
    [InlineData("0,2", "'0,2', which has a comma")]
    [InlineData("1,234.5", "comma")]
    [InlineData("1 234", "2 numbers where 1 should be")]
    [InlineData("Loading the mesh...", "'Loading the mesh...', where 'Loading' is not a number")]
    [InlineData("1.5 kg", "'kg' is not a number")]
    [InlineData("2024-101", "not a number")]
    [InlineData("\u22121.5", "not a number")]
    [InlineData("changed", "not a number")]
    [InlineData("1 changed 2", "not a number")]
    [InlineData("1\0", "UTF-16")]
    [InlineData("\u001b[31m1", @"'\x1b[31m1'")]
    [InlineData(" \r", "an empty line")]
    public void Anything_else_is_quoted_with_its_cause(string line, string part) =>
        Assert.Contains(part, Assert.Throws<FormatException>(() => Read(line)).Message);

    [Fact]
    public void A_failure_may_leave_out_its_constraints_but_a_value_may_not()
    {
        Assert.True(Read("nan CHANGED", 2) is { Value: double.NaN, Changed: true });
        Assert.Contains("1 number where 3", Assert.Throws<FormatException>(() => Read("1", 2)).Message);
    }

    [Fact]
    public void Every_number_survives_the_way_there_and_back() => Gen.Select(Gen.Long.Array[1, 5], Gen.Bool, Gen.Bool).Check(input =>
    {
        double[] numbers = [.. input.Item1.Select(BitConverter.Int64BitsToDouble)];
        ObjectiveCommand command = new([Tool.Executable], "", SearchSpace.Cube(numbers.Length, 0, 1));
        byte[] request = ObjectiveCommand.Request(command.Values(numbers));
        string line = Encoding.ASCII.GetString(request.AsSpan(..^1)).Replace('E', input.Item2 ? 'D' : 'E');

        Evaluation evaluation = Read(line + (input.Item3 ? " changed" : ""), numbers.Length - 1);

        Assert.Equal(numbers, evaluation.Constraints.ToArray().Prepend(evaluation.Value));
        Assert.Equal(input.Item3, evaluation.Changed);
    }, cases: 300);

    [Fact]
    public void No_text_crashes_a_parser_or_gets_a_message_of_several_lines() => Texts.Check(text =>
    {
        Assert.True(Record.Exception(() => Read(text)) is null or FormatException);
        Assert.True(Record.Exception(() => new VariableReader(Assert.Fail).FromFlag("x=" + text)) is null or InputException);
        Assert.DoesNotContain(Record.Exception(() => Read(text))?.Message ?? "", char.IsControl);
        Assert.True(!text.Contains(',', StringComparison.Ordinal) || Record.Exception(() => Read(text)) is not null);
    }, cases: 500);

    private static Evaluation Read(string line, int constraints = 0) =>
        Reply.Read(Encoding.UTF8.GetBytes(line), new double[constraints]);
}
