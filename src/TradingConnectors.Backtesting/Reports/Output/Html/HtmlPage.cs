using System.Net;
using System.Text;

namespace TradingConnectors.Backtesting;

/// <summary>Builds a page. Whatever is passed as text is encoded, so only <see cref="Markup"/> can add an element.</summary>
internal sealed class HtmlPage
{
    private readonly StringBuilder _html = new();

    public void Markup(string markup) => _html.Append(markup).Append('\n');

    public void Text(string tag, string text) => Text(tag, cssClass: null, text);

    public void Text(string tag, string? cssClass, string text) => Markup($"{Opening(tag, cssClass)}{WebUtility.HtmlEncode(VisibleText.Escape(text))}</{tag}>");

    public void Element(string tag, Action writeContent) => Element(tag, cssClass: null, writeContent);

    public void Element(string tag, string? cssClass, Action writeContent)
    {
        Markup(Opening(tag, cssClass));
        writeContent();
        Markup($"</{tag}>");
    }

    /// <summary>A table whose first column names the row. It scrolls sideways where it does not fit.</summary>
    public void Table(IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows) => Element("div", "table", () => Element("table", () =>
    {
        Element("thead", () => Row("th", headings));
        Element("tbody", () =>
        {
            foreach (var row in rows)
            {
                Row("td", row);
            }
        });
    }));

    public override string ToString() => _html.ToString();

    private static string Opening(string tag, string? cssClass) => cssClass is null ? $"<{tag}>" : $"<{tag} class=\"{cssClass}\">";

    private void Row(string cellTag, IEnumerable<string> cells) => Element("tr", () =>
    {
        foreach (var cell in cells)
        {
            Text(cellTag, cell);
        }
    });
}
