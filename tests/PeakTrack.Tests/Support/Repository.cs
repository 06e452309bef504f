using System.Text.Json;

namespace PeakTrack.Tests;

/// <summary>The checkout, and what tests need from outside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    /// <summary>A file or folder of ../shared/reference, which holds values computed by other people's code.</summary>
    public static string Reference(string name)
    {
        string path = Path.GetFullPath(Path.Combine(Root, "..", "shared", "reference", name));
        Needs(Path.Exists(path), $"../shared/reference/{name}");
        return path;
    }

    public static JsonElement ReferenceJson(string name) => JsonElement.Parse(File.ReadAllText(Reference(name)));

    public static double[] Numbers(this JsonElement array) => [.. array.EnumerateArray().Select(number => number.GetDouble())];

    /// <summary>The full path of a program on PATH.</summary>
    public static string Program(string name)
    {
        string? path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))
            .FirstOrDefault(File.Exists);
        Needs(path is not null, name);
        return path!;
    }

    /// <summary>Skips the test, visibly, where something is missing. In CI that is a failure.</summary>
    public static void Needs(bool present, string what)
    {
        Assert.False(!present && Environment.GetEnvironmentVariable("CI") == "true", $"CI needs {what}.");
        Assert.SkipUnless(present, $"Needs {what}.");
    }

    private static string FindRoot()
    {
        DirectoryInfo folder = new(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "PeakTrack.slnx")))
        {
            folder = folder.Parent!;
        }

        return folder.FullName;
    }
}
