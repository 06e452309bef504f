using System.Globalization;
using System.Text.RegularExpressions;

namespace PeakTrack.Engine;

/// <summary>
/// Reads a rule such as <c>a + 2*b &lt;= 1</c>. A name is the longest that fits, so it may hold spaces and signs.
/// </summary>
internal sealed partial class RuleReader
{
    private const int DeepestBrackets = 50;

    private static readonly (string Sign, int Direction)[] Comparisons =
        [("<=", 1), ("≤", 1), (">=", -1), ("≥", -1), ("==", 0), ("=", 0)];

    private readonly string _text;
    private readonly IReadOnlyList<Variable> _variables;
    private int _at, _depth;

    private RuleReader(string text, IReadOnlyList<Variable> variables) => (_text, _variables) = (text, variables);

    /// <summary>What is left, without the blanks before it.</summary>
    private ReadOnlySpan<char> Rest => _text.AsSpan(_at).TrimStart();

    /// <summary>One rule for each comparison, as <c>1 &lt;= a + b &lt;= 2</c> has two.</summary>
    public static List<Rule> Read(string text, IReadOnlyList<Variable> variables) => new RuleReader(text, variables).Read();

    // A linear expression is a factor for each variable, and then a constant.
    private static bool IsConstant(double[] expression) => !expression.AsSpan(..^1).ContainsAnyExcept(0.0, -0.0);

    private static double[] Add(double[] left, double factor, double[] right) => [.. left.Zip(right, (a, b) => a + (factor * b))];

    private static bool IsInWord(char letter) => char.IsLetterOrDigit(letter) || letter == '_';

    [GeneratedRegex(@"^([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    private static partial Regex Number();

    private List<Rule> Read()
    {
        List<Rule> rules = [];
        double[] left = Sum();
        while (Comparison() is { } direction)
        {
            double[] right = Sum(), gap = direction < 0 ? Add(right, -1, left) : Add(left, -1, right);
            rules.Add(new(_text, gap[..^1], -gap[^1], IsEquality: direction == 0));
            left = right;
        }

        if (!Rest.IsEmpty)
        {
            throw Unexpected();
        }

        if (rules.Count == 0)
        {
            throw Refusal("compares nothing. Write it as in 'a + 2*b <= 1', with <=, >= or =");
        }

        rules.ForEach(Check);
        return rules;
    }

    private void Check(Rule rule)
    {
        double size = rule.Factors.Zip(_variables, (factor, v) => Math.Abs(factor) * Math.Max(-v.Low, v.High)).Sum();
        if (!double.IsFinite(size + Math.Abs(rule.Limit)))
        {
            throw Refusal("has numbers that are too large to compute with");
        }

        if (Array.TrueForAll(rule.Factors, factor => factor == 0))
        {
            throw Refusal("depends on no variable");
        }
    }

    private int? Comparison()
    {
        foreach ((string sign, int direction) in Rest is ['=', '<' or '>', ..] ? [] : Comparisons)
        {
            if (Rest.StartsWith(sign, StringComparison.Ordinal))
            {
                Skip(sign.Length);
                return direction;
            }
        }

        return null;
    }

    private double[] Sum()
    {
        double[] sum = Product();
        while (Sign() is { } sign)
        {
            sum = Add(sum, sign, Product());
        }

        return sum;
    }

    private double[] Product()
    {
        double[] product = Factor();
        while (true)
        {
            // As in '2 a' and '2(a + b)', a number needs no sign before what it multiplies.
            bool divides = Take("/"), isImplied = IsConstant(product) && (Rest is ['(', ..] || NameAhead() >= 0);
            if (!divides && !Take("*×·") && !isImplied)
            {
                return product;
            }

            double[] other = Factor();
            if (!IsConstant(other) && (divides || !IsConstant(product)))
            {
                throw NotLinear(divides ? "divides by a variable" : "multiplies two variables");
            }

            if (divides && other[^1] == 0)
            {
                throw Refusal("divides by 0");
            }

            (double[] terms, double number) = IsConstant(other) ? (product, other[^1]) : (other, product[^1]);
            product = [.. terms.Select(term => divides ? term / number : term * number)];
        }
    }

    private double[] Factor()
    {
        double sign = NameAhead() < 0 ? Sign() ?? 1 : 1;
        double[] factor = new double[_variables.Count + 1];
        if (NameAhead() is >= 0 and var v)
        {
            Skip(_variables[v].Name.Length);
            factor[v] = _variables[v].Kind is VariableKind.Angle or VariableKind.Choice
                ? throw NotLinear($"has the {Text.NameOf(_variables[v].Kind)} {Text.Quote(_variables[v].Name)}")
                : 1;
        }
        else if (Number().Match(Rest.ToString()) is { Success: true } number)
        {
            Skip(number.Length);
            factor[^1] = double.Parse(number.Value, CultureInfo.InvariantCulture);
        }
        else if (Take("("))
        {
            factor = ++_depth <= DeepestBrackets ? Sum() : throw Refusal("has too many brackets");
            _depth -= Take(")") ? 1 : throw (Rest.IsEmpty || Comparison() is not null ? Refusal("lacks a ')'") : Unexpected());
        }
        else
        {
            throw Unexpected();
        }

        bool isRaised = Rest is ['^' or '²' or '³', ..] or ['*', '*', ..];
        return isRaised ? throw NotLinear("has a power") : [.. factor.Select(x => sign * x)];
    }

    private double? Sign() => Take("+") ? 1 : Take("-−–") ? -1 : null;

    /// <summary>The variable whose name comes next, or -1.</summary>
    private int NameAhead()
    {
        int found = -1;
        for (int v = 0; v < _variables.Count; v++)
        {
            string name = _variables[v].Name;
            bool fits = Rest.StartsWith(name, StringComparison.Ordinal)
                && !(Rest.Length > name.Length && IsInWord(name[^1]) && IsInWord(Rest[name.Length]));
            found = fits && (found < 0 || name.Length > _variables[found].Name.Length) ? v : found;
        }

        return found;
    }

    private bool Take(string signs)
    {
        bool isThere = !Rest.IsEmpty && signs.Contains(Rest[0], StringComparison.Ordinal);
        Skip(isThere ? 1 : 0);
        return isThere;
    }

    private void Skip(int length) => _at = _text.Length - Rest.Length + length;

    private InputException Unexpected()
    {
        string rest = Rest.ToString(), word = string.Concat(rest.TakeWhile(IsInWord));
        if (word != "" && !char.IsDigit(word[0]) && NameAhead() < 0)
        {
            string unknown = Names.Unknown("variable", word, [.. _variables.Select(v => Text.Printable(v.Name))]).Message;
            return rest[word.Length..].StartsWith('(')
                ? NotLinear($"has the function {Text.Quote(word)}")
                : new($"The rule {Text.Quote(_text)} cannot be read. {unknown}");
        }

        return Refusal(rest switch
        {
            "" => "ends too early",
            ['<' or '>' or '!', ..] or ['=', '<' or '>', ..] => "must compare with <=, >= or =",
            [',', ..] => "has a comma. Write numbers with a decimal point, and each rule by itself",
            _ => $"cannot be read from {Text.Quote(rest)} on",
        });
    }

    private InputException NotLinear(string cause) =>
        Refusal($"is not linear: it {cause}. Have the objective give such a limit as a constraint");

    private InputException Refusal(string cause) => new($"The rule {Text.Quote(_text)} {cause}.");
}
