using PeakTrack.Lab.Files;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>A file of numbers in a known number of rows and columns, with any white space between them.</summary>
internal sealed class NumberTable
{
    private readonly string _path;
    private readonly List<int> _lines = [];

    /// <exception cref="InputException">The file is missing or has another shape, or something in it is no number.</exception>
    public NumberTable(string path, int rows, int columns)
    {
        _path = path;
        foreach ((int index, string line) in TextFile.Read(path).Split('\n').Index())
        {
            string[] words = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (words.Length == 0)
            {
                continue;
            }

            _lines.Add(index + 1);
            string entry = $"{Place(index + 1)}: An entry";
            Rows.Add(Array.ConvertAll(words, word => Text.ToNumber(word, entry)));
            if (words.Length != columns || Rows.Count > rows)
            {
                throw Refuse(Rows.Count - 1, Rows.Count > rows
                    ? $"The file must end after {rows} rows, but has more."
                    : $"A row must have {columns} numbers, but has {words.Length}.");
            }
        }

        if (Rows.Count < rows)
        {
            throw new InputException($"{Place(_lines.LastOrDefault() + 1)}: The file must have {rows} rows of {columns} numbers, "
                + $"but ends after {Rows.Count}.");
        }
    }

    public List<double[]> Rows { get; } = [];

    public InputException Refuse(int row, string reason) => new($"{Place(_lines[row])}: {reason}");

    private string Place(int line) => TextFile.Place(_path, line);
}
