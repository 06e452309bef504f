using System.Globalization;

namespace PeakTrack.Lab.Experiments;

/// <summary>A cell of the grid, at one value of a swept option.</summary>
internal sealed record SweepPoint(double Value, string Algorithm, string Problem);

/// <summary>Cells that differ in the swept option alone, by rising value.</summary>
internal sealed record SweepLine(string Label, IReadOnlyList<SweepPoint> Points);

/// <summary>The cells along an option that has three or more numbers in one section: what one figure shows.</summary>
/// <param name="Option">The option.</param>
/// <param name="Context">What stays fixed.</param>
/// <param name="Lines">One for each algorithm, or for each setting of the swept algorithm's other lists.</param>
internal sealed record Sweep(string Option, string Context, IReadOnlyList<SweepLine> Lines)
{
    private const int FewestValues = 3;

    public static IEnumerable<Sweep> Of(Design design)
    {
        IEnumerable<Sweep> overProblems =
            from series in SeriesOf(design.Problems)
            select new Sweep(series.Option, series.Label, [.. design.Algorithms.Select(algorithm =>
                new SweepLine(algorithm.Label,
                    [.. series.Steps.Select(step => new SweepPoint(step.Value, algorithm.Label, step.Label))]))]);
        IEnumerable<Sweep> overAlgorithms =
            from series in SeriesOf(design.Algorithms)
            group series by (series.Section, series.Option) into family
            from problem in design.Problems
            select new Sweep(family.Key.Option, problem.Label, [.. family.Select(series =>
                new SweepLine(series.Label,
                    [.. series.Steps.Select(step => new SweepPoint(step.Value, step.Label, problem.Label))]))]);
        return overProblems.Concat(overAlgorithms);
    }

    /// <summary>Variants of one section whose labels are the same but for the option.</summary>
    private static IEnumerable<Series> SeriesOf(IReadOnlyList<Variant> variants) =>
        from variant in variants
        from option in variant.Swept
        let text = variant.Options.GetValueOrDefault(option)
        where double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
        let rest = variant.Label.Replace($" {option}={text}", "", StringComparison.Ordinal)
        group (Value: double.Parse(text, CultureInfo.InvariantCulture), variant.Label) by (variant.Section, option, rest) into steps
        where steps.Count() >= FewestValues
        select new Series(steps.Key.Section, steps.Key.option, steps.Key.rest, [.. steps.OrderBy(step => step.Value)]);

    private sealed record Series(int Section, string Option, string Label, (double Value, string Label)[] Steps);
}
