using System.Text.Json;
using CsCheck;
using PeakTrack.Algorithms;
using PeakTrack.Engine;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

public sealed class RuleTests : IDisposable
{
    private const string Serve =
        "serve --minimize --var a=0:1 --var b=0:1 --var n=0:9:int --var turn=0:360:wrap --choice kind=p,q";

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Ours => ["adaptive", "model"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a + 2*b <= 1", "1 2 0 <= 1")]
    [InlineData(" a+2b≤1 ", "1 2 0 <= 1")]
    [InlineData("1 ≥ b × 2 − -a", "1 2 0 <= 1")]
    [InlineData("-(a - 1)/2 == 2.5e-1 (b + 2)", "-0.5 -0.25 0 = 0")]
    [InlineData("a-b (%) - a - b >= .5", "1 1 -1 <= -0.5")]
    [InlineData("0 <= a <= b", "-1 0 0 <= 0; 1 -1 0 <= 0")]
    public void A_rule_is_read_as_people_write_it(string text, string meaning)
    {
        static string Show(Rule rule) => string.Join(
            ' ', [.. rule.Factors.Select(x => Text.Of(x + 0)), rule.IsEquality ? "=" : "<=", Text.Of(rule.Limit + 0)]);

        List<Rule> rules = RuleReader.Read(text, [new("a", 0, 1), new("b", 0, 1), new("a-b (%)", 0, 1)]);

        Assert.Equal(meaning, string.Join("; ", rules.Select(Show)));
    }

    [Theory]
    [InlineData("a*b <= 1", "is not linear: it multiplies two variables")]
    [InlineData("a/b <= 1", "is not linear: it divides by a variable")]
    [InlineData("a^2 <= 1", "is not linear: it has a power")]
    [InlineData("a**2 <= 1", "is not linear: it has a power")]
    [InlineData("sqrt(a) <= 1", "is not linear: it has the function 'sqrt'")]
    [InlineData("turn <= 90", "the angle 'turn'")]
    [InlineData("kind = 1", "the choice 'kind'")]
    [InlineData("a + bb <= 1", "Unknown variable 'bb'. Did you mean")]
    [InlineData("1 <= 2", "depends on no variable")]
    [InlineData("a - a <= 2", "depends on no variable")]
    [InlineData("a + b", "compares nothing")]
    [InlineData("a + b < 1", "must compare with <=, >= or =")]
    [InlineData("a + b =< 1", "must compare with <=, >= or =")]
    [InlineData("a + b <= 0,5", "decimal point")]
    [InlineData("a + b <=", "ends too early")]
    [InlineData("2 (a + b <= 1", "lacks a ')'")]
    [InlineData("a / 0 <= 1", "divides by 0")]
    [InlineData("1e999 a <= 1", "too large")]
    [InlineData("-a - b >= 0.1", "No setting within the bounds keeps the rule '-a - b >= 0.1'.")]
    [InlineData("a + b = 1|n <= 5|a + b = 1.2", "keeps the rules 'a + b = 1' and 'a + b = 1.2' at once")]
    [InlineData("2 n = 7", "whole numbers")]
    public void A_rule_that_cannot_be_kept_is_refused_with_its_cause(string rules, string cause) =>
        Tool.Run(Serve, [.. rules.Split('|').SelectMany(rule => new[] { "--rule", rule })]).AssertRefused(cause);

    [Fact]
    public void A_guess_may_miss_a_rule_by_rounding_and_no_more()
    {
        Tool.Run($"{Serve} --rule a+b<=0.3 --guess 0.1,0.2,0,0,p").AssertDone();
        Tool.Run($"{Serve} --rule a+b<=0.3 --guess 0.1,0.201,0,0,p").AssertRefused("Guess 1 breaks the rule 'a+b<=0.3' by 0.001");
    }

    [Theory, MemberData(nameof(Ours))]
    public void Optima_on_an_edge_and_inside_are_each_listed_once(string algorithm) => Assert.All(Enumerable.Range(1, 3), seed =>
    {
        IReadOnlyList<Optimum> optima = Minima(x => Himmelblau(x), Square, "x0 + x1 <= 4", algorithm, seed);
        double onEdge = Enumerable.Range(0, 2000).Select(i => 2 + (i / 1000.0)).MinBy(x => Himmelblau([x, 4 - x]));

        Assert.Equal(4, optima.Count);
        Assert.All([.. HimmelblauMinima[1..], [onEdge, 4 - onEdge]], (double[] top) =>
            Assert.Single(optima, optimum => optimum.DistanceTo(top) < 0.01));
    });

    [Theory]
    [InlineData("adaptive", "x0 + x1 + x2 + x3 = 1", 0)]
    [InlineData("model", "x0 + x1 + x2 + x3 = 1", 0)]
    [InlineData("adaptive", "1 <= x0 + x1 + x2 + x3 <= 1", 0)]
    [InlineData("adaptive", "x0 + x1 + x2 + x3 <= 1", 0.1)]
    [InlineData("model", "x0 + x1 + x2 + x3 <= 1", 0.1)]
    public void A_recipe_without_one_ingredient_is_listed_once(string algorithm, string rule, double step)
    {
        SearchSpace space = step == 0
            ? SearchSpace.Cube(4, 0, 1)
            : new(Enumerable.Range(0, 4).Select(v => Variable.Stepped($"x{v}", 0, 1, step)));
        Assert.All(Enumerable.Range(1, 3), seed =>
        {
            IReadOnlyList<Optimum> optima =
                Minima(x => Geometry.SquaredDistance(x, [0.7, 0.5, 0.4, -0.2]), space, rule, algorithm, seed);

            Assert.InRange(Assert.Single(optima).DistanceTo(0.5, 0.3, 0.2, 0), 0, 1e-3);
        });
    }

    [Theory, MemberData(nameof(Ours))]
    public void The_stair_of_whole_numbers_along_a_slanted_edge_has_one_optimum(string algorithm)
    {
        SearchSpace space = new(new Variable("m", 0, 12, VariableKind.Whole), new Variable("n", 0, 12, VariableKind.Whole));

        Assert.All(Enumerable.Range(1, 3), seed => Assert.Equal(
            [6, 4], Assert.Single(Minima(x => Sphere([x[0] - 8, x[1] - 6]), space, "m + n <= 10", algorithm, seed)).Point));
    }

    [Fact]
    public void Bounds_that_stand_for_no_limit_do_not_loosen_a_rule()
    {
        Tracker tracker = new(SearchSpace.Cube(2, 0, 1e9), Goal.Maximize, Options("model", 60) with { Rules = ["x0 + x1 <= 1"] });

        Assert.All(tracker.Drive(x => x[0] * x[1]), point => Assert.InRange(point.Sum(), 0, 1 + 1e-12));
    }

    [Fact]
    public void Rules_and_step_limits_hold_together_in_searches_live_runs_and_batches() => Gen.Long.Check(seed =>
    {
        RuledProblem problem = new(seed);
        RandomSource noise = new(seed);
        TrackerOptions options = Options("model", 40, seed) with { Rules = problem.Rules, Guesses = [problem.Known] };
        options = options with { MaxStep = 40, Live = seed % 2 == 0, BatchWidth = seed % 3 == 0 ? 3 : 1 };
        options = seed % 5 == 0 ? options with { Algorithm = new Obedient(), Live = true } : options;

        List<double[]> points = new Tracker(problem.Space, Goal.Maximize, options).Drive(x => x.Sum() + (0.01 * noise.Normal()));

        points.ForEach(problem.AssertKept);
        Assert.All(problem.Space.Variables.Index(), each =>
        {
            double Scale(double x) => each.Item.Kind == VariableKind.Log ? Math.Log(x) : x;
            double most = (0.4 * (Scale(each.Item.High) - Scale(each.Item.Low))) + 1e-12;
            Assert.All(points.Zip(points.Skip(1), (a, b) => Scale(b[each.Index]) - Scale(a[each.Index])),
                step => Assert.InRange(step, -most, most));
        });
    }, cases: 30);

    [Fact]
    public void A_machine_that_stands_far_beyond_a_rule_is_not_moved_by_more_than_a_step()
    {
        Tracker tracker = new(Square, Goal.Minimize, new() { Live = true, MaxStep = 5, Rules = ["x0 + x1 <= 0"], Seed = 1 });

        Assert.Contains("keeps the rules", Assert.Throws<InputException>(() => tracker.Ask(new() { At = [1, 1] })).Message);
        double[] point = tracker.Ask(new() { At = [0.4, 0.4] }).Point;
        Assert.True(point.Sum() <= 0 && point.All(x => x >= -0.1), string.Join(' ', point));
    }

    [Fact]
    public void A_rounded_row_is_used_and_one_that_breaks_a_rule_is_not()
    {
        string table = _folder.Write("t.csv", "a,b,c,value\n0.33,0.33,0.33,2\n0.5,0.5,0.5,1\n");
        string file = _folder.Write("p.toml", "rule = ['a + b + c = 1']\ndata = 't.csv'");

        Outcome outcome = Tool.RunWithInput("""{"op":"optima"}""", "serve --minimize --var a=0:1 --var b=0:1 --var c=0:1", file);

        JsonElement best = outcome.AssertDone().Json.GetProperty("best");
        Assert.Equal(1, best.GetProperty("point").EnumerateObject().Sum(member => member.Value.GetDouble()), 1e-12);
        Assert.Equal(2, best.GetProperty("value").GetDouble());
        Assert.Contains($"against a rule, and not used. The first is at {table}:3", outcome.Error);
    }

    [Theory, MemberData(nameof(Ours))]
    public void A_resume_is_exact_and_new_rules_leave_nothing_that_breaks_them(string algorithm)
    {
        int half = Ample(algorithm, 2100);
        TrackerOptions plain = Options(algorithm, 4 * half) with { Rules = ["x0 + x1 >= 2"] };
        TrackerOptions recorded = plain with { Journal = _folder.PathOf("j") };
        List<double[]> Drive(TrackerOptions options, int count)
        {
            using Tracker tracker = new(Square, Goal.Minimize, options);
            return tracker.Drive(x => Sphere(x), count);
        }

        Assert.Equal(Drive(plain, half + 20), [.. Drive(recorded, half), .. Drive(recorded, 20)]);
        foreach (double limit in new[] { 2.01, 1 })
        {
            using Tracker tracker = new(Square, Goal.Minimize, recorded with { Rules = [$"x0 + x1 >= {Text.Of(limit)}"] });
            Assert.Empty(tracker.Optima);
            tracker.Drive(x => Sphere(x), half);
            Assert.Equal(limit * limit / 2, Assert.Single(tracker.Optima).Value, 1e-4);
            Assert.Equal(0, tracker.Changes);
        }
    }

    private static IReadOnlyList<Optimum> Minima(
        Func<double[], Evaluation> objective, SearchSpace space, string rule, string algorithm, int seed)
    {
        Tracker tracker = new(space, Goal.Minimize, Options(algorithm, Ample(algorithm, 2000), seed) with { Rules = [rule] });
        tracker.Drive(objective);
        return tracker.Optima;
    }
}
