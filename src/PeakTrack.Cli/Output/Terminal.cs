using System.Text.Json;

namespace PeakTrack.Cli.Output;

/// <summary>A command's streams. Results go to <see cref="Out"/>; progress and warnings go to <see cref="Error"/>.</summary>
internal sealed record Terminal(TextReader In, TextWriter Out, TextWriter Error, CancellationToken Interrupt)
{
    public bool OutIsScreen { get; init; }

    public bool ErrorIsScreen { get; init; }

    /// <summary>Starts to watch <see cref="Out"/>, and gives a token that is cancelled when nobody reads it any more.</summary>
    public Func<CancellationToken> WatchReader { get; init; } = () => CancellationToken.None;

    /// <summary>Pipes and files are UTF-8 under any locale, and the input may begin with a byte-order mark.</summary>
    public static Terminal OfProcess(CancellationToken interrupt) => new(
        new StreamReader(Console.OpenStandardInput()),
        Console.IsOutputRedirected ? Utf8(Console.OpenStandardOutput()) : Console.Out,
        Console.IsErrorRedirected ? Utf8(Console.OpenStandardError()) : Console.Error,
        interrupt)
    {
        OutIsScreen = !Console.IsOutputRedirected,
        ErrorIsScreen = !Console.IsErrorRedirected,
        WatchReader = OutputPipe.Watch,
    };

    /// <summary>A number with that many significant digits, for people to read.</summary>
    public static string Round(double value, int digits) => Text.Of(Text.Round(value, digits));

    /// <summary>For a command that works only for the reader of its output, and must not outlive it.</summary>
    public CancellationTokenSource InterruptOrLostReader() =>
        CancellationTokenSource.CreateLinkedTokenSource(Interrupt, WatchReader());

    /// <summary>A terminal that has hung up takes no more text, and the run must still end in order.</summary>
    public static void UnlessHungUp(Action write)
    {
        try
        {
            write();
        }
        catch (IOException)
        {
            // Nobody is left to tell.
        }
    }

    public void Warn(string message) => UnlessHungUp(() => Error.WriteLine($"peaktrack: {Text.Printable(message)}"));

    public void Fail(string message) => Warn($"error: {message}");

    public void WriteJson(Action<Utf8JsonWriter> writeMembers) => Out.WriteLine(Json.Line(writeMembers));

    /// <summary>A ruled table on a screen, and tab-separated lines in a pipe.</summary>
    public void WriteTable(string[] header, IEnumerable<string[]> rows)
    {
        if (OutIsScreen)
        {
            Screen.WriteTable(Out, header, rows);
            return;
        }

        foreach (string[] row in rows.Prepend(header))
        {
            Out.WriteLine(string.Join('\t', row.Select(Text.Printable)));
        }
    }

    /// <summary>Does the work, with a progress bar if there is a screen for it.</summary>
    /// <param name="unit">What is counted.</param>
    /// <param name="total">The count at the end, or 0 if that is open.</param>
    /// <param name="done">Gives the count so far; it is called from another thread.</param>
    /// <param name="work">The work.</param>
    /// <param name="note">Gives more to show beside the count; it is called from another thread.</param>
    public T WithProgress<T>(string unit, long total, Func<long> done, Func<T> work, Func<string>? note = null) =>
        ErrorIsScreen ? Screen.WithProgress(Error, unit, total, done, work, note) : work();

    private static TextWriter Utf8(Stream stream) =>
        TextWriter.Synchronized(new StreamWriter(stream, bufferSize: 1 << 14) { AutoFlush = true });
}
