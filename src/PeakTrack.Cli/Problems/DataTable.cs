using CsvHelper;
using PeakTrack.Cli.Output;

namespace PeakTrack.Cli.Problems;

/// <summary>Reads the observations of <c>--data</c> (docs/protocol.md).</summary>
internal sealed class DataTable
{
    public const int MaxRows = 2_000_000;

    /// <summary>The years 2010 to 2050, as a spreadsheet counts days.</summary>
    private const double FirstSheetDay = 40_179, LastSheetDay = 54_789;

    private readonly TableFile _file;

    /// <summary>The variables, and the same with the conditions behind them.</summary>
    private readonly SearchSpace _space, _inputs;
    private readonly TableHeader _header;
    private readonly TableNumbers _numbers;
    private readonly TableTimes _times = new();
    private readonly CancellationToken _interrupt;
    private readonly List<(int Column, Variable Variable, int Index)> _choices = [];
    private bool? _hasDates;

    private DataTable(TableFile file, SearchSpace space, TrackerOptions options, string valueColumn, CancellationToken interrupt)
    {
        (_file, _space, _interrupt) = (file, space, interrupt);
        _inputs = new SearchSpace([.. space.Variables, .. options.Context]);
        _header = TableHeader.Find(file, _inputs, options.Constraints, valueColumn);
        _numbers = new TableNumbers(_header, _inputs);
        foreach ((int index, Variable variable) in _inputs.Variables.Index())
        {
            if (variable.Kind == VariableKind.Choice && _header.Variables[index] != TableHeader.Absent)
            {
                _choices.Add((_header.Variables[index], variable, index));
            }
        }
    }

    /// <summary>All rows, also those outside the bounds, which are counted in a warning.</summary>
    public static List<Observation> Read(
        string path, SearchSpace space, TrackerOptions options, Terminal terminal, string? valueColumn = null)
    {
        using var file = TableFile.Open(path);
        if (EarlierResult.IsJournal(path))
        {
            throw new InputException($"{Text.QuotePath(path)} is a journal. 'peaktrack export' makes a table of it.");
        }

        return new DataTable(file, space, options, valueColumn ?? TableHeader.UsualValueColumn, terminal.Interrupt)
            .Read(terminal.Warn);
    }

    private List<Observation> Read(Action<string> warn)
    {
        // Counting is much quicker than reading, so a table past the limit is refused at once.
        if (Rows().Skip(MaxRows).Select(row => row.LineNumber).FirstOrDefault() is > 0 and var line)
        {
            throw _file.Error(line, $"The table has more than {MaxRows} rows. Keep the latest or the best.");
        }

        LearnSpelling();
        List<Observation> observations = [];
        (int outside, long firstOutside, int strangers, string? firstStranger) = (0, 0, 0, null);
        foreach (CsvReader row in Rows())
        {
            Observation observation = ToObservation(row);
            if (Stranger(row, observation) is { } stranger)
            {
                (strangers, firstStranger) = (strangers + 1, firstStranger ?? stranger);
                continue;
            }

            observations.Add(observation);
            if (!_space.Contains(observations[^1].Point, "A row") && outside++ == 0)
            {
                firstOutside = row.LineNumber;
            }
        }

        foreach (string doubt in Doubts(observations))
        {
            warn($"{_file.Place(_header.Line)}: {doubt}");
        }

        if (strangers > 0)
        {
            warn($"{Plural.Of(strangers, "row has", "rows have")} another name than the choices, and cannot be used. "
                + $"The first is at {firstStranger}");
        }

        if (outside > 0)
        {
            string orBetween = _space.Variables.Any(variable => variable.Step > 0) ? " or between two steps" : "";
            orBetween += _space.Variables.Any(variable => variable.Levels.Count > 0) ? " or between two levels" : "";
            orBetween += _space.Region is null ? "" : " or against a rule";
            warn($"{outside} of {Plural.Of(observations.Count, "row")} {(outside == 1 ? "is" : "are")} outside the bounds"
                + $"{orBetween}, and not used. The first is at {_file.Place(firstOutside)}.");
        }

        return observations;
    }

    /// <summary>The name in a cell. An apostrophe before it only tells a spreadsheet that it is text.</summary>
    private static double? FindChoice(Variable variable, ReadOnlySpan<byte> cell)
    {
        string name = TableNumbers.Decode(cell).Trim();
        return variable.FindChoice(name) ?? (name is ['\'', .. var rest] ? variable.FindChoice(rest) : null);
    }

