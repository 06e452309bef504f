using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using CsvHelper;
using PeakTrack.Cli.Output;

namespace PeakTrack.Cli.Problems;

/// <summary>Finds a table's separator and header by the names that the problem needs, and says which column holds what.</summary>
internal sealed partial class TableHeader
{
    public const int Absent = -1;

    public const string UsualValueColumn = "value";

    private const int RowsSearched = 100, StrictSpellings = 2, ColumnsListed = 40;

    /// <summary>Those of Windows, the Mac and DOS. Only names depend on the code page, so they tell which one it is.</summary>
    private static readonly int[] CodePages =
        [1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874, 932, 936, 949, 950, 10000, 850];

    /// <summary>From strict to loose, so that x and X can be two variables. Export puts ' before a formula.</summary>
    private static readonly Func<string, string>[] Spellings =
        [name => name, name => name.StartsWith('\'') ? name[1..] : name, Fold, name => Fold(Unit().Replace(name, ""))];

    private readonly string[] _cells;
    private readonly ILookup<string, int>[] _bySpelling;
    private readonly HashSet<int> _taken = [];
    private readonly List<string> _missing = [];
    private readonly int _dimension;
    private readonly int[] _columns;
    private string? _doubt;

    private TableHeader(char separator, long line, string[] cells, SearchSpace space, int constraints, string valueColumn)
    {
        (Separator, Line, _cells, _dimension) = (separator, line, cells, space.Dimension);
        _bySpelling = Array.ConvertAll(Spellings, spell => Enumerable.Range(0, cells.Length).ToLookup(i => spell(cells[i])));
        var exported = ColumnNames.OfEvaluations(space, constraints);
        string[] others = [valueColumn, .. Enumerable.Range(0, constraints).Select(ColumnNames.OfConstraint)];
        string[] plain = [.. space.Variables.Select(variable => variable.Name), .. others];
        _columns = [.. plain.Select(_ => Absent)];
        for (int spelling = 0; spelling < Spellings.Length; spelling++)
        {
            Claim([.. exported.Variables, .. others], spelling);
            Claim(plain, spelling);
        }

        for (int i = 0; i < plain.Length; i++)
        {
            if (_columns[i] == Absent && (i >= _dimension || !space.Variables[i].IsFixed))
            {
                _missing.Add(i < _dimension && others.Contains(plain[i]) ? exported.Variables[i] : plain[i]);
            }
        }

        Time = ClaimAnySpelling(exported.Take("time"));
        if (Time != Absent && Unit().Match(cells[Time]) is { Success: true } unit && !Seconds().IsMatch(unit.Value))
        {
            _doubt ??= $"The column {Text.Quote(cells[Time])} must hold seconds or dates. "
                + "Convert it and name it 'time', or rename it.";
        }

        Sigma = ClaimAnySpelling(exported.Take("sigma"));
        Used = [.. _columns.Append(Time).Append(Sigma).Where(column => column != Absent)];
        int surplus = ClaimAnySpelling(ColumnNames.OfConstraint(constraints));
        UnusedConstraint = surplus == Absent ? null : cells[surplus];
    }

    public char Separator { get; }

    public long Line { get; }

    public int Width => _cells.Length;

    /// <summary>The column of each variable. That of a fixed one may be absent.</summary>
    public ReadOnlySpan<int> Variables => _columns.AsSpan(0, _dimension);

    public int Value => _columns[_dimension];

    public ReadOnlySpan<int> Constraints => _columns.AsSpan(_dimension + 1);

    public int Time { get; }

    public int Sigma { get; }

    /// <summary>All the columns that are read.</summary>
    public int[] Used { get; }

    /// <summary>A constraint's column beyond those that the problem has.</summary>
    public string? UnusedConstraint { get; }

    public static TableHeader Find(TableFile file, SearchSpace space, int constraints, string valueColumn)
    {
        TableHeader? nearest = null;
        foreach (char separator in ",;\t")
        {
            foreach (CsvReader row in file.Rows(separator).Take(RowsSearched))
            {
                foreach (string[] cells in Readings(row))
                {
                    TableHeader header = new(separator, row.LineNumber, cells, space, constraints, valueColumn);
                    if (header._missing.Count == 0)
                    {
                        return header._doubt is null ? header : throw file.Error(header.Line, header._doubt);
                    }

                    if (nearest is null || header._missing.Count < nearest._missing.Count)
                    {
                        nearest = header;
                    }
                }
            }
        }

        string needs = $"each variable and {Text.Quote(valueColumn)}";
        throw file.Error(nearest?.Line ?? 1, nearest?.Lack(needs) ?? $"The table is empty. It needs a header with {needs}.");
    }

    public string NameOf(int column) => Text.Quote(_cells[column]);

    private static IEnumerable<string[]> Readings(CsvReader row)
    {
        string[] Decode(Encoding encoding) =>
            [.. Enumerable.Range(0, row.FieldCount).Select(i => encoding.GetString(row.GetSpan(i)))];

        return Utf8.IsValid(row.RawRecord)
            ? [Decode(Encoding.UTF8)]
            : CodePages.Select(page => Decode(CodePagesEncodingProvider.Instance.GetEncoding(page)!));
    }

    /// <summary>NumPy puts '#' before a header.</summary>
    private static string Fold(string name) =>
        Filler().Replace(name, "").Replace("ß", "ss", StringComparison.Ordinal).ToUpperInvariant();

    [GeneratedRegex(@"^[#'\uFEFF]+|[\s_\-\u200B]")]
    private static partial Regex Filler();

    [GeneratedRegex(@"(\([^()]*\)|\[[^\[\]]*\])\s*$")]
    private static partial Regex Unit();

    [GeneratedRegex(@"^.(s|secs?|seconds|utc).\s*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Seconds();

    private void Claim(string[] names, int spelling)
    {
        for (int i = 0; i < names.Length; i++)
        {
            if (_columns[i] == Absent)
            {
                _columns[i] = Claim(names[i], spelling);
            }
        }
    }

    private int ClaimAnySpelling(string name) =>
        Enumerable.Range(0, Spellings.Length).Select(spelling => Claim(name, spelling)).FirstOrDefault(i => i != Absent, Absent);

    private int Claim(string name, int spelling)
    {
        // A unit in the problem's own name is part of it: 'x (mm)' is not 'x (m)'.
        string key = spelling < StrictSpellings ? name : Fold(name);
        int[] free = [.. _bySpelling[spelling][key].Where(i => key != "" && !_taken.Contains(i))];
        if (free.Length == 0)
        {
            return Absent;
        }

        if (free.Length > 1)
        {
            _doubt ??= $"Columns {free[0] + 1} and {free[1] + 1} could both be {Text.Quote(name)}. Rename one of them.";
        }

        _taken.Add(free[0]);
        return free[0];
    }

    private string Lack(string needs)
    {
        string lack = $"has no column {Text.Quote(_missing[0])}.";
        if (_taken.Count == 0)
        {
            return $"The header {Text.Quote(string.Join(Separator, _cells))} {lack} "
                + $"A table names {needs}, with commas, semicolons or tabs between them.";
        }

        string[] named = [.. _cells.Where(cell => cell.Trim() != "").Select(Text.Quote)];
        string columns = string.Join(", ", named.Take(ColumnsListed)) + (named.Length > ColumnsListed ? " and more" : "");
        string advice = _missing.Count == 1 && Value == Absent
            ? "Name the one that holds the value with --value-column."
            : "Add it, or rename the column that holds it.";
        return $"The header {lack} It has {columns}. {advice}";
    }
}
