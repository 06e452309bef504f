using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Measures;
using PeakTrack.Lab.Reports;
using static PeakTrack.Lab.Paper.PaperStudy;

namespace PeakTrack.Lab.Paper;

/// <summary>A claim, with its verdict under each interpretation.</summary>
internal sealed record JudgedClaim(ClaimGroup Group, Claim Claim, Verdict[] ByInterpretation);

/// <summary>What to conclude, the verdicts on the paper's claims, and its figures beside ours.</summary>
internal sealed class ReproductionReport
{
    public const string Title = "The MPSO paper, reproduced";

    private const string HowToRead =
        "A claim holds if all its tests confirm it, and does not hold if one contradicts it (two-sided tests at the 5% level, "
        + "with Holm's correction within the claim). A claim about most cases goes by the majority. In brackets: the tests that "
        + "confirm it, those that contradict it, and all. The first column of verdicts is the paper as printed.";

    private readonly StudyResults _study;
    private readonly IReadOnlyList<ExperimentReport> _experiments;
    private readonly (string Title, Table Table)[] _tables;

    public ReproductionReport(StudyResults study, IReadOnlyList<ExperimentReport> experiments)
    {
        (_study, _experiments, Interpretations) = (study, experiments, Interpretation.All(study));
        Verdicts =
        [
            .. from claims in Claims.Groups
               from claim in claims.Claims
               select new JudgedClaim(claims, claim, [.. Interpretations.Select(claim.Judge)]),
        ];
        Conclusions = Conclusion.Draw(Interpretations);
        _tables = new FigureTables(Interpretations).All();
    }

    public IReadOnlyList<Interpretation> Interpretations { get; }

    /// <summary>Group by group, each claim with its verdict under each of the <see cref="Interpretations"/>.</summary>
    public IReadOnlyList<JudgedClaim> Verdicts { get; }

    public IReadOnlyList<string> Conclusions { get; }

    private string Introduction =>
        $"Moving Peaks, changes not announced, {Plural.Of(_study.Experiments[0].Design.Runs, "run")} for the tables and "
        + $"{Interpretations[0].ResultsOf(Operators)?.Design.Runs} for Figures 7 and 8. "
        + (_study.IsComplete ? "" : "Unfinished: some runs are missing. ")
        + (_study.Experiments.Any(results => results.Design.Outdated.Any()) ? "Some runs are outdated; see the settings. " : "")
        + "The paper prints lorentzian peaks but cites cones, states 50 particles but reports more peaks than they can hold, "
        + "and defines the error before change but calls it the offline error. So everything is given under all eight readings. "
        + "As printed means lorentzian peaks, 50 particles and the error before change; 100 particles are fitted to Table 2.";

    public IEnumerable<ReportFile> Files()
    {
        Markdown page = new Markdown().Heading(1, Title).Heading(2, "Conclusions");
        foreach (string conclusion in Conclusions)
        {
            page.Paragraph(conclusion);
        }

        page.Heading(2, "Claims").Paragraph(Introduction).Paragraph(HowToRead);
        foreach (ClaimGroup claims in Claims.Groups)
        {
            page.Heading(3, claims.Title).Table(ClaimsTable(claims, boldIfHolds: false));
        }

        foreach ((string title, Table table) in _tables)
        {
            page.Heading(2, title).Table(table);
        }

        foreach ((int number, string experiment) in new[] { (7, Operators), (8, Schedules) })
        {
            page.Heading(2, $"Figure {number}");
            foreach (Interpretation interpretation in Interpretations.Where(i => i.Error == MeasureNames.ErrorBeforeChange))
            {
                string path = $"figures/figure-{number}-{interpretation.Shape}-{interpretation.Population}.svg";
                page.Image($"{interpretation.Shape}, {interpretation.Swarm}", path);
                yield return new ReportFile(path, Curves(experiment, interpretation).ToSvg());
            }
        }

        yield return new ReportFile("reproduction.md", page.ToString());
        yield return new ReportFile("reproduction.tex", Latex.Of([.. _tables.Select(table => table.Table)]));
        yield return new ReportFile("published.csv", new FigureTables(Interpretations).PublishedCsv());
        yield return new ReportFile("claims.csv", ClaimsCsv());
    }

    /// <summary>The chapter that Web/study.js shows before the experiments.</summary>
    public object PageData() => new
    {
        Conclusions,
        introduction = new[] { Introduction, HowToRead },
        groups = Claims.Groups.Select(claims => new { claims.Title, table = ClaimsTable(claims, boldIfHolds: true) }),
        tables = _tables.Select(part => new { part.Title, part.Table }),
    };

    /// <summary>A row for each claim, and a column for each interpretation.</summary>
    private Table ClaimsTable(ClaimGroup claims, bool boldIfHolds) => new(
        claims.Evidence,
        [
            ["claim", .. Interpretations.Select(interpretation => interpretation.Name)],
            .. Verdicts.Where(row => row.Group == claims).Select(row => (TableCell[])
            [
                $"{row.Claim.Source}: {row.Claim.Wording}",
                .. row.ByInterpretation.Select(v => new TableCell(
                    v.Tests == 0 ? v.Word : $"{v.Word} ({v.Confirmed}/{v.Contradicted}/{v.Tests})",
                    boldIfHolds && v.Word == Verdict.Holds)),
            ]),
        ]);

    /// <summary>The error curves of the interpretation's problem, for the algorithms of the interpretation's size.</summary>
    private LineChart Curves(string experiment, Interpretation interpretation)
    {
        ExperimentReport report = _experiments.Single(report => report.Results.Design.Name == experiment);
        LineChart chart = report.Figures.Curves.Single(chart => chart.Title == interpretation.Problem);
        IReadOnlyList<Variant> algorithms = report.Results.Design.Algorithms;
        string size = Text.Of(interpretation.Population);
        return chart with { Lines = [.. chart.Lines.Where((_, i) => algorithms[i].Options["population"] == size)] };
    }

    private string ClaimsCsv() => CsvTables.Write(
        [
            "source", "claim", "shape", "population", "error", "verdict", "tests", "confirmed", "contradicted", "group", "kind",
            "fitted",
        ],
        from row in Verdicts
        from cell in Interpretations.Zip(row.ByInterpretation,
            (interpretation, verdict) => (Interpretation: interpretation, Verdict: verdict))
        select new object?[]
        {
            row.Claim.Source, row.Claim.Statement,
            cell.Interpretation.Shape, cell.Interpretation.Population, cell.Interpretation.Error,
            cell.Verdict.Word, cell.Verdict.Tests, cell.Verdict.Confirmed, cell.Verdict.Contradicted,
            row.Group.Key, row.Claim.Kind, Text.Of(row.Claim.IsFitted || cell.Interpretation.IsFitted),
        });
}
