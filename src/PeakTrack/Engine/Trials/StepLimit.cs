namespace PeakTrack.Engine;

/// <summary>
/// Keeps each variable within a share of its range from where it was. It works in the user's units, after all rounding.
/// An angle is measured the short way round. A choice has no distances, and is exempt.
/// </summary>
/// <param name="space">The variables.</param>
/// <param name="percents">The limit of each; infinity where there is none.</param>
internal sealed class StepLimit(SearchSpace space, double[] percents)
{
    /// <summary>Steps fall short by this share, so that they also pass a check that rounds otherwise.</summary>
    private const double Margin = 1e-9;

    /// <summary>The limit of each coordinate of the optimizers' box.</summary>
    public double[] InBox => !Enumerable.Range(0, space.Dimension).Any(space.IsFree)
        ? [percents.Min()]
        : [.. space.Variables.Zip(percents, InBoxOf).Where((_, v) => space.IsFree(v))];

    /// <summary>The limit that the options set; null if they set none.</summary>
    public static StepLimit? Of(SearchSpace space, TrackerOptions options)
    {
        string[] names = [.. space.Variables.Select(variable => variable.Name)];
        foreach (string name in options.MaxSteps.Keys)
        {
            if (!names.Contains(name))
            {
                throw Names.Unknown("variable of a step limit:", name, names);
            }

            if (space.Variables[Array.IndexOf(names, name)].Kind == VariableKind.Choice)
            {
                throw new InputException($"The choice {Text.Quote(name)} has no distances, and so takes no step limit.");
            }
        }

        double PercentOf(Variable variable) => variable.Kind == VariableKind.Choice
            ? double.PositiveInfinity
            : options.MaxSteps.GetValueOrDefault(variable.Name, options.MaxStep ?? double.PositiveInfinity);

        return options.HasStepLimit ? new(space, [.. space.Variables.Select(PercentOf)]) : null;
    }

    /// <returns>The percentage.</returns>
    public static double InRange(double percent, string what) => percent is > 0 and <= 100
        ? percent
        : throw new InputException($"{what} must be above 0 and at most 100 percent, but is {Text.Of(percent)}.");

    /// <summary>Refuses a limit under which a variable could never move.</summary>
    public void Validate()
    {
        foreach ((Variable variable, double percent) in space.Variables.Zip(percents))
        {
            if (variable is { Count: > 1, Kind: VariableKind.Level } && LevelsInReach(variable, percent) < 1)
            {
                double widest = variable.Levels.Zip(variable.Levels.Skip(1), (low, high) => high - low).Max();
                double least = Math.Ceiling(1e4 * widest / (variable.High - variable.Low)) / 100;
                throw new InputException($"A step limit of {Text.Of(percent)} percent never lets {Text.Quote(variable.Name)} "
                    + $"cross the widest gap between its levels. Give it at least {Text.Of(least)}, or fewer levels.");
            }

            if (variable is { Count: > 1, Kind: not VariableKind.Choice } && WholeReach(variable, percent) < 1)
            {
                double least = Math.Ceiling(1e4 / StepsIn(variable)) / 100;
                string what = variable.Kind == VariableKind.Whole ? "whole number" : "stepped variable";
                throw new InputException($"A step limit of {Text.Of(percent)} percent never lets the {what} "
                    + $"{Text.Quote(variable.Name)} move. Give at least {Text.Of(least)}, or fix that variable.");
            }
        }
    }

