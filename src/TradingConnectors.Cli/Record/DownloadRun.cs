using Spectre.Console;
using TradingConnectors.Backtesting;
using TradingConnectors.Venues;

namespace TradingConnectors.Cli;

/// <summary>Downloads the candles and funding rates that the command line asks for, one file after the other.</summary>
internal sealed class DownloadRun(RecordSettings settings, RecordingFolder folder, RecordOutput output, bool hasTerminal)
{
    public async Task RunAsync(Venue venue, DateOnly since, CancellationToken stopping)
    {
        await using var connector = new Connector(venue);
        await connector.StartAsync(stopping);
        var now = connector.Clock.GetUtcNow();
        var until = settings.Until is { } day && new DateTimeOffset(day, TimeOnly.MinValue, TimeSpan.Zero) is var end && end < now ? end : now;
        foreach (var rule in ListedPairs.Find(venue, connector.TradingRules, settings.Pairs))
        {
            foreach (var series in SeriesOf(connector, rule.TradingPair))
            {
                var download = new HistoryDownload(folder, series, since, until);
                await ShowProgressAsync(download, stopping);
                folder.Save(folder.LoadInfo(rule));
                output.Print(download);
            }
        }
    }

    private IEnumerable<HistorySeries> SeriesOf(Connector connector, string pair)
    {
        if (settings.CandleInterval is { } interval)
        {
            yield return HistorySeries.Candles(connector, pair, interval);
        }

        if (settings.WantsFunding)
        {
            yield return HistorySeries.Funding(connector, pair);
        }
    }

    private Task ShowProgressAsync(HistoryDownload download, CancellationToken stopping)
    {
        if (!hasTerminal)
        {
            return download.RunAsync(_ => { }, stopping);
        }

        var terminal = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(output.Errors), Interactive = InteractionSupport.Yes });
        return terminal.Progress().AutoClear(true).StartAsync(bars =>
        {
            var bar = bars.AddTask(Markup.Escape(UserText.Escape($"{download.Series.TradingPair} {download.Series.Noun}")), maxValue: 1);
            return download.RunAsync(share => bar.Value = share, stopping);
        });
    }
}
