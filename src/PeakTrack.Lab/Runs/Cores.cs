using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace PeakTrack.Lab.Runs;

/// <summary>Spreads long jobs over the cores.</summary>
internal static class Cores
{
    public const int MaxThreads = 4096;

    /// <summary>Hands the jobs out one at a time, since they can differ much in length, and rethrows a failure as it was.</summary>
    public static void For(int count, int? threads, Action<int> job, CancellationToken cancellationToken)
    {
        Require.InRange(threads ?? 1, 1, MaxThreads, "The number of threads");
        ParallelOptions options = new()
        {
            MaxDegreeOfParallelism = threads ?? Environment.ProcessorCount,
            CancellationToken = cancellationToken,
        };

        try
        {
            Parallel.ForEach(Partitioner.Create(Enumerable.Range(0, count), EnumerablePartitionerOptions.NoBuffering), options, job);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
