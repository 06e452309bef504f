namespace PeakTrack.Lab.Measures;

/// <summary>BBOB's score: the share of 51 errors, from 1e2 to 1e-8, that some evaluation has reached within a budget.</summary>
internal sealed class TargetsReached(int dimension, int budgetPerVariable) : Measure, IRunObserver
{
    public const string Name = "targetsReached";

    /// <summary>The budgets, in evaluations for each variable, at which published results are usually read.</summary>
    private static readonly int[] Budgets = [20, 100, 1000];

    private static readonly double[] Targets = [.. Enumerable.Range(0, 51).Select(i => Math.Pow(10, 2 - (i / 5.0)))];

    private readonly double[] _shares = new double[Budgets.Length];
    private ErrorMeter? _errors;
    private long _evaluations;
    private double _finalShare;

    public static IEnumerable<string> AllNames => [Name, .. Budgets.Select(NameAt)];

    public static double ShareAt(double error) => (double)Targets.Count(target => error <= target) / Targets.Length;

    public void RunBegan(ErrorMeter errors) => _errors = errors;

    public void Evaluated(ReadOnlySpan<double> point, double trueValue)
    {
        _evaluations++;
        for (int i = 0; i < Budgets.Length; i++)
        {
            if (_evaluations == Budgets[i] * dimension)
            {
                _shares[i] = ShareAt(_errors!.CurrentError);
            }
        }
    }

    public override void Observe(Landscape landscape, Tracker tracker) => _finalShare = ShareAt(_errors!.CurrentError);

    public override IEnumerable<KeyValuePair<string, double>> GetResults() =>
    [
        .. Budgets.Where(budget => budget <= budgetPerVariable)
            .Select((budget, i) => KeyValuePair.Create(NameAt(budget), _shares[i])),
        new(Name, _finalShare),
    ];

    private static string NameAt(int budget) => $"{Name}{Text.Of(budget)}D";
}
