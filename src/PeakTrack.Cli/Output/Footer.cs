using System.Text;

namespace PeakTrack.Cli.Output;

/// <summary>
/// Keeps lines at the foot of a terminal while all else scrolls above them. The user's program writes to the same screen
/// without telling us, so a display that moved the cursor back over its own lines would overwrite that program's.
/// </summary>
internal sealed class Footer : IDisposable
{
    private const int FewestRows = 8, MostLines = 11;
    private const string Csi = "\e[", Save = "\e7", Restore = "\e8";
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    private readonly Stream _screen = Console.OpenStandardError();
    private readonly Func<int, int, IReadOnlyList<string>> _lines;
    private readonly Lock _gate = new();
    private readonly Timer _timer;
    private (int Columns, int Rows)? _size;
    private bool _isClosed;

    /// <param name="lines">Gives the lines for a width and a height; it is called from another thread.</param>
    public Footer(Func<int, int, IReadOnlyList<string>> lines)
    {
        _lines = lines;
        _timer = new Timer(_ => Refresh(), null, Interval, Interval);
    }

    /// <summary>The size of the screen is known only through standard input or output.</summary>
    public static bool Suits(Terminal terminal) =>
        terminal.ErrorIsScreen && !(Console.IsInputRedirected && Console.IsOutputRedirected)
        && Screen.On(terminal.Error).Profile.Capabilities.Ansi && Console.WindowHeight >= FewestRows;

    /// <summary>Gives the screen back. It may be called twice, and from any thread.</summary>
    public void Dispose()
    {
        _timer.Dispose();
        lock (_gate)
        {
            if (!_isClosed)
            {
                Write(Release());
                _screen.Dispose();
            }

            _isClosed = true;
        }
    }

    private string Release() => _size is null ? "" : $"{Save}{Csi}r{Restore}{Csi}J";

    /// <summary>In one piece: Console.Error would split it, and a line of the program could land in the footer.</summary>
    private void Write(string codes) => Terminal.UnlessHungUp(() => _screen.Write(Console.OutputEncoding.GetBytes(codes)));

    private void Refresh()
    {
        (int columns, int rows) = (Console.WindowWidth, Console.WindowHeight);
        int height = Math.Min(MostLines, rows / 2);
        IReadOnlyList<string> lines = _lines(columns, height);
        lock (_gate)
        {
            if (_isClosed || height == 0)
            {
                return;
            }

            StringBuilder codes = new();
            if (_size != (columns, rows))
            {
                // Scroll until there is room, without leaving the column, and confine scrolling to the rows above it.
                codes.Append(Release()).AppendJoin("", Enumerable.Repeat("\eD", height))
                    .Append($"{Csi}{Text.Of(height)}A{Save}{Csi}1;{Text.Of(rows - height)}r{Restore}");
                _size = (columns, rows);
            }

            // Wrapping is off, so that no line spills over.
            codes.Append($"{Save}{Csi}?7l{Csi}0m");
            for (int i = 0; i < height; i++)
            {
                codes.Append($"{Csi}{Text.Of(rows - height + 1 + i)};1H{Csi}2K").Append(lines.ElementAtOrDefault(i));
            }

            Write(codes.Append($"{Csi}?7h{Restore}").ToString());
        }
    }
}
