namespace PeakTrack.Engine;

/// <summary>
/// The settings that keep a run's rules and lie on the variables' steps. It has no state, so threads may share it.
/// </summary>
internal sealed class Region : IRegion
{
    /// <summary>A move takes time with the cube of these.</summary>
    public const int MostRules = 200, MostVariables = 100;

    /// <summary>
    /// The branches tried for the run's first point, for any later one, and for a nearer one when there is one.
    /// </summary>
    private const int FirstBranches = 20_000, Branches = 300, MoreBranches = 6;

    /// <summary>A value within this share of a step is on it.</summary>
    private const double OnStep = 1e-7;

    /// <summary>
    /// Rounding or a device may move a continuous value by this share of its range, but not by that share of itself.
    /// </summary>
    private const double ErrorOfRange = 0.005, ErrorOfValue = 0.02;

    /// <summary>An inequality with less room than this share of its span is an equality.</summary>
    private const double NoRoom = 1e-9;

    private readonly IReadOnlyList<Variable> _variables;
    private readonly Rule[] _rules;
    private readonly int[] _stepped;

    /// <summary>A point of the region, for when no nearer one is found.</summary>
    private readonly double[]? _anchor;

    private Region(IReadOnlyList<Variable> variables, IReadOnlyList<string> texts, Rule[] rules)
    {
        (_variables, Texts, _rules, Shape) = (variables, texts, rules, new(variables, rules));
        (Low, High) = ([.. variables.Select(variable => variable.Low)], [.. variables.Select(variable => variable.High)]);
        _stepped = [.. Shape.Named.Where(v => variables[v].Count > 0)];
        _anchor = Search(Low, Low, High, incumbent: null, FirstBranches);
    }

    public IReadOnlyList<string> Texts { get; }

    public Polytope Shape { get; }

    /// <summary>The variables' bounds.</summary>
    public double[] Low { get; }

    /// <inheritdoc cref="Low"/>
    public double[] High { get; }

    /// <summary>The same variables under these rules and no others.</summary>
    /// <exception cref="InputException">A rule cannot be read, or nothing keeps them all.</exception>
    public static SearchSpace Restrict(SearchSpace space, IReadOnlyList<string> texts)
    {
        ArgumentNullException.ThrowIfNull(texts);
        if (Require.InRange(texts.Count, 0, MostRules, "The number of rules") == 0)
        {
            return space.Within(region: null);
        }

        IReadOnlyList<Variable> variables = space.Variables;
        Rule[] rules = [.. texts.SelectMany(text => RuleReader.Read(text ?? "", variables))];
        int named = Enumerable.Range(0, variables.Count).Count(v => rules.Any(rule => rule.Factors[v] != 0));
        Require.InRange(named, 1, MostVariables, "The number of variables in the rules");
        Region region = new(variables, [.. texts], rules);
        if (region._anchor is null)
        {
            throw region.Contradiction();
        }

        Rule[] implied = region.ImpliedEqualities();
        return space.Within(implied.Length > 0 && new Region(variables, region.Texts, [.. rules, .. implied])
            is { _anchor: not null } flatter ? flatter : region);
    }

    public bool Determines(int variable) => Shape.Determines(variable);

    public string? Breach(double[] point) => Array.Find(_rules, rule => !Shape.Holds(rule, point)) is { } broken
        ? $"breaks the rule {Text.Quote(broken.Text)} by {Text.Of(Text.Round(broken.Miss(point), 3))}"
        : null;

    public bool IsNear(double[] point)
    {
        double Error(int v) => _variables[v].Count > 0
            ? 0
            : Math.Min(ErrorOfRange * (High[v] - Low[v]), ErrorOfValue * Math.Abs(point[v]));

        return Array.TrueForAll(_rules, rule =>
            Shape.Holds(rule, point) || rule.Miss(point) <= Shape.Named.Sum(v => Math.Abs(rule.Factors[v]) * Error(v)));
    }

    public double[] Nearest(double[] point) => TryNearest(point, Low, High) ?? WithNamedOf(_anchor!, point);

    /// <summary>
    /// A point of the region near a target, with the named variables within these bounds; null if none is found.
    /// </summary>
    /// <param name="target">It is returned if it is such a point.</param>
    /// <param name="low">Values that the variables take.</param>
    /// <param name="high">Likewise.</param>
    /// <param name="incumbent">If this is such a point, only a nearer one replaces it.</param>
    public double[]? TryNearest(double[] target, double[] low, double[] high, double[]? incumbent = null) =>
        Has(target, low, high) ? target : TryComplete(target, low, high) ?? Search(target, low, high, incumbent, Branches);

