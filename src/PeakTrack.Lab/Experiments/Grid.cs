namespace PeakTrack.Lab.Experiments;

/// <summary>A checked experiment file: its text, its design, and the algorithms and benchmarks in the design's order.</summary>
internal sealed record Grid(string Source, Design Design, IReadOnlyList<Algorithm> Algorithms, IReadOnlyList<Benchmark> Benchmarks)
{
    /// <summary>Lists the runs cell by cell. A run that several experiments or labels ask for is listed once.</summary>
    public static IReadOnlyList<PlannedRun> Plan(IEnumerable<Grid> grids) =>
        [.. grids.SelectMany(grid => grid.Plan()).GroupBy(run => run.Id, (_, same) => same.MinBy(run => run.IsOutdated)!)];

    private IEnumerable<PlannedRun> Plan() =>
        from problem in Design.Problems.Zip(Benchmarks)
        from algorithm in Design.Algorithms.Zip(Algorithms)
        let cell = Design.CellOf(algorithm.First, problem.First)
        let key = cell.GetKey()
        let isOutdated = Design.OutdatedCellOf(algorithm.First.Label, problem.First.Label) is not null
        let told = algorithm.First.FromProblem.Keys.Aggregate(algorithm.Second, (a, option) =>
            a.With(option, problem.First.Options[algorithm.First.FromProblem[option]]))
        from number in Enumerable.Range(1, Design.Runs)
        select new PlannedRun(key, cell, cell.RunOf(problem.Second, told, number), isOutdated);
}
