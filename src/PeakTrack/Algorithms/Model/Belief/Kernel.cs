using System.Runtime.CompilerServices;

namespace PeakTrack.Algorithms.Model;

/// <summary>
/// The covariance: space × change + level, of which each is a sum of terms. Space depends on the inputs that are set, and the
/// other two on the circumstances, which are only read. Many settings can thus be predicted under the same circumstances at
/// little cost.
/// </summary>
internal sealed class Kernel
{
    /// <summary>Less noise than this would leave the inverse to rounding.</summary>
    public const double LeastNoise = 2e-8;

    private readonly Term[] _space, _change, _level;
    private readonly Hyperparameter[] _lengths, _conditionLengths;
    private readonly Hyperparameter _noise;
    private readonly Matrix _changeRow, _levelRow, _spaceRow;

    /// <param name="axes">The inputs that are set.</param>
    /// <param name="conditions">The number of those that are read.</param>
    /// <param name="priors">What is expected.</param>
    /// <param name="learned">Gets the hyperparameters.</param>
    /// <param name="capacity">The most points in a row.</param>
    public Kernel(Axes axes, int conditions, Priors priors, Hyperparameters learned, int capacity)
    {
        Prior length = priors.Length with { Usual = priors.Length.Usual * Math.Sqrt(axes.Count) };
        Hyperparameter one = learned.Add(Prior.Fixed(1)), jump = learned.Add(priors.Jump);
        (_lengths, _noise) = (learned.AddGroup(axes.Count, length, priors.LengthSpread), learned.Add(priors.Noise));
        _space = Present(
            new Matern(one, _lengths),
            new Additive(learned.Add(priors.Additive), _lengths, learned.Add(priors.Detail)));

        // A condition may change the shape, the level, both or neither, so it has a length for each.
        Hyperparameter[] NewLengths() => learned.AddGroup(conditions, priors.ConditionLength, priors.ConditionSpread);
        Matern ByConditions(Prior variance, Hyperparameter[] lengths) =>
            new(learned.Add(conditions > 0 ? variance : Prior.Fixed(0)), lengths, Frame.FirstCondition);
        _conditionLengths = NewLengths();
        _change = Present(
            new Constant(one),
            new Ageing(learned.Add(priors.Moving), learned.Add(priors.Rate), jump),
            ByConditions(priors.ShapeByConditions, _conditionLengths));
        _level = Present(
            new Constant(learned.Add(priors.Offset)),
            new Ageing(learned.Add(priors.Level), learned.Add(priors.LevelRate), learned.Add(priors.Jump)),
            new Wander(learned.Add(priors.Wander)),
            ByConditions(priors.LevelByConditions, NewLengths()));
        (_changeRow, _levelRow, _spaceRow) = (new(1, capacity), new(1, capacity), new(1, capacity));
        Lengths = new double[axes.Count];
        Refresh();
    }

    /// <summary>For each variable, in percent of its range.</summary>
    public double[] Lengths { get; }

    /// <summary>For each condition, the change over which the shape becomes another.</summary>
    public double[] ConditionLengths => [.. _conditionLengths.Select(length => length.Value)];

    public double Noise => _noise.Value + LeastNoise;

    /// <summary>The variance of what depends on the setting.</summary>
    public double Shape => VarianceOf(_space) * VarianceOf(_change);

    public double Diagonal => Shape + VarianceOf(_level);

    /// <summary>Lets learning go on from lengths of at most these, and the noise from its prior.</summary>
    public void Sharpen(double[] longest)
    {
        _noise.Log = Math.Min(_noise.Log, _noise.Centre);
        for (int j = 0; j < longest.Length; j++)
        {
            _lengths[j].Log = Math.Min(_lengths[j].Log, Elementary.Log(longest[j]));
        }
    }

    /// <summary>Takes up the hyperparameters' present values.</summary>
    public void Refresh()
    {
        for (int j = 0; j < Lengths.Length; j++)
        {
            Lengths[j] = _lengths[j].Value;
        }
    }

    /// <summary>
    /// Sets the circumstances for the calls of <see cref="Row"/> that follow, by their gaps to so many samples.
    /// </summary>
    public void Under(Matrix circumstanceGaps, int count)
    {
        Sum(_change, circumstanceGaps, _changeRow.Vectors(0, count));
        Sum(_level, circumstanceGaps, _levelRow.Vectors(0, count));
    }

    /// <summary>Writes the covariances of one setting with the samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Row(Matrix settingGaps, Span<Lanes> row)
    {
        Sum(_space, settingGaps, row);
        for (int v = 0; v < row.Length; v++)
        {
            row[v] = (row[v] * _changeRow.Vector(0, v)) + _levelRow.Vector(0, v);
        }
    }

    /// <summary>The covariances with the samples of a setting that is far from them all.</summary>
    public ReadOnlySpan<Lanes> FarRow(int count) => _levelRow.Vectors(0, count);

    /// <summary>Writes the covariances of one setting with others under the same circumstances.</summary>
    public void RowAmongSettings(Matrix settingGaps, Span<Lanes> row)
    {
        Sum(_space, settingGaps, row);
        foreach (ref Lanes covariance in row)
        {
            covariance = (covariance * VarianceOf(_change)) + (Lanes.One * VarianceOf(_level));
        }
    }

    /// <summary>
    /// Adds the weighted derivatives of one sample's covariances with the samples to the hyperparameters' slopes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSlopes(Matrix settingGaps, Matrix circumstanceGaps, ReadOnlySpan<Lanes> weights, double ownWeight)
    {
        // By the product rule, the terms of each factor are weighted by the other factor.
        int count = weights.Length * Lanes.Count;
        Span<Lanes> space = _spaceRow.Vectors(0, count), change = _changeRow.Vectors(0, count);
        Sum(_space, settingGaps, space);
        Sum(_change, circumstanceGaps, change);
        for (int v = 0; v < weights.Length; v++)
        {
            space[v] *= weights[v];
            change[v] *= weights[v];
        }

        AddSlopes(_space, settingGaps, change);
        AddSlopes(_change, circumstanceGaps, space);
        AddSlopes(_level, circumstanceGaps, weights);
        _noise.AddSlope(ownWeight * _noise.Value);
    }

    private static Term[] Present(params Term[] terms) => Array.FindAll(terms, term => term.Variance.Value > 0);

    private static double VarianceOf(Term[] terms)
    {
        double sum = 0;
        foreach (Term term in terms)
        {
            sum += term.Variance.Value;
        }

        return sum;
    }

    private static void Sum(Term[] terms, Matrix gaps, Span<Lanes> row)
    {
        row.Clear();
        foreach (Term term in terms)
        {
            term.Add(gaps, row);
        }
    }

    private static void AddSlopes(Term[] terms, Matrix gaps, ReadOnlySpan<Lanes> weights)
    {
        foreach (Term term in terms)
        {
            term.AddSlopes(gaps, weights);
        }
    }
}
