using PeakTrack.Engine;
using PeakTrack.Journal;

namespace PeakTrack.Lab.Files;

/// <summary>Reads a run's records without resuming it, for reports, pages and warm starts.</summary>
internal static class RecordedRuns
{
    /// <summary>If the file continues what an <paramref name="earlier"/> reader has read, that one goes on.</summary>
    /// <exception cref="InputException">The file is missing, or no journal.</exception>
    public static JournalReader OpenJournal(string path, JournalReader? earlier = null)
    {
        FileStream stream = JournalReader.OpenFile(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        try
        {
            return earlier?.TryGoOn(stream) == true ? earlier : new JournalReader(stream, path);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Reads all the records, and gives where the run stood after them.</summary>
    public static JournalSummary Summarize(this JournalReader journal)
    {
        JournalSummary summary = new(journal.Header);
        foreach (JournalRecord record in journal.Records())
        {
            summary.Add(record);
        }

        return summary;
    }

    /// <summary>The settings under which the run replays.</summary>
    /// <param name="header">The journal's header.</param>
    /// <param name="algorithm">The algorithm that the header names, with its defaults.</param>
    /// <param name="end">Where the journal ends, with the latest bounds and settings.</param>
    public static RunSetup ToSetup(this JournalHeader header, Algorithm algorithm, JournalSummary end)
    {
        TrackerOptions options = end.Settings with
        {
            Algorithm = header.Options.Aggregate(algorithm, (chosen, option) => chosen.With(option.Key, option.Value)),
            WarmStart = WarmStart([.. header.Starts.Skip(header.Guesses.Length)]),
        };
        return new RunSetup(end.Space, header.Goal, options, header.Seed) { FirstBudget = header.FirstBudget };
    }

    /// <summary>The same, but null unless the run has a model, and this release knows its algorithm and options.</summary>
    public static RunSetup? SetupOfModel(this JournalHeader header, Func<string, Algorithm> findAlgorithm, JournalSummary end)
    {
        try
        {
            RunSetup setup = header.ToSetup(findAlgorithm(header.Algorithm), end);
            bool hasModel = setup.Options.Algorithm is Auto ? end.RecordsAsks : new RunEngine(setup).HasCheckpoints;
            return hasModel ? setup : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Brings a run to its journal's end. Null without a <see cref="SetupOfModel"/>.</summary>
    public static Resumption? RestoreModel(
        this JournalReader journal, Func<string, Algorithm> findAlgorithm, JournalSummary end, CancellationToken cancellationToken)
    {
        IEnumerable<JournalRecord> Read()
        {
            foreach (JournalRecord record in journal.AllRecords())
            {
                cancellationToken.ThrowIfCancellationRequested();
                yield return record;
            }
        }

        Resumption? resumed = journal.Header.SetupOfModel(findAlgorithm, end) is { } setup
            ? new(setup, journal.Header, Read, new UnseenRows([]))
            : null;
        return resumed is { Engine.HasCheckpoints: true } ? resumed : null;
    }

    /// <summary>As much of a result as a warm start uses.</summary>
    public static TrackerResult WarmStart(IReadOnlyList<Optimum> optima, Optimum? best = null, Optimum? closest = null) => new()
    {
        Algorithm = "",
        Seed = 0,
        Evaluations = 0,
        Failures = 0,
        Changes = 0,
        StopReason = null,
        Best = best,
        Optima = optima,
        ClosestToFeasible = closest,
    };
}
