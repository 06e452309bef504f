using System.Globalization;
using System.Xml;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using PeakTrack.Lab.Statistics;

namespace PeakTrack.Lab.Reports;

/// <summary>Means along an axis.</summary>
internal sealed record ChartLine(string Label, IReadOnlyList<(double X, Summary Y)> Points);

/// <summary>A figure of means with their 95% confidence intervals. Lines differ in dashes too, for print in grey.</summary>
internal sealed record LineChart(string Title, string Subtitle, string XTitle, string YTitle, IReadOnlyList<ChartLine> Lines)
{
    public const int MostLines = 12;
    private const double PlotWidth = 520, Height = 360;

    /// <summary>
    /// Okabe and Ito's colours, which colour-blind readers can tell apart, without the yellow that vanishes on white.
    /// </summary>
    private static readonly OxyColor[] Colours =
        [.. new[] { "#0072B2", "#D55E00", "#009E73", "#000000", "#CC79A7", "#E69F00", "#56B4E9" }.Select(OxyColor.Parse)];

    private static readonly double[]?[] Dashes = [null, [4, 2], [1, 1.5], [6, 2, 1, 2], [8, 3]];
    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];

    /// <summary>Whether the points are a few chosen values, which get markers and ticks, or a dense curve.</summary>
    public bool IsDiscrete { get; init; }

    public bool HasPoints => Lines.Any(line => line.Points.Count > 0);

    public string ToSvg()
    {
        ChartLine[] lines =
            [.. Lines.Select(line => line with { Points = [.. line.Points.Where(point => double.IsFinite(point.Y.Mean))] })];
        double[] xs = [.. lines.SelectMany(line => line.Points).Select(point => point.X).Distinct().Order()];
        double[] means = [.. lines.SelectMany(line => line.Points).Select(point => point.Y.Mean).Order()];
        bool logarithmic = means is [> 0 and var least, .., var most] && most / least > 20;

        PlotModel model = new()
        {
            Title = Plain(Title),
            Subtitle = Plain(Subtitle),
            TitleFontSize = 14,
            SubtitleFontSize = 11,
            SubtitleColor = OxyColor.Parse("#555555"),
            TitlePadding = 8,
            ClipTitle = false,
            TitleFontWeight = FontWeights.Normal,
            DefaultFont = "Arial",
            DefaultFontSize = 13,
            Culture = CultureInfo.InvariantCulture,
            Background = OxyColors.White,
            Padding = new OxyThickness(8),
            PlotAreaBorderThickness = new OxyThickness(1, 0, 0, 1),
        };
        model.Axes.Add(XAxis(xs));
        model.Axes.Add(YAxis(logarithmic, means));
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.RightMiddle,
            LegendSymbolLength = 30,
            LegendFontSize = 12,
            LegendLineSpacing = 3,
        });

        // An interval of few runs can reach below zero, where no error, count or share lies.
        double floor = logarithmic ? means[0] / 2 : means is [>= 0, ..] ? 0 : double.NegativeInfinity;
        foreach (Series series in lines.Select((line, i) => Band(line, i, floor, xs))
            .Concat<Series>(lines.Select((line, i) => Line(line, i, xs))))
        {
            model.Series.Add(series);
        }

        double width = Math.Max(PlotWidth, Math.Max(Ruler.WidthOf(Title, 14), Ruler.WidthOf(Subtitle, 11)))
            + lines.Max(line => Ruler.WidthOf(line.Label, 12)) + 60;
        SvgExporter exporter = new() { Width = Math.Ceiling(width), Height = Height, TextMeasurer = new Ruler() };
        return exporter.ExportToString(model).TrimStart('\uFEFF');
    }

    /// <summary>OxyPlot reads ^{ and _{ as formulas, so an invisible character parts them. XML cannot hold every character.</summary>
    private static string Plain(string text) =>
        string.Concat(Text.Printable(text).Select(c => XmlConvert.IsXmlChar(c) || char.IsSurrogate(c) ? c : '?'))
        .Replace("^{", "^\u200B{", StringComparison.Ordinal).Replace("_{", "_\u200B{", StringComparison.Ordinal);

    private static string Tick(double value) => Table.Number(value, "g6");

    private LinearAxis XAxis(double[] xs)
    {
        LinearAxis axis = new() { Position = AxisPosition.Bottom, Title = Plain(XTitle), AxisTitleDistance = 4, MinorTickSize = 0 };
        if (IsDiscrete)
        {
            (axis.Minimum, axis.Maximum, axis.MajorStep) = (-0.2, xs.Length - 0.8, Math.Ceiling(xs.Length / 12.0));
            axis.LabelFormatter = place => Tick(xs.ElementAtOrDefault((int)Math.Round(place)));
        }
        else
        {
            (axis.Minimum, axis.MaximumPadding, axis.LabelFormatter) = (0, 0, Tick);
        }

        return axis;
    }

    private Axis YAxis(bool logarithmic, double[] means)
    {
        Axis axis = logarithmic
            ? new LogarithmicAxis()
            : new LinearAxis { Minimum = means is [>= 0, ..] ? 0 : double.NaN, MinorTickSize = 0 };
        (axis.Position, axis.Title, axis.AxisTitleDistance, axis.LabelFormatter) = (AxisPosition.Left, Plain(YTitle), 6, Tick);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.Parse("#E6E6E6"));
        (axis.MinimumPadding, axis.MaximumPadding, axis.IntervalLength) = (0.03, 0.03, 35);
        return axis;
    }

    /// <summary>Swept values mostly grow by factors, so they stand at even distances.</summary>
    private double PlaceOf(double x, double[] xs) => IsDiscrete ? Array.IndexOf(xs, x) : x;

    private AreaSeries Band(ChartLine line, int index, double floor, double[] xs)
    {
        AreaSeries band = new()
        {
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
            Fill = OxyColor.FromAColor(26, Colours[index % Colours.Length]),
        };
        foreach ((double x, Summary y) in line.Points)
        {
            double margin = y.Margin();
            band.Points.Add(new DataPoint(PlaceOf(x, xs), y.Mean + margin));
            band.Points2.Add(new DataPoint(PlaceOf(x, xs), Math.Max(floor, y.Mean - margin)));
        }

        return band;
    }

    private LineSeries Line(ChartLine line, int index, double[] xs)
    {
        LineSeries series = new()
        {
            Title = Plain(line.Label),
            Color = Colours[index % Colours.Length],
            StrokeThickness = 1.8,
            Dashes = Dashes[index % Dashes.Length],
            MarkerType = IsDiscrete ? Markers[index % Markers.Length] : MarkerType.None,
            MarkerFill = Colours[index % Colours.Length],
            MarkerSize = 3.5,
        };
        series.Points.AddRange(line.Points.Select(point => new DataPoint(PlaceOf(point.X, xs), point.Y.Mean)));
        return series;
    }

    /// <summary>OxyPlot's own measure of text is too small, which cuts labels off. This one errs on the wide side.</summary>
    private sealed class Ruler() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public static double WidthOf(string text, double size) => size * text.Sum(c => c switch
        {
            ' ' or '.' or ',' or 'i' or 'l' or 't' or 'f' or 'j' => 0.32,
            'm' or 'w' or 'M' or 'W' or '%' or '@' or > '\u024F' => 1,
            _ => char.IsUpper(c) ? 0.76 : 0.58,
        });

        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(WidthOf(text ?? "", fontSize), 1.25 * fontSize);
    }
}