    /// <summary>The point with the values that its free variables imply; null if it is then not in the region.</summary>
    public double[]? TryComplete(double[] point, double[] low, double[] high)
    {
        double[] whole = [.. point];
        Shape.Complete(whole);
        foreach (int v in Shape.Named)
        {
            whole[v] = Determines(v) ? _variables[v].Nearest(whole[v]) : whole[v];
        }

        return Has(whole, low, high) ? whole : null;
    }

    private static double[] With(double[] values, int index, double value) =>
        [.. values[..index], value, .. values[(index + 1)..]];

    private bool Has(double[] point, double[] low, double[] high) =>
        Array.TrueForAll(Shape.Named, v => point[v] >= low[v] && point[v] <= high[v])
        && Array.TrueForAll(_stepped, v => _variables[v].Nearest(point[v]) == point[v]) && Shape.Holds(point);

    private double[] WithNamedOf(double[] source, double[] point) =>
        [.. point.Select((value, v) => Shape.Named.Contains(v) ? source[v] : value)];

    /// <summary>Branch and bound: a value between two steps is barred from the one side and then from the other.</summary>
    private double[]? Search(double[] target, double[] low, double[] high, double[]? incumbent, int branches)
    {
        double[]? best = incumbent is not null && Has(incumbent, low, high) ? WithNamedOf(incumbent, target) : null;
        Stack<(double[] Low, double[] High)> open = new([(low, high)]);
        for (int left = branches; left > 0 && open.TryPop(out (double[] Low, double[] High) box); left--)
        {
            if (Shape.Project(target, box.Low, box.High) is not { } point
                || (best is not null && Shape.SquaredDistance(point, target) >= Shape.SquaredDistance(best, target)))
            {
                continue;
            }

            double Position(int v) => _variables[v].Position(point[v]);
            double Fraction(int v) => Position(v) - Math.Round(Position(v));
            int between = Array.FindIndex(_stepped, v => Math.Abs(Fraction(v)) > OnStep);
            if (between >= 0)
            {
                int v = _stepped[between];
                (double[], double[]) lower = (box.Low, With(box.High, v, _variables[v].ValueAt(Math.Floor(Position(v)))));
                (double[], double[]) upper = (With(box.Low, v, _variables[v].ValueAt(Math.Ceiling(Position(v)))), box.High);
                open.Push(Fraction(v) > 0 ? upper : lower);
                open.Push(Fraction(v) > 0 ? lower : upper);
            }
            else if (PutOnSteps(point, box.Low, box.High) is { } found)
            {
                (best, left) = (found, Math.Min(left, MoreBranches));
            }
        }

        return best;
    }

    /// <summary>Removes what rounding has left beside the steps.</summary>
    private double[]? PutOnSteps(double[] point, double[] low, double[] high)
    {
        (low, high) = ([.. low], [.. high]);
        Array.ForEach(_stepped, v => point[v] = low[v] = high[v] = _variables[v].Nearest(point[v]));
        return Shape.Holds(point) ? point : Shape.Project(point, low, high);
    }

    private bool AllowsAny(IEnumerable<Rule> rules) => new Polytope(_variables, [.. rules]).Project(Low, Low, High) is not null;

    /// <summary>The inequalities and bounds that have no room, as when one sum is at most 1 and at least 1.</summary>
    private Rule[] ImpliedEqualities()
    {
        Rule Bound(int v, double sign, double bound) =>
            new(Texts[0], With(new double[_variables.Count], v, sign), sign * bound, IsEquality: false);

        Rule Tighter(Rule rule) =>
            rule with { Limit = rule.Limit - (NoRoom * Shape.Named.Sum(v => Math.Abs(rule.Factors[v]) * (High[v] - Low[v]))) };

        Rule[] all =
        [
            .. _rules.Where(rule => !rule.IsEquality),
            .. Shape.Named.SelectMany(v => new[] { Bound(v, -1, Low[v]), Bound(v, 1, High[v]) }),
        ];
        return AllowsAny([.. _rules, .. all.Select(Tighter)])
            ? []
            : [.. all.Where(rule => !AllowsAny([.. _rules, Tighter(rule)])).Select(rule => rule with { IsEquality = true })];
    }

    /// <summary>Names only the rules that are needed to allow nothing.</summary>
    private InputException Contradiction()
    {
        bool isForSteps = AllowsAny(_rules);
        List<Rule> needed = [.. _rules];
        foreach (Rule rule in isForSteps ? [] : _rules)
        {
            List<Rule> others = needed.FindAll(other => other != rule);
            needed = AllowsAny(others) ? needed : others;
        }

        string[] texts = [.. needed.Select(rule => Text.Quote(rule.Text)).Distinct()];
        string rules = texts is [var only]
            ? $"the rule {only}"
            : $"the rules {string.Join(", ", texts[..^1])} and {texts[^1]} at once";
        return new(isForSteps
            ? $"No setting was found that keeps {rules} with the whole numbers, steps and levels of the variables."
            : $"No setting within the bounds keeps {rules}.");
    }
}
