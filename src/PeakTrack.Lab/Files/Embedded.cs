namespace PeakTrack.Lab.Files;

/// <summary>The text files that the project file builds into the library.</summary>
internal static class Embedded
{
    public static string Read(string name)
    {
        using StreamReader reader = new(typeof(Embedded).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
