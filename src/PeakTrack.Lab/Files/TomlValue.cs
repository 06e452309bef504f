namespace PeakTrack.Lab.Files;

/// <summary>A value of a TOML file. It knows its place, so that every error about it reads "file:line: cause".</summary>
/// <param name="Key">The key that it stands under, as typed.</param>
/// <param name="Place">"file:line".</param>
/// <param name="Content">A string, long, double, bool, list of values or <see cref="TomlTable"/>.</param>
internal sealed record TomlValue(string Key, string Place, object Content)
{
    public bool IsList => Content is List<TomlValue>;

    public bool IsTable => Content is TomlTable;

    public string AsText() => Content as string ?? throw WrongType("text in quotes");

    public bool AsSwitch() => Content as bool? ?? throw WrongType("true or false");

    public double AsNumber() => Content switch
    {
        long whole => whole,
        double number when double.IsFinite(number) => number,
        _ => throw WrongType("a finite number"),
    };

    /// <summary>A whole number, also when written as 1e6.</summary>
    public long AsWhole(long min = long.MinValue, long max = long.MaxValue)
    {
        long value = Content as long? ?? throw WrongType("a whole number");
        Locate(() => Require.InRange(value, min, max, Text.Quote(Key)));
        return value;
    }

    /// <summary>Text, a number or a switch, as it would be typed after <c>--set option=</c>.</summary>
    public string AsSetting() => Content switch
    {
        string text => text,
        long whole => Text.Of(whole),

        // The point stays, so that a whole-number option refuses 5.000 as it does on the command line.
        double number => double.IsInteger(number) && Math.Abs(number) < 1e15 ? $"{Text.Of(number)}.0" : Text.Of(number),
        bool on => Text.Of(on),
        _ => throw WrongType("a single value"),
    };

    /// <summary>The items of a list or of [[tables]]. Any other value counts as a list of one.</summary>
    public IReadOnlyList<TomlValue> AsList() => Content as List<TomlValue> ?? [this];

    public TomlTable AsTable() => Content as TomlTable ?? throw WrongType("a table");

    public InputException Error(string cause) => new($"{Place}: {cause}");

    /// <summary>Uses the value, and puts its place before the message of an <see cref="InputException"/> that has none.</summary>
    public T Locate<T>(Func<T> use)
    {
        try
        {
            return use();
        }
        catch (InputException failure)
            when (!failure.Message.StartsWith(Place[..(Place.LastIndexOf(':') + 1)], StringComparison.Ordinal))
        {
            throw Error(failure.Message);
        }
    }

    /// <inheritdoc cref="Locate{T}"/>
    public void Locate(Action use) => Locate(() =>
    {
        use();
        return true;
    });

    private InputException WrongType(string expected)
    {
        string actual = IsList ? "a list" : IsTable ? "a table"
            : Content is string text ? $"the text {Text.Quote(text)}"
            : AsSetting();
        return Error($"{Text.Quote(Key)} must be {expected}, but is {actual}.");
    }
}
