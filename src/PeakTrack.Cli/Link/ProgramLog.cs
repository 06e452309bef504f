using System.Text;

namespace PeakTrack.Cli.Link;

/// <summary>One evaluation's output, searched by <c>--read</c>. It may have any length: only its end is held.</summary>
/// <param name="patterns">What is looked for.</param>
/// <param name="whileSearching">Is called now and then during a slow search, and throws to give it up.</param>
internal sealed class ProgramLog(IReadOnlyList<Pattern> patterns, Action<Pattern>? whileSearching = null)
{
    private const int MillisecondsBetweenChecks = 50;

    /// <summary>Stretches overlap by this many characters, so a match of up to that length is never cut.</summary>
    private const int Overlap = 1 << 18;

    /// <summary>Long beside the overlap, so that little is searched twice.</summary>
    private const int Stretch = 4 * Overlap;

    /// <summary>About three lines, which is where a simulator says why it gave up.</summary>
    private const int LongestQuote = 240;

    private readonly Decoder _decoder = Encoding.UTF8.GetDecoder();
    private readonly StringBuilder _text = new();
    private readonly Pattern.Finding?[] _findings = new Pattern.Finding?[patterns.Count];
    private bool _isAfterReturn;

    /// <summary>What is still held, with \n for every line ending.</summary>
    public string End => _text.ToString();

    /// <summary>A sentence that quotes the last lines.</summary>
    public string Ending
    {
        get
        {
            string[] lines = End.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            string text = string.Join(" | ", lines);
            if (text.Length > LongestQuote)
            {
                text = $"...{text[^(char.IsLowSurrogate(text[^LongestQuote]) ? LongestQuote - 1 : LongestQuote)..]}";
            }

            return text.Length == 0
                ? "Its standard output is empty."
                : $"Its output ends with '{Text.Printable(text.Replace('\t', ' '))}'.";
        }
    }

    public void Add(ReadOnlySpan<byte> output)
    {
        char[] characters = new char[Encoding.UTF8.GetMaxCharCount(output.Length)];
        foreach (char character in characters.AsSpan(0, _decoder.GetChars(output, characters, flush: false)))
        {
            // Without its zero bytes, the ASCII of a log in UTF-16 reads like any other.
            if (character is '\0' or '\uFEFF')
            {
                continue;
            }

            if (character != '\n' || !_isAfterReturn)
            {
                _text.Append(character == '\r' ? '\n' : character);
            }

            _isAfterReturn = character == '\r';
        }

        if (_text.Length > Stretch)
        {
            // Cuts fall between lines where there are any, so that no pattern sees half a number.
            string text = End;
            int end = text.LastIndexOf('\n', text.Length - 1, Overlap) is >= 0 and var last ? last + 1 : text.Length;
            Search(text[..end]);
            int start = end - Overlap;
            _text.Remove(0, Math.Max(start - Overlap, text.LastIndexOf('\n', start) + 1));
        }
    }

    /// <summary>The value, the constraints and the conditions, once the output is complete.</summary>
    /// <param name="program">The program's name, for messages.</param>
    /// <param name="constraints">Receives the constraints' values.</param>
    /// <param name="conditions">Null if the run has none.</param>
    /// <exception cref="IOException">A pattern gives no number, which fails this evaluation.</exception>
    public Evaluation Read(string program, double[] constraints, ConditionWords? conditions = null)
    {
        Search(End);
        double value = Number(0, program);
        if (!double.IsFinite(value))
        {
            return value;
        }

        for (int i = 0; i < constraints.Length; i++)
        {
            constraints[i] = Number(i + 1, program);
        }

        string?[] words = [.. _findings.Skip(1 + constraints.Length).Select(found => found is null ? null : found.Word + found.LeftOut)];
        double[] context = conditions is null
            ? []
            : conditions.ReadAnswer(words) ?? throw NoMatch(Array.IndexOf(_findings, null), program);
        return new Evaluation(value) { Constraints = constraints, Context = context };
    }

    private void Search(string text)
    {
        for (int i = 0; i < _findings.Length; i++)
        {
            _findings[i] = FindLast(patterns[i], text) ?? _findings[i];
        }
    }

    /// <summary>A search cannot be interrupted, so it has a thread that can be left behind.</summary>
    private Pattern.Finding? FindLast(Pattern pattern, string text)
    {
        using CancellationTokenSource over = new();
        CancellationToken abandoned = over.Token;
        Task<Pattern.Finding?> search = Task.Factory.StartNew(
            () => pattern.FindLast(text, abandoned), abandoned, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            while (Task.WaitAny([search], MillisecondsBetweenChecks) < 0)
            {
                whileSearching?.Invoke(pattern);
            }

            if (search.IsFaulted)
            {
                whileSearching?.Invoke(pattern);
            }

            return search.GetAwaiter().GetResult();
        }
        finally
        {
            over.Cancel();
        }
    }

    private IOException NoMatch(int index, string program) =>
        new($"{program} printed nothing that matches {patterns[index].Name}. {Ending}");

    private double Number(int index, string program)
    {
        if (_findings[index] is not { } finding)
        {
            throw NoMatch(index, program);
        }

        return finding.Flaw(out double number) is { } flaw
            ? throw new IOException($"In the output of {program}, {patterns[index].Name} {flaw}. {Ending}")
            : number;
    }
}
