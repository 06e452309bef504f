namespace PeakTrack.Engine;

/// <summary>
/// Keeps each variable within a share of its range from where it was. It works in the user's units, after all rounding.
/// </summary>
internal sealed class StepLimit(SearchSpace space, double percent)
{
    /// <summary>Steps fall short by this share, so that they also pass a check that rounds otherwise.</summary>
    private const double Margin = 1e-9;

    /// <returns>The percentage.</returns>
    public static double InRange(double percent, string what) => percent is > 0 and <= 100
        ? percent
        : throw new InputException($"{what} must be above 0 and at most 100 percent, but is {Text.Of(percent)}.");

    /// <summary>Refuses a limit under which a variable could never move.</summary>
    public void Validate()
    {
        InRange(percent, "The step limit");
        foreach (Variable variable in space.Variables)
        {
            if (variable is { Kind: VariableKind.Whole, IsFixed: false } && WholeReach(variable) < 1)
            {
                double least = Math.Ceiling(1e4 / (variable.High - variable.Low)) / 100;
                throw new InputException($"A step limit of {Text.Of(percent)} percent never lets the whole number "
                    + $"{Text.Quote(variable.Name)} move. Give at least {Text.Of(least)}, or fix that variable.");
            }
        }
    }

    /// <summary>Whether any point within the bounds is one step from here at most.</summary>
    public bool CanLeave(ReadOnlySpan<double> from)
    {
        for (int v = 0; v < from.Length; v++)
        {
            (double low, double high) = Reach(space.Variables[v], from[v]);
            if (!(low <= high))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Moves each value to the nearest that one step reaches. It needs <see cref="CanLeave"/>.</summary>
    public void Pull(Span<double> point, ReadOnlySpan<double> from)
    {
        for (int v = 0; v < from.Length; v++)
        {
            // Rounding makes the reach a little uneven, and a step that was allowed one way is allowed back.
            (double low, double high) = Reach(space.Variables[v], point[v]);
            if (from[v] < low || from[v] > high)
            {
                (low, high) = Reach(space.Variables[v], from[v]);
                point[v] = Math.Clamp(point[v], low, high);
            }
        }
    }

    private (double Low, double High) Reach(Variable variable, double from)
    {
        if (variable.IsFixed)
        {
            return (variable.Low, variable.High);
        }

        double share = (1 - Margin) * percent / 100, down, up;
        if (variable.Kind == VariableKind.Log)
        {
            double logReach = share * (Elementary.Log(variable.High) - Elementary.Log(variable.Low));
            (down, up) = (from * Elementary.Exp(-logReach), from * Elementary.Exp(logReach));
        }
        else
        {
            double reach = variable.Kind == VariableKind.Whole ? WholeReach(variable) : share * (variable.High - variable.Low);
            (down, up) = (from - reach, from + reach);
        }

        // Where the range is narrow beside the values, the last digit weighs more than the margin.
        if (variable.Kind != VariableKind.Whole)
        {
            (down, up) = (Math.Min(Math.BitIncrement(down), from), Math.Max(Math.BitDecrement(up), from));
        }

        return (Math.Max(down, variable.Low), Math.Min(up, variable.High));
    }

    private double WholeReach(Variable variable) => Math.Floor(percent * (variable.High - variable.Low) / 100);
}
