using PeakTrack.Engine;
using PeakTrack.Journal;
using PeakTrack.Lab.Files;

namespace PeakTrack.Lab.Pages;

/// <summary>What a run's model expects where its journal ends, along each variable through each of its best points.</summary>
/// <param name="Result">The run's result there.</param>
/// <param name="Views">The data of Web/picture.js.</param>
internal sealed record ModelPicture(TrackerResult Result, IReadOnlyList<ModelPicture.View> Views)
{
    private const int PointsOnCut = 121, MostViews = 6;

    /// <summary>Null unless the algorithm has a model, and this release can bring it to the journal's end.</summary>
    public static ModelPicture? Of(JournalReader journal, JournalSummary end, CancellationToken cancellationToken)
    {
        if (journal.RestoreModel(Catalog.BuiltIn.FindAlgorithm, end, cancellationToken)
            is not { RestartCause: RestartCause.None, Engine: var engine })
        {
            return null;
        }

        TrackerResult result = engine.GetResult();
        IEnumerable<Optimum> centres = result.Best is { Id: null } loner ? [loner, .. result.Optima] : result.Optima;
        View[] views = [.. centres.Take(MostViews).Select(centre => new View(centre, Cuts(engine, centre)))];
        return views.Any(view => view.Cuts.Count > 0) ? new ModelPicture(result, views) : null;
    }

    private static List<Cut> Cuts(RunEngine engine, Optimum centre)
    {
        List<Cut> cuts = [];
        foreach ((int index, Variable variable) in engine.Setup.Space.Variables.Index().Where(v => !v.Item.IsFixed))
        {
            List<double[]> rows = [];
            double[] point = [.. centre.Point];
            foreach (double x in ValuesOf(variable).Append(centre.Point[index]).Distinct().Order())
            {
                point[index] = x;
                if (engine.Predict(point) is { Uncertainty: { } deviation } expected
                    && double.IsFinite(expected.Value + deviation))
                {
                    rows.Add([x, Page.Short(expected.Value, 9), Page.Short(deviation, 3)]);
                }
            }

            if (rows.Count > 0)
            {
                cuts.Add(new Cut(index, rows));
            }
        }

        return cuts;
    }

    private static IEnumerable<double> ValuesOf(Variable variable)
    {
        BoxMap map = new(new SearchSpace(variable));
        return Enumerable.Range(0, PointsOnCut).Select(i => map.ToUser([Geometry.BoxSize * i / (PointsOnCut - 1)])[0]);
    }

    internal sealed record View(Optimum Centre, IReadOnlyList<Cut> Cuts);

    /// <summary>A row is the variable's value, the value expected there, and its standard deviation.</summary>
    internal sealed record Cut(int Variable, IReadOnlyList<double[]> Rows);
}
