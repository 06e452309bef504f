using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace PeakTrack.Tests;

/// <summary>A top-level type, and the file under its project's folder that declares it.</summary>
internal sealed record SourceType(string Namespace, string Name, bool IsPublic, string File, string Code)
{
    public string FullName => $"{Namespace}.{Name}";

    /// <summary>The first of the folders that hold the file; empty for a file in the project's root.</summary>
    public string TopFolder => File.Split('/') is [var top, _, ..] ? top : "";
}

/// <summary>The types of a project under src/, and which uses which. A public type's namespace does not tell its folder.</summary>
internal sealed partial class Project
{
    private readonly string _name;

    public Project(string name)
    {
        string root = Repository.PathOf($"src/{name}");
        _name = name;
        Types =
        [
            .. from path in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
               let file = Path.GetRelativePath(root, path).Replace('\\', '/')
               where file.Split('/')[0] is not ("bin" or "obj")
               let code = Comment().Replace(File.ReadAllText(path), "")
               from Match type in Declaration().Matches(code)
               select new SourceType(
                   NamespaceLine().Match(code).Groups[1].Value, type.Groups[2].Value, type.Groups[1].Value == "public", file, code),
        ];
    }

    public IReadOnlyList<SourceType> Types { get; }

    /// <summary>Every use of one type by another in the compiled code, with nested types counted as their owners.</summary>
    public IReadOnlyList<(SourceType From, SourceType To)> FindArrows()
    {
        ILookup<string, SourceType> byName = Types.ToLookup(type => type.FullName);
        IEnumerable<SourceType> SourcesOf(IType type) => byName[type.FullName.Split('+', '`')[0]];

        var assembly = System.Reflection.Assembly.Load(_name);
        Architecture compiled = new ArchLoader().LoadAssembly(assembly).Build();
        var arrows =
            from type in compiled.Types
            from dependency in type.Dependencies
            from user in SourcesOf(type)
            from used in SourcesOf(dependency.Target)
            select (user, used);

        // The compiler copies a constant's value, so only the source shows its use.
        var constants =
            from used in Types
            from field in assembly.GetType(used.FullName)?.GetFields() ?? []
            where field.IsLiteral
            from user in Types
            where user.Code.Contains($"{used.Name}.{field.Name}", StringComparison.Ordinal)
            select (user, used);
        return [.. arrows, .. constants];
    }

    [GeneratedRegex(@"^(public|internal) (?:\w+ )*?(?:record struct|record|class|struct|interface|enum|delegate \S+) (\w+)",
        RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex("//.*")]
    private static partial Regex Comment();

    [GeneratedRegex("^namespace (.+);", RegexOptions.Multiline)]
    private static partial Regex NamespaceLine();
}
