namespace PeakTrack.Lab.Reports;

/// <summary>Builds a Markdown page, in GitHub's dialect, from plain text.</summary>
internal sealed class Markdown
{
    private readonly List<string> _blocks = [];

    public Markdown Heading(int level, string text) => Add($"{new string('#', level)} {Escape(text)}");

    public Markdown Paragraph(string text) => Add(Escape(text));

    public Markdown Image(string description, string path) => Add($"![{Escape(description)}]({path})");

    public Markdown Table(Table table)
    {
        static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";
        List<string> lines =
            [.. table.Rows.Select(row => Row(row.Select(cell => cell.IsBold ? $"**{Escape(cell.Text)}**" : Escape(cell.Text))))];
        lines.Insert(1, Row(table.Rows[0].Select(_ => "---")));
        return Paragraph(table.Caption).Add(string.Join('\n', lines));
    }

    public override string ToString() => string.Join("\n\n", _blocks) + "\n";

    private static string Escape(string text) =>
        string.Concat(Text.Printable(text)
            .Select(c => @"\`*_[]<>|&~$#".Contains(c, StringComparison.Ordinal) ? $"\\{c}" : c.ToString()));

    private Markdown Add(string block)
    {
        _blocks.Add(block);
        return this;
    }
}
