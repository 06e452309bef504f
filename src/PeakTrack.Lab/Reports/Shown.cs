using PeakTrack.Lab.Experiments;

namespace PeakTrack.Lab.Reports;

/// <summary>
/// The algorithms and problems as their runs were made, for the lists of settings. An outdated cell has its own revision and
/// options. Where a label's cells differ in those, it comes once for each, and says where: "mpso (with mpb, gmpb)".
/// </summary>
internal static class Shown
{
    public static IEnumerable<Variant> Algorithms(Design design) => design.Algorithms.SelectMany(algorithm =>
        Split(algorithm, design.Problems, problem => design.OutdatedCellOf(algorithm.Label, problem.Label)?.AlgorithmSide));

    public static IEnumerable<Variant> Problems(Design design) => design.Problems.SelectMany(problem =>
        Split(problem, design.Algorithms, algorithm => design.OutdatedCellOf(algorithm.Label, problem.Label)?.BenchmarkSide));

    private static IEnumerable<Variant> Split(Variant variant, IReadOnlyList<Variant> partners, Func<Variant, Edition?> stored)
    {
        var groups = partners.Select(partner => (partner.Label, Variant: AsStored(variant, stored(partner))))
            .GroupBy(pair => (pair.Variant.Revision, Labels.Of(pair.Variant.Options))).ToArray();
        foreach (var group in groups)
        {
            string where = groups.Length == 1 ? "" : $" (with {string.Join(", ", group.Select(pair => pair.Label))})";
            yield return group.First().Variant with { Label = variant.Label + where };
        }
    }

    private static Variant AsStored(Variant variant, Edition? stored)
    {
        if (stored is null)
        {
            return variant;
        }

        OrderedDictionary<string, string> options = new(stored.Options);
        foreach (string linked in variant.FromProblem.Keys)
        {
            options[linked] = variant.Options[linked];
        }

        // Today's words about a benchmark's version need not hold for another revision.
        Variant then = variant with { Revision = stored.Revision, Options = options };
        return stored.Revision == variant.Revision ? then : then with { Version = null };
    }
}
