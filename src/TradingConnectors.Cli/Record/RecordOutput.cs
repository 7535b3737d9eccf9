using System.Text;
using System.Text.Json.Nodes;
using TradingConnectors.Backtesting;

namespace TradingConnectors.Cli;

/// <summary>Prints the results of <c>tconn record</c> on standard output, and what happens on the way on standard error.</summary>
internal sealed class RecordOutput(Stream output, TextWriter errors, bool isJson)
{
    private readonly Lock _gate = new();

    public TextWriter Errors => errors;

    public void Tell(string sentence)
    {
        try
        {
            lock (_gate)
            {
                errors.WriteLine(UserText.Escape(sentence));
            }
        }
        catch (IOException)
        {
            // A recording outlives its terminal.
        }
    }

    public void Print(MarketRecording market) => Print(
        FormattableString.Invariant($"{market.TradingPair}: books {market.Books:N0}, trades {market.Trades:N0}, prices {market.Prices:N0}, gaps {market.Gaps:N0}"),
        new JsonObject { ["trading_pair"] = market.TradingPair, ["books"] = market.Books, ["trades"] = market.Trades, ["prices"] = market.Prices, ["gaps"] = market.Gaps });

    public void Print(HistoryDownload download)
    {
        var last = download.Last is { } time ? MessageText.Time(time) : null;
        Print(
            FormattableString.Invariant($"{download.Path}: added {download.Added:N0} {download.Series.Noun}{(last is null ? "" : $", and the last is of {last}")}"),
            new JsonObject { ["trading_pair"] = download.Series.TradingPair, ["path"] = download.Path, ["added"] = download.Added, ["last"] = last, ["gaps"] = download.Missing.Count });
        foreach (var sentence in download.Missing)
        {
            Tell(sentence);
        }
    }

    private void Print(string text, JsonObject json) => output.Write(Encoding.UTF8.GetBytes((isJson ? json.ToJsonString() : UserText.Escape(text)) + "\n"));
}
