namespace PeakTrack.Tests;

/// <summary>Holds the structure that docs/architecture.md shows.</summary>
public class ArchitectureTests
{
    private const string Root = "";

    /// <summary>Each project's folders, top to bottom. A folder uses only itself and the rows below its own.</summary>
    private static readonly Dictionary<string, string[][]> Layers = new()
    {
        ["PeakTrack"] =
        [
            [Root], ["Running", "Journal"], ["Engine"], ["Algorithms/Auto"],
            ["Algorithms/Mpso", "Algorithms/Adaptive", "Algorithms/Model"],
            ["Algorithms/Swarms"], ["Algorithms"], ["Numerics"], ["Problem"],
        ],
        ["PeakTrack.Cli"] = [[Root], ["Commands"], ["Link", "Problems", "Slurm"], ["Output"]],
        ["PeakTrack.Lab"] =
        [
            [Root], ["Paper"], ["Pages"], ["Reports"], ["Experiments"], ["Runs", "Statistics"], ["Benchmarks", "Peers"],
            ["Measures"], ["Landscapes", "Files"],
        ],
    };

    /// <summary>The one exception: the released <see cref="Algorithm.Default"/> has to name an algorithm.</summary>
    private static readonly (string, string) DefaultAlgorithm = (nameof(Algorithm), nameof(Auto));

    public static TheoryData<string> Projects => [.. Layers.Keys];

    [Theory]
    [MemberData(nameof(Projects))]
    public void No_arrow_runs_back_or_sideways(string name)
    {
        IReadOnlyList<(SourceType From, SourceType To)> arrows = new Project(name).FindArrows();

        Assert.NotEmpty(arrows);
        AssertNone(
            from arrow in arrows
            let user = PlaceOf(arrow.From, Layers[name])
            let used = PlaceOf(arrow.To, Layers[name])
            where user.Folder != used.Folder && user.Row >= used.Row
            where (arrow.From.Name, arrow.To.Name) != DefaultAlgorithm
            select $"{arrow.From.File} uses {arrow.To.Name} of {arrow.To.File}");
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void An_internal_type_has_the_namespace_of_its_folder(string name) => AssertNone(
        from type in new Project(name).Types
        let expected = $"{name}.{PlaceOf(type, Layers[name]).Folder.Replace('/', '.')}".TrimEnd('.')
        where !type.IsPublic && type.Namespace != expected
        select $"{type.FullName} of {type.File} belongs in {expected}");

    [Fact]
    public void Only_the_adapters_know_the_kind_of_an_optimizer()
    {
        string[] kinds = ["SequentialOptimizer", "SequentialSource", "BatchSource"];
        IEnumerable<string> files =
            from type in new Project("PeakTrack").Types
            where type.TopFolder != "Algorithms" && kinds.Any(kind => type.Code.Contains(kind, StringComparison.Ordinal))
            select type.File;

        Assert.Equal(
            ["Engine/Sources/BatchSource.cs", "Engine/Sources/ProposalSource.cs", "Engine/Sources/SequentialSource.cs"],
            files.Distinct().Order());
    }

    /// <summary>The innermost listed folder that holds the type. A new top-level folder must be given a row.</summary>
    private static (string Folder, int Row) PlaceOf(SourceType type, string[][] layers)
    {
        (string Folder, int Row)[] places =
        [
            .. from row in layers.Index()
               from folder in row.Item
               where folder == type.TopFolder || type.File.StartsWith($"{folder}/", StringComparison.Ordinal)
               select (folder, row.Index),
        ];
        Assert.True(places.Length > 0, $"The folder of {type.File} has no row in the layers.");
        return places.MaxBy(place => place.Folder.Length);
    }

    private static void AssertNone(IEnumerable<string> faults)
    {
        string list = string.Join('\n', faults.Distinct());
        Assert.True(list == "", list);
    }
}
