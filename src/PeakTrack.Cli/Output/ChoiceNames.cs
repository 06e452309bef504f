namespace PeakTrack.Cli.Output;

/// <summary>Reads a choice's names, which the library knows only by their index.</summary>
internal static class ChoiceNames
{
    /// <summary>The value of a choice's name, or null if it has no such name.</summary>
    public static double? FindChoice(this Variable variable, string name)
    {
        for (int i = 0; i < variable.Choices.Count; i++)
        {
            if (variable.Choices[i] == name)
            {
                return i;
            }
        }

        return null;
    }

    public static double ToChoice(this Variable variable, string name) =>
        variable.FindChoice(name) ?? throw variable.UnknownChoice(name);

    public static InputException UnknownChoice(this Variable variable, string name) =>
        Names.Unknown($"choice for {Text.Quote(variable.Name)}:", name, variable.Choices);
}
