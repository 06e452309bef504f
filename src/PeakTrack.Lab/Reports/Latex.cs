namespace PeakTrack.Lab.Reports;

/// <summary>Writes tables for <c>\input</c> in a paper. A table that is too wide shrinks to fit.</summary>
internal static class Latex
{
    public static string Of(IEnumerable<Table> tables) =>
        string.Join('\n', tables.Select(Of).Prepend("% Needs \\usepackage{booktabs,graphicx}.\n"));

    private static string Of(Table table) => string.Join('\n', (string[])
    [
        @"\begin{table*}",
        @"\centering\small",
        $@"\caption{{{Escape(table.Caption)}}}",
        @"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
        $@"\begin{{tabular}}{{l{new string('r', table.Rows[0].Count - 1)}}}",
        @"\toprule",
        Row(table.Rows[0]),
        @"\midrule",
        .. table.Rows.Skip(1).Select(Row),
        @"\bottomrule",
        @"\end{tabular}}",
        @"\end{table*}",
        "",
    ]);

    private static string Row(IEnumerable<TableCell> cells) =>
        string.Join(" & ", cells.Select(cell => cell.IsBold ? $@"\textbf{{{Escape(cell.Text)}}}" : Escape(cell.Text))) + @" \\";

    private static string Escape(string text) => string.Concat(Text.Printable(text).Select(c => c switch
    {
        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{c}",
        '\\' => @"\textbackslash{}",
        '~' => @"\textasciitilde{}",
        '^' => @"\textasciicircum{}",
        '<' => @"\textless{}",
        '>' => @"\textgreater{}",
        '|' => @"\textbar{}",
        '"' => @"\texttt{\char34}",
        '`' => @"\textasciigrave{}",

        // At the start of a row, these would be read as arguments of the line break before it.
        '[' or ']' or '*' => $"{{{c}}}",
        '±' => @"$\pm$",
        '−' => "$-$",
        '≈' => @"$\approx$",
        _ => c.ToString(),
    }));
}
