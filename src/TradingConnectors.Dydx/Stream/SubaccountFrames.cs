using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>Reports the fills and orders in the stream's updates of the subaccount.</summary>
internal sealed class SubaccountFrames(VenueFeed feed, ChainClock clock, OrderLedger ledger, FillTranslator translator, BalanceRefresher balances, ILogger logger)
{
    public void Report(WireSubaccountUpdate update)
    {
        var hasFills = Items.TryEach(Items.Of(update.Fills), logger, row => feed.Report(translator.Translate(FillTranslator.Read(row, clock.Present))));
        var hasOrders = Items.TryEach(Items.Of(update.Orders), logger, row => feed.ReportIfKnown(ledger.Observe(row.Read(WireJson.Default.WireOrder), isFrame: true)));

        if (Items.Of(update.Fills).Any())
        {
            balances.NoteAccountChange();
        }

        // The stream never states the equity, so after a transfer it has to be read.
        if (!hasFills || !hasOrders || Items.Of(update.Transfers).Any())
        {
            feed.MessageMissed();
        }
    }
}
