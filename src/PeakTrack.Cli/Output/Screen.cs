using Spectre.Console;

namespace PeakTrack.Cli.Output;

/// <summary>Drawing for a real terminal. It is kept apart so that a run in a pipe never loads the library for it.</summary>
internal static class Screen
{
    public static void WriteTable(TextWriter writer, string[] header, IEnumerable<string[]> rows) =>
        On(writer).Write(Table(header, rows));

    public static Table Table(string[] header, IEnumerable<string[]> rows)
    {
        Table table = new Table().RoundedBorder().BorderColor(Color.Grey);
        foreach (string title in header)
        {
            table.AddColumn(new TableColumn(Cell(title, new Style(decoration: Decoration.Bold))));
        }

        foreach (string[] row in rows)
        {
            table.AddRow(row.Select(cell => Cell(cell, Style.Plain)));
        }

        return table;
    }

    public static T WithProgress<T>(TextWriter writer, string unit, long total, Func<long> done, Func<T> work, Func<string>? note) =>
        On(writer).Progress()
            .AutoClear(true)
            .Columns(total > 0
                ? [new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn()]
                : [new TaskDescriptionColumn(), new ElapsedTimeColumn()])
            .Start(context =>
            {
                ProgressTask task = context.AddTask(unit, maxValue: total > 0 ? total : double.MaxValue);
                void Refresh(object? state)
                {
                    long count = done();
                    task.Value = count;
                    task.Description =
                        Markup.Escape($"{count}{(total > 0 ? $"/{total}" : "")} {unit}{(note is null ? "" : $", {note()}")}");
                }

                using Timer refresh = new(Refresh, null, 0, 100);
                return work();
            });

    /// <summary>The caller knows that the writer is a screen; the library would judge by standard output alone.</summary>
    public static IAnsiConsole On(TextWriter writer) =>
        AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(writer), Interactive = InteractionSupport.Yes });

    /// <summary>Plain text, never markup: users choose these names.</summary>
    private static Spectre.Console.Text Cell(string text, Style style) => new(Problem.Text.Printable(text), style);
}
