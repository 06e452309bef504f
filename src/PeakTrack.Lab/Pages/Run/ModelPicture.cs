using PeakTrack.Engine;

namespace PeakTrack.Lab.Pages;

/// <summary>What a run's model expects where its journal ends. <see cref="Data"/> is that of Web/picture.js.</summary>
internal sealed record ModelPicture
{
    private const int PointsOnCut = 121, MostViews = 6;

    /// <summary>A limit that lies within so many standard deviations may be broken.</summary>
    private const double DoubtfulDeviations = 2;

    /// <param name="engine">The run.</param>
    /// <param name="start">The run's first setting, if it has had one.</param>
    /// <param name="cancellationToken">Ends the work early.</param>
    public ModelPicture(RunEngine engine, double[]? start, CancellationToken cancellationToken)
    {
        Result = engine.GetResult();
        Forecast? At(IReadOnlyList<double>? point) =>
            point is not null && engine.Setup.Space.Admit([.. point]) is { } admitted
                ? engine.Forecast(admitted, context: null)
                : null;

        IEnumerable<Optimum> centres = Result.Best is { Id: null } loner ? [loner, .. Result.Optima] : Result.Optima;
        Data = new
        {
            Result.Evaluations,
            Result.Context,
            Result.HasEvidence,
            atBest = At(Result.Best?.Point),
            atStart = At(start),
            views = centres.Take(MostViews).Select(centre => new { centre, cuts = Cuts(engine, centre, cancellationToken) })
                .Where(view => view.cuts.Count > 0).ToArray(),
        };
    }

    /// <summary>The numbers are those of Web/picture.js.</summary>
    private enum Verdict
    {
        Allowed,
        Doubtful,
        Forbidden,
        AgainstRule,
    }

    public TrackerResult Result { get; }

    public object Data { get; }

    /// <inheritdoc cref="RollingSchedule.Data"/>
    public object? Schedule { get; init; }

    /// <summary>A row has the variable's value, the value expected there, its standard deviation, and the verdict.</summary>
    private static List<object> Cuts(RunEngine engine, Optimum centre, CancellationToken cancellationToken)
    {
        List<object> cuts = [];
        SearchSpace space = engine.Setup.Space;
        foreach ((int index, Variable variable) in space.Variables.Index().Where(v => space.IsFree(v.Index)))
        {
            cancellationToken.ThrowIfCancellationRequested();
            List<double[]> rows = [];
            double[] point = [.. centre.Point];
            foreach (double x in ValuesOf(variable).Append(centre.Point[index]).Distinct().Order())
            {
                point[index] = x;
                (space.Region as Region)?.Shape.Complete(point);
                if (engine.Forecast(point, context: null) is { } expected
                    && double.IsFinite(expected.Value + expected.Uncertainty))
                {
                    Verdict verdict = space.Contains(point, "A cut") ? Judge(expected) : Verdict.AgainstRule;
                    rows.Add([x, Page.Short(expected.Value, 9), Page.Short(expected.Uncertainty, 3), (int)verdict]);
                }
            }

            if (rows.Count > 0)
            {
                cuts.Add(new { variable = index, rows });
            }
        }

        return cuts;
    }

    /// <summary>A constraint of which nothing is known is NaN, and so doubtful.</summary>
    private static Verdict Judge(Forecast expected)
    {
        if (expected.Constraints.Any(limit => limit.Value > 0))
        {
            return Verdict.Forbidden;
        }

        return expected.Constraints.All(limit => limit.Value + (DoubtfulDeviations * limit.Uncertainty) <= 0)
            ? Verdict.Allowed
            : Verdict.Doubtful;
    }

    private static IEnumerable<double> ValuesOf(Variable variable)
    {
        BoxMap map = new(new SearchSpace(variable));
        return Enumerable.Range(0, PointsOnCut).Select(i => map.ToUser([Geometry.BoxSize * i / (PointsOnCut - 1)])[0]);
    }
}