    /// <summary>Where a row has a name that is none of the choices, and which; or null.</summary>
    private string? Stranger(CsvReader row, Observation observation)
    {
        foreach ((int column, Variable variable, int index) in _choices)
        {
            if ((index < _space.Dimension ? observation.Point[index] : observation.Context.Span[index - _space.Dimension]) < 0)
            {
                return $"{_file.Place(row.LineNumber)}: {variable.UnknownChoice(TableNumbers.Tidy(row.GetSpan(column))).Message}";
            }
        }

        return null;
    }

    private IEnumerable<string> Doubts(List<Observation> observations)
    {
        if (observations.Count == 0)
        {
            yield return "The table has no rows below its header.";
        }

        if (_header.UnusedConstraint is { } unused)
        {
            yield return $"The column {Text.Quote(unused)} is not used, since the problem has "
                + $"{Plural.Of(_header.Constraints.Length, "constraint")}. See --constraints.";
        }

        if (_hasDates == false && observations.TrueForAll(row => row.Time is null or (>= FirstSheetDay and <= LastSheetDay)))
        {
            yield return "The times are read as seconds. If they are a spreadsheet's days, format them as dates and save again.";
        }
    }

    /// <summary>The rows without units and comments, and without the header again, as where two tables were joined.</summary>
    private IEnumerable<CsvReader> Rows()
    {
        byte[] heading = [];
        foreach (CsvReader row in _file.Rows(_header.Separator, _header.Line))
        {
            _interrupt.ThrowIfCancellationRequested();
            if (row.LineNumber == _header.Line)
            {
                heading = row.RawRecord.ToArray();
            }
            else if (!row.RawRecord.SequenceEqual(heading) && !IsComment(row) && !IsUnits(row))
            {
                yield return row;
            }
        }
    }

    /// <summary>A row of data can start with # too: with a label, a name or a spreadsheet's error.</summary>
    private bool IsComment(CsvReader row)
    {
        if (!row.RawRecord.StartsWith("#"u8))
        {
            return false;
        }

        if (row.FieldCount < _header.Width || TableFile.Width(row) == 1)
        {
            return true;
        }

        // Where a number belongs, only a word such as #N/A can be a cell. One that is not known is refused, and not dropped.
        bool needsNumber = _header.Used.Contains(0) && !_choices.Exists(choice => choice.Column == 0);
        string first = TableNumbers.Tidy(row.GetSpan(0));
        bool isWord = first is [_, var initial, ..] && (char.IsUpper(initial) || initial == '#') && !first.Contains(' ');
        return (needsNumber && !isWord) || !HasData(row);
    }

    /// <summary>Loggers put a row of units right below the header.</summary>
    private bool IsUnits(CsvReader row) => row.LineNumber == _header.Line + 1 && !HasData(row);

    /// <summary>Whether any cell that is read holds a choice's name, or starts as a number does.</summary>
    private bool HasData(CsvReader row) =>
        _choices.Exists(choice => FindChoice(choice.Variable, row.GetSpan(choice.Column)) is not null)
        || _header.Used.Select(column => TableNumbers.Tidy(row.GetSpan(column)).TrimStart('-', '+', '.', ','))
            .Any(cell => cell != "" && char.IsDigit(cell[0]));

    private void LearnSpelling()
    {
        int[] numeric = [.. _header.Used.Except(_choices.Select(choice => choice.Column))];
        foreach (CsvReader row in Rows())
        {
            foreach (int column in numeric)
            {
                _numbers.Learn(column, row.GetSpan(column));
            }

            if (_header.Time != TableHeader.Absent)
            {
                _times.Learn(row.GetSpan(_header.Time));
            }
        }
    }

