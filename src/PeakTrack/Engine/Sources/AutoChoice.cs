using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// Which algorithm works for <see cref="Auto"/>. It depends only on what a journal holds, so a replay hands over where the run
/// did. docs/auto.md has the rules and their measurements.
/// </summary>
internal sealed class AutoChoice
{
    /// <summary>The next optimizer gets so many of the latest readings, which is as many as the model reads of a table.</summary>
    public const int ReadingsKept = 1000;

    /// <summary>Up to this budget the model opens a run: so many evaluations for each variable, within these limits.</summary>
    private const int ShortPerVariable = 600, AlwaysShort = 1000, NeverShort = 3000;

    /// <summary>
    /// On a still function the model is better at finding hills, and adaptive at climbing narrow ones. The model gets so many
    /// evaluations in all, so many for each variable, or that part of the budget, whichever is most.
    /// </summary>
    private const int ShortestStill = 150, StillPerVariable = 20, StillPart = 4;

    /// <summary>The model slows down with each trial that is out. This many still hold a laboratory's plate.</summary>
    private const int WidestForModel = 128;

    /// <summary>
    /// A larger budget says that evaluations are cheap, and the model would take minutes where they take a second.
    /// </summary>
    private const int LongestForModel = 100_000;

    /// <summary>The noise is judged at this interval, which gives a new optimizer time to measure it.</summary>
    private const int JudgedEvery = 250;

    /// <summary>Noise is loud from this share of the distance between the lowest and the highest tenth of the values.</summary>
    private const double Loud = 0.1;

    private readonly Auto _auto;
    private readonly long _stillEnough;
    private bool _isModel;
    private long _begunAt, _stillSince, _judgedAt;

    /// <param name="auto">The algorithm.</param>
    /// <param name="setup">The run's settings.</param>
    /// <param name="evaluations">Those of the earlier optimizers.</param>
    public AutoChoice(Auto auto, RunSetup setup, long evaluations)
    {
        int variables = setup.Space.Variables.Count(variable => !variable.IsFixed);
        bool allowsModel = variables <= auto.Model.MaxVariables && setup.Options.BatchWidth <= WidestForModel
            && auto.Adaptive == new Adaptive() && setup.FirstBudget is null or <= LongestForModel;
        bool isShort = evaluations < NeverShort
            && (setup.FirstBudget ?? 0) <= Math.Clamp(ShortPerVariable * variables, AlwaysShort, NeverShort);
        bool needsModel = setup.Options.NeedsModel;
        (_auto, _stillEnough) = (auto, StillEnough(variables, setup.FirstBudget ?? AlwaysShort));
        Begin(needsModel || (allowsModel && isShort), evaluations, isFinal: needsModel || !allowsModel);
    }

    public Algorithm Algorithm => _isModel ? _auto.Model : _auto.Adaptive;

    /// <summary>Whether no handover will follow.</summary>
    public bool IsFinal { get; private set; }

    /// <summary>Looks at the run between two rounds, and returns whether it has chosen the other algorithm.</summary>
    /// <param name="source">The present optimizer.</param>
    /// <param name="evaluations">The evaluations so far.</param>
    /// <param name="pending">The trials that are out.</param>
    /// <param name="readings">The latest readings.</param>
    public bool Review(ProposalSource source, long evaluations, int pending, List<(Reading Reading, long Changes)> readings)
    {
        bool wasModel = _isModel;
        _stillSince = source.IsStill ? _stillSince : evaluations;
        if (pending >= WidestForModel)
        {
            Begin(isModel: false, evaluations, isFinal: true);
        }
        else if (_isModel && evaluations - _stillSince >= _stillEnough)
        {
            Begin(isModel: false, evaluations, isFinal: false);
        }
        else if (evaluations - _judgedAt >= JudgedEvery && (!_isModel || evaluations >= NeverShort))
        {
            _judgedAt = evaluations;
            if (source.Noise > 0 && source.Noise > Loud * SpreadOf(readings))
            {
                Begin(isModel: true, evaluations, isFinal: true);
            }
            else if (_isModel)
            {
                Begin(isModel: false, evaluations, isFinal: false);
            }
            else
            {
                // Keeping readings for a handover slows a cheap function, so it ends.
                IsFinal = evaluations - _begunAt >= NeverShort;
            }
        }

        return _isModel != wasModel;
    }

    public void Transfer(Checkpoint checkpoint)
    {
        (_isModel, IsFinal, _begunAt) = (checkpoint.Keep(_isModel), checkpoint.Keep(IsFinal), checkpoint.Keep(_begunAt));
        (_stillSince, _judgedAt) = (checkpoint.Keep(_stillSince), checkpoint.Keep(_judgedAt));
    }

    private static long StillEnough(int variables, long budget)
    {
        long enough = Math.Max(Math.Max(ShortestStill, StillPerVariable * variables), Math.Min(budget, NeverShort) / StillPart);

        // A handover shortly before the end would leave adaptive no time to settle.
        return budget < 2 * enough ? Math.Max(enough, budget) : enough;
    }

    private static double SpreadOf(List<(Reading Reading, long Changes)> readings)
    {
        double[] values = [.. readings.TakeLast(ReadingsKept).Select(kept => kept.Reading.Value).Where(double.IsFinite)];
        Array.Sort(values);
        return values.Length == 0 ? 0 : values[^(1 + (values.Length / 10))] - values[values.Length / 10];
    }

    private void Begin(bool isModel, long evaluations, bool isFinal) =>
        (_isModel, IsFinal, _begunAt, _stillSince, _judgedAt) = (isModel, isFinal, evaluations, evaluations, evaluations);
}
