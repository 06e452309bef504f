using System.Text.RegularExpressions;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace PeakTrack.Lab.Files;

/// <summary>Turns Tomlyn's syntax tree into values that know their lines, and explains the usual slips of typing.</summary>
internal sealed partial class TomlReader(string text, string file)
{
    private const string CommaAdvice = "Write numbers with a decimal point and no comma, and a list as [1, 2].";

    private readonly string[] _lines = text.Split('\n');

    public TomlTable Read()
    {
        DocumentSyntax document = Parse();
        TomlTable root = new(PlaceOf(0));
        Fill(root, document.KeyValues);
        foreach (TableSyntaxBase section in document.Tables)
        {
            string[] path = PathOf(section.Name!);
            string place = PlaceOf(section.Name!.Span.Start.Line);
            TomlTable table = section is TableArraySyntax
                ? Append(Descend(root, path[..^1], place), path[^1], place)
                : Descend(root, path, place);
            Fill(table, section.Items);
        }

        return root;
    }

    private static string[] PathOf(KeySyntax key) =>
    [
        .. key.DotKeys.Select(part => part.Key).Prepend(key.Key)
            .Select(part => part is BareKeySyntax bare ? bare.Key!.Text! : ((StringValueSyntax)part!).Value!),
    ];

    /// <summary>Follows a dotted key, making the tables that are missing. A list of tables stands for its latest.</summary>
    private static TomlTable Descend(TomlTable table, string[] path, string place) => path.Aggregate(table, (parent, key) =>
        ((parent.Find(key) ?? parent.Add(new TomlValue(key, place, new TomlTable(place)))).AsList() is [.., { IsTable: true } last]
            ? last
            : parent.Add(new TomlValue(key, place, ""))).AsTable());

    private static TomlTable Append(TomlTable parent, string key, string place)
    {
        TomlValue list = parent.Find(key) is { IsList: true } known
            ? known
            : parent.Add(new TomlValue(key, place, new List<TomlValue>()));
        TomlTable table = new(place);
        ((List<TomlValue>)list.Content).Add(new TomlValue(key, place, table));
        return table;
    }

    [GeneratedRegex(@"\d,\d")]
    private static partial Regex CommaInNumber();

    [GeneratedRegex(@"=\s*""[^""]*\\")]
    private static partial Regex BackslashInText();

    [GeneratedRegex(@"[=\[,]\s*(?!true\b|false\b)\p{L}[^=]*$")]
    private static partial Regex BareWord();

    private DocumentSyntax Parse()
    {
        try
        {
            DocumentSyntax document = SyntaxParser.Parse(text, file, validate: true);
            var errors = document.Diagnostics.Where(note => note.Kind == DiagnosticMessageKind.Error);
            return errors.MinBy(note => note.Span.Start.Line) is { } error
                ? throw SyntaxError(error.Span.Start.Line, error.Message)
                : document;
        }
        catch (TomlException failure) when (failure.Message.Contains("maximum depth", StringComparison.Ordinal))
        {
            throw new InputException($"{PlaceOf(DeepestLine())}: Lists or tables are nested too deeply here.", failure);
        }
        catch (TomlException failure)
        {
            throw SyntaxError((failure.Line ?? 1) - 1, failure.Message);
        }
    }

    /// <summary>The line where the most brackets are open. Tomlyn gives no place for that error.</summary>
    private int DeepestLine()
    {
        (int depth, int deepest, int at) = (0, 0, 0);
        for (int i = 0; i < text.Length; i++)
        {
            depth += text[i] is '[' or '{' ? 1 : 0;
            depth -= text[i] is ']' or '}' ? 1 : 0;
            if (depth > deepest)
            {
                (deepest, at) = (depth, i);
            }
        }

        return text.AsSpan(0, at).Count('\n');
    }

    private InputException SyntaxError(int line, string message)
    {
        string typed = _lines[Math.Clamp(line, 0, _lines.Length - 1)].Trim(), code = typed.Split('#')[0];
        string cause = code.AsSpan().ContainsAny("“”„‘’") ? "Write straight quotes (\"), not typographic ones."
            : BackslashInText().IsMatch(code) ? "Write a path with / or in single quotes, since \\ starts an escape in double quotes."
            : CommaInNumber().IsMatch(code) ? CommaAdvice
            : code.Contains('=', StringComparison.Ordinal) && BareWord().IsMatch(code)
                ? "Write text in quotes, and true and false in lower case."
            : $"{Text.Printable(message.Split('\n')[0].Trim().TrimEnd('.'))}.";
        return new InputException($"{PlaceOf(line)}: Cannot read {Text.Quote(typed)}. {cause}");
    }

    private string PlaceOf(int line) => TextFile.Place(file, line + 1);

    private TomlTable Fill(TomlTable table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            string[] path = PathOf(pair.Key!);
            TomlValue value = Convert(path[^1], pair.Value!);
            Descend(table, path[..^1], value.Place).Add(value);
        }

        return table;
    }

    private TomlValue Convert(string key, ValueSyntax value)
    {
        string place = PlaceOf(value.Span.Start.Line);
        return new TomlValue(key, place, value switch
        {
            StringValueSyntax words => words.Value!,
            IntegerValueSyntax whole => whole.Value,
            BooleanValueSyntax on => on.Value,
            FloatValueSyntax number when IsWholeWithExponent(number) => (object)(long)number.Value,
            FloatValueSyntax number => number.Value,
            ArraySyntax list => ConvertList(key, list),
            InlineTableSyntax table => Fill(new TomlTable(place), table.Items.Select(item => item.KeyValue!)),
            _ => throw new InputException($"{place}: {Text.Quote(key)} cannot be a date or a time. Write text in quotes."),
        });

        static bool IsWholeWithExponent(FloatValueSyntax number) =>
            double.IsInteger(number.Value) && Math.Abs(number.Value) < 1e15 && number.Token!.Text!.AsSpan().ContainsAny('e', 'E');
    }

    /// <summary>[0,5, 1,5] is valid TOML for four numbers. Only the uneven spaces show that two were meant.</summary>
    private List<TomlValue> ConvertList(string key, ArraySyntax list)
    {
        ValueSyntax[] items = [.. list.Items.Select(item => item.Value!)];
        int[] gaps = [.. items.Zip(items.Skip(1), (left, right) => right.Span.Start.Offset - left.Span.End.Offset - 1)];
        int tight = Array.IndexOf(gaps, 1);
        bool likeDecimals = items.All(item => item is IntegerValueSyntax) && !gaps.Zip(gaps.Skip(1)).Contains((1, 1));
        return tight >= 0 && likeDecimals && gaps.Any(gap => gap > 1)
            ? throw SyntaxError(items[tight].Span.Start.Line, CommaAdvice)
            : [.. items.Select(item => Convert(key, item))];
    }
}