    /// <summary>Whether any point within the bounds is one step from here at most.</summary>
    public bool CanLeave(ReadOnlySpan<double> from)
    {
        for (int v = 0; v < from.Length; v++)
        {
            (double low, double high) = Reach(space.Variables[v], percents[v], from[v]);
            if (!(low <= high))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether any point is within a step of both settings.</summary>
    public bool HaveCommonReach(double[] earlier, double[] later)
    {
        double[] between = [.. later];
        Pull(between, [earlier]);
        double[] back = [.. between];
        Pull(back, [later]);
        return earlier == later || back.SequenceEqual(between);
    }

    /// <summary>
    /// Moves each value to the nearest that is within a step of all the settings. Where an applied point has torn them so far
    /// apart that none is, the later ones prevail.
    /// </summary>
    public void Pull(Span<double> point, IEnumerable<double[]> settings)
    {
        double[][] near = [.. settings.Where(setting => setting.Length > 0 && CanLeave(setting))];
        for (int v = 0; v < point.Length; v++)
        {
            (Variable variable, double percent) = (space.Variables[v], percents[v]);
            if (double.IsInfinity(percent))
            {
                continue;
            }

            foreach (double[] setting in near)
            {
                point[v] = Pull(variable, percent, point[v], setting[v]);
            }

            // On a circle, a long pull towards one setting can lead away from another. Staying is always safe.
            for (int i = 0; variable.Wraps && i < near.Length - 1; i++)
            {
                if (Pull(variable, percent, point[v], near[i][v]) != point[v])
                {
                    point[v] = variable.Nearest(near[^1][v]);
                }
            }
        }
    }

    /// <summary>In the box, levels are evenly spaced.</summary>
    private static double InBoxOf(Variable variable, double percent) => variable.Kind == VariableKind.Level && percent < 100
        ? LevelsInReach(variable, percent) * Geometry.BoxSize / variable.Count
        : percent;

    /// <summary>How many levels a step can go, wherever it begins.</summary>
    private static double LevelsInReach(Variable variable, double percent) => variable.Levels
        .Select((level, i) => (Steps: variable.Position(Reach(variable, percent, level).High) - i, Left: variable.Count - 1 - i))
        .Min(way => way.Steps < way.Left ? way.Steps : variable.Count - 1);

    private static double StepsIn(Variable variable) => variable.Wraps ? variable.Count : variable.Count - 1;

    private static double Pull(Variable variable, double percent, double value, double from)
    {
        if (variable.Wraps)
        {
            return Turn(variable, percent, value, variable.Step > 0 ? variable.Nearest(from) : from);
        }

        // Rounding makes the reach a little uneven, and a step that was allowed one way is allowed back.
        (double low, double high) = Reach(variable, percent, value);
        if (from >= low && from <= high)
        {
            return value;
        }

        (low, high) = Reach(variable, percent, from);
        return Math.Clamp(value, low, high);
    }

    private static double Turn(Variable angle, double percent, double value, double from)
    {
        double gap = angle.Gap(from, value), reach = percent / 100 * (angle.High - angle.Low);
        if (angle.Step > 0)
        {
            return Math.Round(Math.Abs(gap) / angle.Step) <= WholeReach(angle, percent)
                ? value
                : angle.ValueAt(angle.Position(from) + Math.CopySign(WholeReach(angle, percent), gap));
        }

        return Math.Abs(gap) <= (1 - (Margin / 2)) * reach ? value : angle.Tidy(from + Math.CopySign((1 - Margin) * reach, gap));
    }

    private static (double Low, double High) Reach(Variable variable, double percent, double from)
    {
        if (variable.IsFixed || variable.Kind == VariableKind.Angle || double.IsInfinity(percent))
        {
            return (variable.Low, variable.High);
        }

        if (variable.Kind == VariableKind.Level)
        {
            // A step of just the limit is allowed, however it rounds.
            double most = (1 + 1e-12) * percent / 100 * (variable.High - variable.Low);
            double[] near = [.. variable.Levels.Where(level => Math.Abs(level - from) <= most)];
            return near.Length > 0 ? (near[0], near[^1]) : (1, 0);
        }

        if (variable.Count > 0)
        {
            (double position, double steps) = (variable.Position(variable.Tidy(from)), WholeReach(variable, percent));
            (double first, double last) = (Math.Ceiling(position - steps), Math.Floor(position + steps));
            return last < 0 || first >= variable.Count ? (1, 0) : (variable.ValueAt(first), variable.ValueAt(last));
        }

        double share = (1 - Margin) * percent / 100, down, up;
        if (variable.Kind == VariableKind.Log)
        {
            double logReach = share * (Elementary.Log(variable.High) - Elementary.Log(variable.Low));
            (down, up) = (from * Elementary.Exp(-logReach), from * Elementary.Exp(logReach));
        }
        else
        {
            double reach = share * (variable.High - variable.Low);
            (down, up) = (from - reach, from + reach);
        }

        // Where the range is narrow beside the values, the last digit weighs more than the margin.
        (down, up) = (Math.Min(Math.BitIncrement(down), from), Math.Max(Math.BitDecrement(up), from));
        return (Math.Max(down, variable.Low), Math.Min(up, variable.High));
    }

    private static double WholeReach(Variable variable, double percent) => Math.Floor(percent * StepsIn(variable) / 100);
}
