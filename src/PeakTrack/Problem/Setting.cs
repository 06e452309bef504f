namespace PeakTrack;

/// <summary>One option of an algorithm or a benchmark: its name, its present value, what it allows and how to change it.</summary>
public sealed class Setting
{
    private readonly bool _isValid;
    private readonly Func<string, Configurable> _apply;

    private Setting(string name, string description, string value, string allowed, bool isValid, Func<string, Configurable> apply)
    {
        (Name, Description, Value, Allowed, _isValid, _apply) = (name, description, value, allowed, isValid, apply);
    }

    /// <summary>The name on the command line and in files.</summary>
    public string Name { get; }

    /// <summary>What the option does, in a line.</summary>
    public string Description { get; }

    /// <summary>The present value, as text that reads back exactly.</summary>
    public string Value { get; }

    /// <summary>The allowed values, in words.</summary>
    public string Allowed { get; }

    /// <summary>A whole number from <paramref name="min"/> to <paramref name="max"/>.</summary>
    public static Setting Whole(string name, string description, int value, int min, int max, Func<int, Configurable> with)
    {
        string allowed = $"a whole number from {Text.Of(min)} to {Text.Of(max)}";
        return new(name, description, Text.Of(value), allowed, value >= min && value <= max, text =>
            Text.ToWhole(text, $"Option '{name}'") is var parsed && parsed >= min && parsed <= max
                ? with((int)parsed)
                : throw Refusal(name, allowed, text));
    }

    /// <summary>A number from <paramref name="min"/> to <paramref name="max"/>.</summary>
    public static Setting Number(
        string name, string description, double value, double min, double max, Func<double, Configurable> with) =>
        Real(name, description, value, $"a number from {Text.Of(min)} to {Text.Of(max)}", v => v >= min && v <= max, with);

    /// <summary>A number above zero and at most <paramref name="max"/>.</summary>
    public static Setting Positive(string name, string description, double value, double max, Func<double, Configurable> with) =>
        Real(name, description, value, $"a number above 0 and at most {Text.Of(max)}", v => v > 0 && v <= max, with);

    /// <summary>A switch: true or false.</summary>
    public static Setting Switch(string name, string description, bool value, Func<bool, Configurable> with)
    {
        const string Allowed = "true or false";
        return new(name, description, Text.Of(value), Allowed, true, text =>
            bool.TryParse(text, out bool parsed) ? with(parsed) : throw Refusal(name, Allowed, text));
    }

    /// <summary>One of an enum's members, named in lower case with hyphens.</summary>
    public static Setting Choice<T>(string name, string description, T value, Func<T, Configurable> with)
        where T : struct, Enum
    {
        string[] names = Array.ConvertAll(Enum.GetNames<T>(), Text.Hyphenate);
        string present = Text.NameOf(value);
        return new(name, description, present, $"one of {string.Join(", ", names)}", Array.IndexOf(names, present) >= 0,
            text => with(Names.Find(Enum.GetValues<T>(), choice => Text.NameOf(choice), text, name)));
    }

    /// <summary>Free text, such as a path; <paramref name="allowed"/> says in words what is expected.</summary>
    public static Setting FreeText(string name, string description, string value, string allowed, Func<string, Configurable> with) =>
        new(name, description, value, allowed, true, with);

    internal Configurable Apply(string text) => _apply(text);

    /// <summary>The same option, as one of something that holds its owner.</summary>
    internal Setting Within(Func<Configurable, Configurable> holder) =>
        new(Name, Description, Value, Allowed, _isValid, text => holder(_apply(text)));

    internal void Validate()
    {
        if (!_isValid)
        {
            throw Refusal(Name, Allowed, Value);
        }
    }

    private static Setting Real(
        string name, string description, double value, string allowed, Func<double, bool> fits, Func<double, Configurable> with) =>
        new(name, description, Text.Of(value), allowed, fits(value), text =>
            Text.ToNumber(text, $"Option '{name}'") is var parsed && fits(parsed)
                ? with(parsed)
                : throw Refusal(name, allowed, text));

    private static InputException Refusal(string name, string allowed, string value) =>
        new($"Option '{name}' must be {allowed}, but is {Text.Quote(value)}.");
}
