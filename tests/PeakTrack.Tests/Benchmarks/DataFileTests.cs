using System.Text;
using PeakTrack.Lab;
using PeakTrack.Lab.Benchmarks;
using PeakTrack.Lab.Files;

namespace PeakTrack.Tests;

public sealed class DataFileTests : IDisposable
{
    private const string Matrices = "CF3_M_D2.dat", Rotation = "0.6 0.8\n-0.8 0.6\n";
    private static readonly string TenRotations = string.Concat(Enumerable.Repeat(Rotation, 10));
    private static readonly string Centres =
        string.Concat(Enumerable.Range(-5, 10).Select(i => string.Join(' ', Enumerable.Repeat(Text.Of(i), 100)) + "\n"));

    private readonly TempFolder _folder = new();

    public DataFileTests()
    {
        _folder.Write("optima.dat", Centres);
        _folder.Write(Matrices, TenRotations);
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-16BE", false, "\r\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("utf-32BE", true, "\n")]
    public void Files_read_the_same_however_they_were_saved(string name, bool marked, string newline)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        string saved = "\n" + TenRotations.Replace(" ", "\t ").Replace("\n", "\t\n \n");
        File.WriteAllBytes(_folder.PathOf(Matrices),
            [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(saved.Replace("\n", newline))]);

        Assert.Equal(saved, TextFile.Read(_folder.PathOf(Matrices)));
        Assert.All(CompositionData.Read(_folder.Root, new(3, 2)).Rotations, rotation =>
            Assert.Equal([[0.6, 0.8], [-0.8, 0.6]], rotation));
    }

    [Theory]
    [InlineData("", ":1: The file must have 20 rows of 2 numbers, but ends after 0")]
    [InlineData(Rotation, ":3: The file must have 20 rows of 2 numbers, but ends after 2")]
    [InlineData("\n0.6\n*", ":2: A row must have 2 numbers, but has 1")]
    [InlineData("1 0\r\n0 x\r\n", ":2: An entry must be a finite number, but is 'x'")]
    [InlineData("0,6 0,8", ":1: An entry must be a finite number, but is '0,6' (write a decimal point")]
    [InlineData("NaN 1", ":1: An entry must be a finite number, but is 'NaN'")]
    [InlineData("*" + Rotation + Rotation, ":21: The file must end after 20 rows")]
    [InlineData("*0 0\n1 0", ":19: A row of a rotation must have length 1, but has 0")]
    [InlineData("*1 0\n1 0", ":20: The rows of a rotation must be orthogonal")]
    [InlineData("1 0\n0\0 1 and then some more", ":2: This is not UTF-8 text")]
    public void A_malformed_file_is_named_with_its_line(string text, string part)
    {
        _folder.Write(Matrices, text.Replace("*", TenRotations[Rotation.Length..]));
        Bench().AssertRefused(_folder.PathOf(Matrices) + part);
    }

    [Fact]
    public void A_centre_outside_the_box_is_refused()
    {
        _folder.Write("optima.dat", Centres.Replace("\n-3 ", "\n-30 "));
        Bench().AssertRefused("optima.dat:3: ", "-30");
    }

    [Fact]
    public void Bytes_that_are_no_text_are_named_with_their_line()
    {
        File.WriteAllBytes(_folder.PathOf(Matrices), [.. "1 0\r\n\r\n"u8, 0xE9, .. " 1"u8]);
        Bench().AssertRefused(Matrices, ":3: This is not UTF-8 text");
    }

    [Fact]
    public void A_missing_file_a_folder_and_an_oversized_file_are_named()
    {
        File.WriteAllBytes(_folder.PathOf(Matrices), new byte[TextFile.MaxBytes + 1]);
        Bench().AssertRefused(Matrices, "larger than 16 MB");
        File.Delete(_folder.PathOf(Matrices));
        Bench().AssertRefused("There is no file", Matrices);
        Directory.CreateDirectory(_folder.PathOf(Matrices));
        Bench().AssertRefused(Matrices, "is a folder");
    }

    [Fact]
    public void Other_numbers_than_the_official_ones_are_used_and_marked()
    {
        Cec2013 benchmark = new() { Problem = 13, Data = _folder.Root };

        Assert.Contains("not the official ones", benchmark.WhyNotComparable);
        Assert.Equal([-4, -4], benchmark.CreateLandscape(new(1)).GetPeaks()[1].Point);
    }

    private Outcome Bench() => Tool.Run("bench cec2013 --problem 13 --data", _folder.Root);
}
