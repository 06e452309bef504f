using PeakTrack.Algorithms;
using PeakTrack.Engine;

namespace PeakTrack.Tests;

/// <summary>Random variables of all ordered kinds, under random rules that a known point keeps.</summary>
internal sealed class RuledProblem
{
    private readonly List<(double[] Factors, string Sign, double Limit)> _rules = [];

    public RuledProblem(long seed)
    {
        RandomSource random = new(seed);
        Space = new(Enumerable.Range(0, 2 + random.Index(4)).Select(v => random.Index(7) switch
        {
            0 => new Variable($"v{v}", -3, 9, VariableKind.Whole),
            1 => new Variable($"v{v}", 1e-3, 20, VariableKind.Log),
            2 => Variable.Stepped($"v{v}", 0, 2, 0.1),
            3 => Variable.Level($"v{v}", 1, 1.5, 2.2, 3.3, 4.7),
            4 => new Variable($"v{v}", 0.7, 0.7),
            _ => new Variable($"v{v}", random.Uniform(-100, 0), random.Uniform(1, 5)),
        }));
        BoxMap map = new(Space);
        Known = map.ToUser([.. Enumerable.Range(0, map.Dimension).Select(_ => random.Uniform(-10, 110))]);
        for (int left = 1 + random.Index(3); left > 0; left--)
        {
            double[] factors = [.. Known.Select((_, v) => v == left % Known.Length ? 1 : (random.Index(7) - 3) / 2.0)];
            (string sign, double room) = random.Index(3) switch { 0 => ("=", 0), 1 => ("<=", random.Index(3)), _ => (">=", -1) };
            _rules.Add((factors, sign, Geometry.Dot(factors, Known) + room));
        }
    }

    public SearchSpace Space { get; }

    public double[] Known { get; }

    public string[] Rules => [.. _rules.Select(rule =>
        string.Join(" + ", rule.Factors.Select((a, v) => $"{Text.Of(a)}*v{v}")) + $" {rule.Sign} {Text.Of(rule.Limit)}")];

    public void AssertKept(IReadOnlyList<double> point)
    {
        Space.CheckPoint(point, "A point");
        Assert.Equal(Space.Tidy(point), point);
        foreach ((double[] factors, string sign, double limit) in _rules)
        {
            double excess = Geometry.Dot(factors, [.. point]) - limit;
            Assert.InRange(excess, sign == "<=" ? double.MinValue : -1e-10, sign == ">=" ? double.MaxValue : 1e-10);
        }
    }
}
