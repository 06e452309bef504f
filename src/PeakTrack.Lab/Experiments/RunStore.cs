using System.Collections.Concurrent;
using PeakTrack.Lab.Files;
using PeakTrack.Lab.Runs;

namespace PeakTrack.Lab.Experiments;

/// <summary>
/// The finished runs of a result folder, one file each, named by their settings. So any number of processes can fill one
/// folder, and copying folders together merges them.
/// </summary>
internal sealed class RunStore(string folder, Action<string> warn)
{
    private readonly ConcurrentDictionary<string, bool> _damaged = [];

    /// <summary>The keys of the cells that have a folder.</summary>
    public IEnumerable<string> ListKeys() =>
        Directory.Exists(folder) ? Directory.EnumerateDirectories(folder).Select(path => Path.GetFileName(path)) : [];

    /// <summary>
    /// The ids of the runs that have a file, sound or not. Listing also refreshes the cache of a network file system.
    /// </summary>
    public HashSet<string> ListIds() =>
    [
        .. from key in ListKeys()
           from path in Directory.EnumerateFiles(Path.Combine(folder, key), "*.json")
           select $"{key}/{Path.GetFileNameWithoutExtension(path)}",
    ];

    /// <summary>Returns null for a run that is missing or damaged, and names a damaged file once.</summary>
    public StoredRun? Read(string key, int number)
    {
        string path = PathOf(key, number);
        if (!File.Exists(path))
        {
            return null;
        }

        if (StoredFormat.Read(path, StoredTypes.Default.StoredRun) is { } run && run.Number == number && run.Settings.GetKey() == key)
        {
            return run;
        }

        if (_damaged.TryAdd(path, true))
        {
            warn($"{Text.QuotePath(path)} is damaged, so its run counts as missing until it is run again.");
        }

        return null;
    }

    /// <summary>The settings of a cell, from its first sound run; null if it has none.</summary>
    public Cell? ReadCell(string key) =>
        Directory.EnumerateFiles(Path.Combine(folder, key), "*.json").Order(StringComparer.Ordinal)
            .Select(path => StoredFormat.Read(path, StoredTypes.Default.StoredRun)?.Settings)
            .FirstOrDefault(cell => cell?.GetKey() == key);

    /// <summary>The runs to execute: those that are not stored, unless they would join an outdated cell.</summary>
    public IReadOnlyList<PlannedRun> FindMissing(IEnumerable<PlannedRun> runs) =>
        [.. runs.Where(run => !run.IsOutdated && Read(run.Key, run.Run.Number) is null)];

    /// <summary>
    /// Executes and stores the runs: first run 1 of every cell, then run 2, and so on. That keeps the pace even, for the time
    /// left, and an interrupted study balanced.
    /// </summary>
    public void Execute(IEnumerable<PlannedRun> runs, int? threads, Action finished, CancellationToken cancellationToken)
    {
        PlannedRun[] ordered = [.. runs.OrderBy(run => run.Run.Number)];
        Cores.For(ordered.Length, threads, i =>
        {
            PlannedRun run = ordered[i];
            StoredRun stored = StoredRun.Of(run, run.Run.Execute(cancellationToken));
            AtomicFile.Write(PathOf(run.Key, run.Run.Number), StoredFormat.Write(stored, StoredTypes.Default.StoredRun));
            finished();
        }, cancellationToken);
    }

    private string PathOf(string key, int number) => Path.Combine(folder, key, $"{Text.Of(number)}.json");
}
