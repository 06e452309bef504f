using PeakTrack.Lab.Files;

namespace PeakTrack.Lab.Reports;

/// <summary>The reports in a folder, and the list that tells them from the user's files.</summary>
internal sealed class ReportFolder(string folder)
{
    public bool HasReports => File.Exists(ListPath);

    private string ListPath => Path.Combine(folder, ".reports");

    /// <exception cref="IOException">Some files could not be written; all others were.</exception>
    public void Write(IEnumerable<ReportFile> files)
    {
        List<string> paths = [], failures = [];
        foreach (ReportFile file in files)
        {
            paths.Add(file.Path);
            try
            {
                AtomicFile.Write(Path.Combine(folder, file.Path), file.Text);
            }
            catch (FileInUseException)
            {
                failures.Add(Text.QuotePath(Path.Combine(folder, file.Path)));
            }
        }

        AtomicFile.Write(ListPath, string.Concat(paths.Select(path => $"{path}\n")));
        if (failures.Count > 0)
        {
            throw new IOException($"{string.Join(" and ", failures)} cannot be replaced. {FileInUseException.Advice} "
                + "The other reports are written, and no run is lost.");
        }
    }

    public void Delete(Action<string> warn)
    {
        string root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        string[] listed = HasReports ? AtomicFile.Read(ListPath).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries) : [];
        foreach (string path in listed.Select(line => Path.GetFullPath(line, root)))
        {
            if (path.StartsWith(root + Path.DirectorySeparatorChar, StringComparison.Ordinal) && File.Exists(path))
            {
                try
                {
                    AtomicFile.Delete(path);
                }
                catch (FileInUseException)
                {
                    warn($"{Text.QuotePath(path)} is out of date, but cannot be removed. Is it open in another program?");
                }
            }
        }
    }
}
