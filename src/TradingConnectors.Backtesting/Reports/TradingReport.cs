namespace TradingConnectors.Backtesting;

/// <summary>
/// What a run gained, what it risked, and how far the result can be trusted. It is immutable, and its size does not depend on the
/// length of the run. The same run gives the same text, JSON and HTML, in any culture and time zone.
/// </summary>
public sealed class TradingReport
{
    internal TradingReport(ReportContent content) => Content = content;

    /// <summary>What was run.</summary>
    public string Title => Content.Title;

    /// <summary>The main figures, over all venues and markets.</summary>
    public ReportSummary Summary => Content.Summary;

    /// <summary>The reasons not to trust the result. Show them wherever you show the figures.</summary>
    public IReadOnlyList<ReportWarning> Warnings => Content.Warnings;

    internal ReportContent Content { get; }

    /// <summary>The figures and warnings as lines for a terminal. Control characters in names and tags are spelt out.</summary>
    public override string ToString() => TextReport.Write(Content);

    /// <summary>The figures, warnings and thinned series as one line of JSON, with snake_case keys and decimals as strings.</summary>
    public string ToJson() => JsonReport.Write(Content);

    /// <summary>One page with the figures, warnings and charts. It has no script, and loads nothing.</summary>
    public string ToHtml() => HtmlReport.Write(Content);
}
