using static PeakTrack.Lab.Paper.PaperStudy;

namespace PeakTrack.Lab.Paper;

/// <summary>A table of the paper, with its figures as printed.</summary>
/// <param name="Number">Its number in the paper.</param>
/// <param name="Subject">What it shows.</param>
/// <param name="Experiment">The experiment that repeats it.</param>
/// <param name="Option">The benchmark's option that changes from row to row.</param>
/// <param name="Rows">That option's values.</param>
/// <param name="Figures">For each row, the figures of the algorithms: peaks found, or errors with their deviation.</param>
internal sealed record PaperTable(int Number, string Subject, string Experiment, string Option, double[] Rows, string[] Figures)
{
    public static readonly PaperTable Table2 = new(2, "peaks found, by the number of peaks", Peaks, "peaks", [5, 10, 20, 50, 100],
    [
        "4.93 4.86 4.13 2.09",
        "9.70 8.77 6.34 2.72",
        "15.45 13.93 7.45 3.45",
        "15.98 19.66 9.15 4.57",
        "16.43 22.15 10.34 4.91",
    ]);

    public static readonly PaperTable Table3 = new(3, "peaks found, by the shift", Shift, "shift", [0.5, 1, 2, 5],
    [
        "9.72 9.10 6.72 2.74",
        "9.70 8.77 6.34 2.72",
        "9.61 9.10 6.27 2.72",
        "8.93 7.57 5.91 2.68",
    ]);

    public static readonly PaperTable Table4 = new(4, "error, by the number of peaks", Peaks, "peaks", [5, 10, 20, 50],
    [
        "0.56±0.09 1.50±1.15 0.58±0.08 0.72±0.30 2.11±0.10 1.80±0.08",
        "0.71±0.20 2.28±1.10 2.31±1.47 1.06±0.24 2.09±0.09 1.83±0.06",
        "1.11±0.56 3.46±1.28 4.37±1.33 1.59±0.22 2.71±0.23 2.50±0.12",
        "1.58±0.69 5.27±1.63 5.74±1.25 1.54±0.12 2.83±0.31 2.61±0.15",
    ]);

    public static readonly PaperTable Table5 = new(5, "error, by the shift", Shift, "shift", [0.5, 1, 2, 5],
    [
        "0.62±0.09 1.98±1.19 1.67±0.89 0.91±0.10 1.52±0.09 1.47±0.08",
        "0.71±0.20 2.28±1.10 2.31±1.47 1.06±0.24 2.09±0.09 1.83±0.06",
        "0.99±0.40 2.58±1.15 2.56±1.61 1.17±0.22 2.84±0.63 2.59±0.74",
        "1.03±0.39 4.54±1.89 2.87±1.60 1.58±0.32 4.97±1.03 4.43±1.05",
    ]);

    public static readonly PaperTable Table6 = new(6, "error with a period of 10000", Period, "peaks", [5, 10, 20, 50],
    [
        "0.30±0.07 0.29±0.07 0.25±0.05 0.22±0.07 0.37±0.05 0.35±0.03",
        "0.50±0.06 0.52±0.10 0.64±0.12 0.63±0.06 0.53±0.08 0.50±0.04",
        "1.09±0.24 1.28±0.34 2.87±0.76 1.06±0.19 1.07±0.24 0.96±0.09",
        "1.18±0.26 2.12±0.63 4.36±1.13 1.05±0.14 1.74±0.26 1.61±0.11",
    ]);

    public static readonly PaperTable[] All = [Table2, Table3, Table4, Table5, Table6];

    public bool CountsPeaks => Number <= 3;

    /// <summary>The columns, MPSO first.</summary>
    public string[] Algorithms => CountsPeaks
        ? [Column.Mpso, Column.Spso, Column.Sompso, Column.Ring]
        : [Column.Mpso, Column.Spso, Column.Sompso, Column.Cpso, Column.Mcpso, Column.Mqso];

    /// <summary>The peers of which we have more than a reconstruction.</summary>
    public string[] TestablePeers => [.. Algorithms[1..].Except([Column.Sompso])];

    /// <summary>The columns, and the fitted settings that stand beside them.</summary>
    public string[] Shown =>
        Number == 2 ? [Column.Mpso, Column.FittedMpso, Column.Spso, Column.FittedSpso, .. Algorithms[2..]] : Algorithms;

    /// <summary>A fitted setting has the figure that it was fitted to.</summary>
    public string Printed(string algorithm, double row)
    {
        string column = algorithm switch { Column.FittedMpso => Column.Mpso, Column.FittedSpso => Column.Spso, _ => algorithm };
        return Figures[Array.IndexOf(Rows, row)].Split(' ')[Array.IndexOf(Algorithms, column)];
    }

    public double Mean(string algorithm, double row) => Text.ToNumber(Printed(algorithm, row).Split('±')[0], "A published figure");
}
