using System.Diagnostics.CodeAnalysis;

namespace PeakTrack;

/// <summary>An immutable, named set of options that can also be listed and changed as text: an algorithm or a benchmark.</summary>
[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor)]
public abstract record Configurable
{
    /// <summary>The name on the command line and in files.</summary>
    public abstract string Name { get; }

    /// <summary>What it is, in a line.</summary>
    public abstract string Description { get; }

    /// <summary>
    /// Raise it whenever the same seed and options give other results, or a default changes. Stored runs of different revisions
    /// are never pooled. A new option whose default keeps the behaviour needs no new revision.
    /// </summary>
    public virtual int Revision => 1;

    /// <summary>Lists the options with their present values.</summary>
    public virtual IReadOnlyList<Setting> GetSettings() => [];

    /// <summary>Checks every option. Override it to add rules that span several.</summary>
    /// <exception cref="InputException">An option is out of its range.</exception>
    public virtual void Validate()
    {
        foreach (Setting setting in GetSettings())
        {
            setting.Validate();
        }
    }

    /// <summary>The options that differ from their defaults; all of them for a type that cannot be made without arguments.</summary>
    internal IEnumerable<Setting> GetChosenSettings()
    {
        IReadOnlyList<Setting> defaults =
            (GetType().GetConstructor(Type.EmptyTypes)?.Invoke(null) as Configurable)?.GetSettings() ?? [];
        return GetSettings().Where(setting => !defaults.Any(usual => usual.Name == setting.Name && usual.Value == setting.Value));
    }
}

/// <summary>Changes options by name.</summary>
public static class ConfigurableExtensions
{
    /// <summary>Returns a copy with one option changed, as <c>--set option=value</c> does.</summary>
    /// <exception cref="InputException">There is no such option, or it does not allow the value.</exception>
    public static T With<T>(this T configurable, string option, string value)
        where T : Configurable =>
        (T)Names.Find(configurable.GetSettings(), setting => setting.Name, option, $"{configurable.Name} option").Apply(value);
}