    private Observation ToObservation(CsvReader row)
    {
        if (TableFile.Width(row) > _header.Width || row.FieldCount <= _header.Value)
        {
            string advice = row.FieldCount > _header.Width && _header.Separator == ','
                ? "With decimal commas, put semicolons between the cells."
                : "Give each column one cell, which may be empty.";
            throw _file.Error(row.LineNumber, $"The row {Text.Quote(TableNumbers.Tidy(row.RawRecord))} has "
                + $"{Plural.Of(row.FieldCount, "cell")}, but the header has {_header.Width}. {advice}");
        }

        double[] point = new double[_space.Dimension];
        for (int i = 0; i < point.Length; i++)
        {
            point[i] = Coordinate(row, _header.Variables[i], _space.Variables[i]);
        }

        double[] constraints = _header.Constraints.IsEmpty ? [] : new double[_header.Constraints.Length];
        for (int i = 0; i < constraints.Length; i++)
        {
            constraints[i] = Number(row, _header.Constraints[i]);
        }

        double[] context = _inputs.Dimension == point.Length ? [] : new double[_inputs.Dimension - point.Length];
        for (int i = point.Length; i < _inputs.Dimension; i++)
        {
            context[i - point.Length] = Condition(row, _header.Variables[i], _inputs.Variables[i]);
        }

        double value = Number(row, _header.Value);
        return new Observation(point, value)
        {
            Sigma = Sigma(row, _header.Sigma, value),
            Constraints = constraints,
            Context = context,
            Time = Time(row, _header.Time),
        };
    }

    private double Sigma(CsvReader row, int column, double value)
    {
        if (column == TableHeader.Absent)
        {
            return 0;
        }

        return TryNumber(row, column) is { } sigma && !Evaluation.IsBadSigma(sigma, value) ? sigma : throw Wrong(row, column,
            "but a value's standard error is a finite number of at least 0. Rename a column that holds something else.");
    }

    /// <summary>Unlike a variable, a condition may be missing.</summary>
    private double Condition(CsvReader row, int column, Variable condition)
    {
        if (condition.Kind != VariableKind.Choice)
        {
            return Number(row, column);
        }

        return FindChoice(condition, row.GetSpan(column))
            ?? (TryNumber(row, column) is double.NaN ? double.NaN : OtherName(row, column, condition));
    }

    private double Coordinate(CsvReader row, int column, Variable variable)
    {
        if (column == TableHeader.Absent)
        {
            return variable.Low;
        }

        if (variable.Kind == VariableKind.Choice)
        {
            return FindChoice(variable, row.GetSpan(column)) ?? OtherName(row, column, variable);
        }

        double number = Number(row, column);
        if (!double.IsFinite(number))
        {
            throw Wrong(row, column, "but a variable needs a finite number. Fill it in, or remove the row.");
        }

        if (variable.Kind == VariableKind.Whole && !double.IsInteger(number))
        {
            throw Wrong(row, column, "but the variable takes whole numbers.");
        }

        return number;
    }

    /// <summary>Another name may have been a choice once. One that is only spelt otherwise is a mistake.</summary>
    private double OtherName(CsvReader row, int column, Variable variable)
    {
        string name = TableNumbers.Tidy(row.GetSpan(column));
        if (name == "")
        {
            throw Wrong(row, column, "but a choice needs a name. Fill it in, or remove the row.");
        }

        return variable.Choices.FirstOrDefault(choice => Names.Match(choice, name)) is { } meant
            ? throw Wrong(row, column, $"but the choice is spelt {Text.Quote(meant)}.")
            : -1;
    }

    private double Number(CsvReader row, int column) => TryNumber(row, column) ?? throw Wrong(
        row, column, "which is not a number. Write it without a unit; leave the value of a failed evaluation empty.");

    private double? TryNumber(CsvReader row, int column)
    {
        try
        {
            return _numbers.TryRead(column, row.GetSpan(column), out double number) ? number : null;
        }
        catch (FormatException doubt)
        {
            throw Wrong(row, column, doubt.Message);
        }
    }

    private double? Time(CsvReader row, int column)
    {
        double? seconds = column == TableHeader.Absent ? double.NaN : TryNumber(row, column);
        if (seconds is double.NaN)
        {
            return null;
        }

        bool isDate = seconds is null;
        try
        {
            seconds ??= _times.Read(row.GetSpan(column));
        }
        catch (FormatException doubt)
        {
            throw Wrong(row, column, doubt.Message);
        }

        _hasDates ??= isDate;
        if (_hasDates != isDate)
        {
            throw Wrong(row, column, $"but the rows above have {(isDate ? "seconds" : "dates")}. Write all times in one way.");
        }

        return double.IsFinite(seconds.Value) ? seconds : throw Wrong(row, column, "but a time must be finite.");
    }

    private InputException Wrong(CsvReader row, int column, string cause) => _file.Error(
        row.LineNumber, $"The column {_header.NameOf(column)} has {Text.Quote(TableNumbers.Tidy(row.GetSpan(column)))}, {cause}");
}
