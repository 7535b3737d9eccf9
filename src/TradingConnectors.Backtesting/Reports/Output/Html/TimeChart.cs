using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Series;

namespace TradingConnectors.Backtesting;

/// <summary>A chart over the time of a run, drawn as SVG. All charts of a run have the same time axis, so they line up on the page.</summary>
internal sealed class TimeChart(DateTimeOffset start, DateTimeOffset end)
{
    private const byte AreaOpacity = 40;
    private const double LineThickness = 1.25;
    private const int WideChart = 600;

    private readonly List<Func<Series>> _series = [];
    private readonly List<Func<Annotation>> _bands = [];
    private readonly List<double> _values = [];

    public TimeChart Line(IReadOnlyList<SeriesPoint> points, OxyColor color) => Add(points, () =>
    {
        var line = new LineSeries { Color = color, StrokeThickness = LineThickness, MinimumSegmentLength = 1 };
        line.Points.AddRange(Steps(points));
        return line;
    });

    public TimeChart Area(IReadOnlyList<SeriesPoint> points, OxyColor color, decimal baseline) => Add(points, () =>
    {
        var area = new AreaSeries { Color = color, Color2 = OxyColors.Transparent, Fill = OxyColor.FromAColor(AreaOpacity, color), StrokeThickness = LineThickness, MinimumSegmentLength = 1 };
        area.Points.AddRange(Steps(points));
        area.Points2.AddRange([new DataPoint(ChartAxes.X(start), (double)baseline), new DataPoint(ChartAxes.X(end), (double)baseline)]);
        return area;
    });

    public TimeChart Markers(IReadOnlyList<SeriesPoint> points, OxyColor color, ChartMarker marker) => Add(points, () =>
    {
        var scatter = new ScatterSeries { MarkerType = MarkerType.Custom, MarkerOutline = OutlineOf(marker), MarkerFill = color, MarkerSize = points.Count > 40 ? 3 : 4.5 };
        scatter.Points.AddRange(points.Select(point => new ScatterPoint(ChartAxes.X(point.Time), (double)point.Value)));
        return scatter;
    });

    /// <summary>Shades the times at which the series is not zero.</summary>
    public TimeChart Bands(IReadOnlyList<SeriesPoint> points, OxyColor color)
    {
        foreach (var step in Steps(points).Chunk(2).Where(step => step[0].Y != 0))
        {
            _bands.Add(() => new RectangleAnnotation { MinimumX = step[0].X, MaximumX = step[1].X, Fill = OxyColor.FromAColor(AreaOpacity, color), Layer = AnnotationLayer.BelowSeries });
        }

        return this;
    }

    /// <summary>An element to put into a page, which scales with it. The id must differ from that of every other chart there.</summary>
    public string ToSvg(int width, int height, int id)
    {
        var model = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFontSize = 12,
            PlotAreaBorderThickness = new OxyThickness(0),
            Padding = new OxyThickness(0),
            PlotMargins = new OxyThickness(left: 68, top: 8, right: 28, bottom: 24),
        };
        model.Axes.Add(ChartAxes.Time(start, end, maxLabels: width >= WideChart ? 9 : 4));
        model.Axes.Add(ChartAxes.Values(_values.DefaultIfEmpty().Min(), _values.DefaultIfEmpty().Max(), maxLabels: height / 36));
        foreach (var create in _series)
        {
            model.Series.Add(create());
        }

        foreach (var create in _bands)
        {
            model.Annotations.Add(create());
        }

        var drawn = new SvgExporter { Width = width, Height = height, IsDocument = false }.ExportToString(model);

        // The library numbers the clip paths of each chart from one, but a page has one space of ids.
        var svg = XElement.Parse(drawn.Replace("\"clipPath", $"\"chart{id}-", StringComparison.Ordinal).Replace("#clipPath", $"#chart{id}-", StringComparison.Ordinal));
        svg.SetAttributeValue("viewBox", $"0 0 {width} {height}");
        svg.SetAttributeValue("role", "img");

        // A page needs no namespace, and without its address the file names no host at all.
        svg.Attributes().Where(attribute => attribute.IsNamespaceDeclaration).Remove();
        foreach (var element in svg.DescendantsAndSelf())
        {
            element.Name = element.Name.LocalName;
        }

        return svg.ToString(SaveOptions.DisableFormatting);
    }

    private static ScreenPoint[] OutlineOf(ChartMarker marker) => marker switch
    {
        ChartMarker.Up => [new(0, -1.1), new(1, 0.7), new(-1, 0.7)],
        ChartMarker.Down => [new(0, 1.1), new(1, -0.7), new(-1, -0.7)],
        _ => [new(0, -1.6), new(1.6, 0), new(0, 1.6), new(-1.6, 0)],
    };

    private TimeChart Add(IReadOnlyList<SeriesPoint> points, Func<Series> create)
    {
        if (points.Count > 0)
        {
            _series.Add(create);
            _values.AddRange(points.Select(point => (double)point.Value));
        }

        return this;
    }

    // Each value holds until the next, and the last until the end of the run.
    private IEnumerable<DataPoint> Steps(IReadOnlyList<SeriesPoint> points)
    {
        for (var index = 0; index < points.Count; index++)
        {
            var value = (double)points[index].Value;
            yield return new DataPoint(ChartAxes.X(points[index].Time), value);
            yield return new DataPoint(ChartAxes.X(index + 1 < points.Count ? points[index + 1].Time : end), value);
        }
    }
}
