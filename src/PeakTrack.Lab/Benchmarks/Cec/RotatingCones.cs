using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>F1 to F4 of CEC 2022: four global cones of one height, and in F1 four lower ones as well.</summary>
internal sealed class RotatingCones : Landscape
{
    private const int GlobalPeaks = 4;
    private const double GlobalHeight = 75, HeightSeverity = 7, WidthSeverity = 1;
    private static readonly Interval LocalHeights = new(30, 70), Widths = new(1, 12);

    private readonly ChangeRules _rules;
    private readonly RotatingMatrix _centres;
    private readonly double[] _heights, _widths;
    private readonly PeakField _field;

    public RotatingCones(SearchSpace space, int period, int environments, int function, ChangeRules rules)
        : base(space, period, environments)
    {
        double[][] Diagonal(params double[] places) => Matrices.Create(GlobalPeaks, space.Dimension, (i, _) => places[i]);
        (double[][] centres, _widths) = function switch
        {
            1 => (ScatteredCentres(space.Dimension), new[] { 7.9560, 2.0729, 4.0635, 7.0157, 11.5326, 11.6138, 2.7337, 11.6765 }),
            2 => (Diagonal(-3, -2, 2, 3), [12, 12, 12, 12]),
            3 => (Diagonal(-2.5, -1.5, 0.5, 4.5), [5, 5, 5, 5]),
            _ => (Diagonal(-3, -1, 1, 3), [5, 5, 5, 5]),
        };
        _heights = [.. Enumerable.Repeat(GlobalHeight, GlobalPeaks),
            .. function == 1 ? [62.5889, 66.2317, 68.0795, 66.5350] : Array.Empty<double>()];
        (_rules, _centres) = (rules, new RotatingMatrix(Spacing.Repair(centres, rules.Random), rules));
        _field = new PeakField(PeakShape.Cone, space.Dimension);
        Load();
    }

    public override double OptimumValue => GlobalHeight;

    public override double Evaluate(ReadOnlySpan<double> point) => _field.Evaluate(point);

    public override void Change()
    {
        _rules.Time++;
        foreach (ref double height in _heights.AsSpan(GlobalPeaks))
        {
            height = _rules.Next(height, LocalHeights, HeightSeverity);
        }

        foreach (ref double width in _widths.AsSpan())
        {
            width = _rules.Next(width, Widths, WidthSeverity);
        }

        _centres.Turn();
        Spacing.Repair(_centres.Rows, _rules.Random);
        Load();
    }

    public override IReadOnlyList<Peak> GetPeaks() => _field.GetPeaks(this);

    /// <summary>
    /// The official centres of F1 are draws of MATLAB's default generator, in a table of 100 rows filled by columns.
    /// </summary>
    private static double[][] ScatteredCentres(int dimension)
    {
        double[] draws = MersenneTwister.FirstDoubles(100 * dimension);
        return Matrices.Create(8, dimension, (i, j) => (10 * draws[7 + (100 * j) + i]) - 5);
    }

    private void Load() =>
        _field.Load([.. _centres.Rows.Select((centre, i) => new MovingPeak(i + 1, centre, [], _heights[i], _widths[i]))]);
}
