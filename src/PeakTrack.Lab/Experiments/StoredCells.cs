namespace PeakTrack.Lab.Experiments;

/// <summary>
/// Finds the cells that an earlier release stored for an experiment. Their keys differ from today's once an option is added,
/// a default changes or a revision is raised.
/// </summary>
/// <param name="store">The runs.</param>
/// <param name="begun">The keys of the folder's present experiment, whose first runs may still be under way.</param>
internal sealed class StoredCells(RunStore store, IEnumerable<string> begun)
{
    private readonly Dictionary<string, int> _runCounts = store.ListIds().CountBy(id => id.Split('/')[0]).ToDictionary();
    private readonly HashSet<string> _begun = [.. begun];
    private Cell[]? _cells;

    /// <summary>The cells in the order of preference: the latest revision, then the most runs.</summary>
    private Cell[] Cells => _cells ??=
    [
        .. from key in _runCounts.Keys.Order(StringComparer.Ordinal)
           let cell = store.ReadCell(key)
           where cell is not null
           orderby cell.BenchmarkRevision descending, cell.AlgorithmRevision descending, _runCounts[key] descending
           select cell,
    ];

    /// <summary>Points the design at stored cells. An outdated one is taken only if today's has not been begun.</summary>
    public Design Adopt(Design design, bool takeOutdated)
    {
        List<KeptCell> kept = [];
        foreach (Variant problem in design.Problems)
        {
            Lazy<Cell[]> onProblem = new(() =>
                [.. Cells.Where(cell =>
                    cell.Seed == design.Seed && cell.BenchmarkSide.Answers(problem.Edition, problem.Chosen))]);
            foreach (Variant algorithm in design.Algorithms)
            {
                string key = design.TodaysCellOf(algorithm, problem).GetKey();
                if (_runCounts.ContainsKey(key))
                {
                    continue;
                }

                KeptCell[] found =
                [
                    .. from cell in onProblem.Value
                       where cell.Informed == algorithm.Informed && cell.Live == algorithm.Live
                           && cell.AlgorithmSide.Answers(algorithm.On(cell.BenchmarkOptions), algorithm.Chosen)
                       select new KeptCell(algorithm.Label, problem.Label, cell, [.. Changes(cell, algorithm, problem)]),
                ];
                if (found.FirstOrDefault(cell => !cell.IsOutdated) is { } alike)
                {
                    kept.Add(alike);
                }
                else if (takeOutdated && !_begun.Contains(key))
                {
                    kept.AddRange(found.Take(1));
                }
            }
        }

        return design with { Kept = kept };
    }

    private static IEnumerable<string> Changes(Cell cell, Variant algorithm, Variant problem) =>
        from side in new (Edition Then, Edition Now)[]
        {
            (cell.AlgorithmSide, algorithm.On(problem.Options)), (cell.BenchmarkSide, problem.Edition),
        }
        let changes = string.Join(", ", side.Then.ChangesUntil(side.Now))
        where changes != ""
        select Text.Printable($"{side.Then.Name} {changes}");
}
