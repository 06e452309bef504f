namespace PeakTrack.Cli.Link;

/// <summary>The example's function as programs for the user to edit. A file that is there already is left as it is.</summary>
internal sealed class StarterFiles
{
    /// <exception cref="InputException">They cannot be written there.</exception>
    public StarterFiles(string folder)
    {
        Folder = folder;
        try
        {
            Directory.CreateDirectory(folder);
            (CSharp, Python) = (Save("objective.cs"), Save("objective.py"));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = File.Exists(folder) ? "It is a file, not a folder." : failure.Message;
            throw new InputException($"Cannot write the example's programs to {Text.QuotePath(folder)}: {cause}", failure);
        }
    }

    public string Folder { get; }

    public string CSharp { get; }

    public string Python { get; }

    private string Save(string name)
    {
        string path = Path.Combine(Folder, name);
        if (!File.Exists(path))
        {
            using Stream source = typeof(StarterFiles).Assembly.GetManifestResourceStream($"starter/{name}")!;
            using FileStream file = new(path, FileMode.CreateNew);
            source.CopyTo(file);
        }

        return path;
    }
}
