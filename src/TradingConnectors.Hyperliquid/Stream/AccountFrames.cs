using System.Text.Json;
using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Hands the frames about the account to the feed. An item that cannot be read costs only itself, and makes the connector reconcile.</summary>
internal sealed class AccountFrames(VenueFeed feed, AccountParts account, ExternalOrderLookUps externalOrders, AccountFeedWatch watch, StreamDelay delay, ExchangeClock clock, ILogger logger)
{
    private readonly FillTranslator _fills = new(account.User, account.Markets.Names, () => clock.Present);

    public void Orders(JsonElement rows)
    {
        watch.HeardOrderUpdate();
        ReportEach(rows, ReportOrder);
    }

    /// <summary>Reads a frame of <c>userEvents</c>. Its liquidations and cancels also come as fills and order updates.</summary>
    public void Events(JsonElement data)
    {
        ReportEach(data.Field("fills"), ReportFill);
        Slices(data);
        Twaps(data.Field("twapHistory"));
        if (data.Field("funding") is { ValueKind: not JsonValueKind.Undefined } payment)
        {
            Report(payment, ReportFunding);
        }
    }

    public void Slices(JsonElement data) => ReportEach(data.Field("twapSliceFills"), ReportSlice);

    public void Twaps(JsonElement rows)
    {
        // A snapshot has the start of every TWAP that has long ended, which must not be adopted.
        var changes = new List<TwapRow?>();
        ReportEach(rows, row => changes.Add(TwapTranslator.Row(row, account.Markets.Names)));
        foreach (var twap in TwapTranslator.Latest(changes.OfType<TwapRow>()))
        {
            // Whether one that has outlasted its duration is still running is for reconciliation to find out.
            account.Twaps.Note(twap.AsOf(clock.Now));
            if (twap.Report.Status != ReportedStatus.Open || !twap.IsOverdue(clock.Now))
            {
                Report(twap.AsOf(clock.Now).Report);
            }
        }
    }

    public void RunningTwaps(JsonElement data) => account.Twaps.Running.Take(DexOf(data), TwapTranslator.Executed(data.Field("states")));

    public void Dex(JsonElement data)
    {
        var state = BalanceTranslator.Dex(data.Field("clearinghouseState"), clock.Now, clock.Present);
        delay.Note(state.Time);
        Report(account.Holdings.Streamed(DexOf(data), state));
    }

    public void Spot(JsonElement data) => Report(account.Holdings.Streamed(BalanceTranslator.Spot(data.Field("spotState"), Gaps.LoggedTo(logger))));

    private static string DexOf(JsonElement data) => data.Field("dex").Text() ?? MarketNames.FirstDex;

    private void ReportEach(JsonElement rows, Action<JsonElement> report)
    {
        if (rows.ValueKind != JsonValueKind.Undefined)
        {
            Report(rows, list => list.Rows().ToList().ForEach(row => Report(row, report)));
        }
    }

    private void Report(JsonElement item, Action<JsonElement> report)
    {
        try
        {
            report(item);
        }
        catch (Exception exception)
        {
            logger.ItemUnreadable(Causes.Quote(item.GetRawText()), exception);
            feed.MessageMissed();
        }
    }

    private void ReportOrder(JsonElement row)
    {
        if (OrderTranslator.Update(row, account.Markets.Names) is not { } update)
        {
            return;
        }

        // Terms are what an order is adopted with, and the stream's are incomplete unless they say whether it has a trigger.
        var report = account.Triggers.Resolve(update);
        var isOurs = report.WireId?.StartsWith(account.CloidPrefix, StringComparison.Ordinal) == true;
        var saysTrigger = row.Field("order").Field("isTrigger").ValueKind != JsonValueKind.Undefined;
        var hasTrueTerms = !PositionStops.NeedsAmount(report) && (saysTrigger || (isOurs && !account.Triggers.Contains(report.WireId!)));
        Report(hasTrueTerms ? report : report with { Terms = null });
        if (!hasTrueTerms && !isOurs && report is { Terms: not null, ExchangeOrderId: { } id })
        {
            externalOrders.Add(id);
        }
    }

    private void ReportFill(JsonElement row)
    {
        if (_fills.Fill(row) is { } fill)
        {
            watch.HeardFill(fill.Timestamp.ToUnixTimeMilliseconds());
            account.Markets.Dexes.FollowMarket(fill.TradingPair);
            account.NewHoldings.Note(fill.TradingPair);
            account.Limits.Actions.NoteFill(fill);
            feed.Report(account.Triggers.Resolve(fill));
            if (fill.Origin == FillOrigin.Settlement)
            {
                feed.MarketsChanged();
            }
        }
    }

    private void ReportSlice(JsonElement row)
    {
        if (_fills.Slice(row) is { } slice)
        {
            feed.Report(slice);
        }
    }

    private void ReportFunding(JsonElement row)
    {
        if (_fills.Funding(row) is { } payment)
        {
            feed.Report(payment);
        }
    }

    private void Report(OrderReport report)
    {
        if (report.Status == ReportedStatus.Unrecognized)
        {
            logger.StatusUnknown(report.ExchangeOrderId, report.Message);
        }
        else if (report.Status == ReportedStatus.Open)
        {
            account.Markets.Dexes.FollowMarket(report.TradingPair);
        }
        else if (report.Reason == EndReason.MarketClosed)
        {
            feed.MarketsChanged();
        }

        feed.Report(report);
    }

    private void Report(AccountReport? whole)
    {
        if (whole is not null)
        {
            feed.Report(account.Limits.AddTo(whole));
        }
    }
}
