using System.Text.Json;
using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Hands the stream's frames to the feed. What cannot be read costs only itself, and makes the connector reconcile.</summary>
internal sealed class StreamProtocol(VenueFeed feed, string user, Func<long> exchangeTime, ILogger logger) : SocketProtocol
{
    public override string Ping => """{"method":"ping"}""";

    public override SubscriptionAnswer? Read(ReadOnlyMemory<byte> message)
    {
        if (message.Span.StartsWith("Websocket connection established"u8))
        {
            return null;
        }

        using var frame = JsonDocument.Parse(message);
        var data = frame.RootElement.Field("data");
        switch (frame.RootElement.Field("channel").Text())
        {
            case "orderUpdates":
                ReportEach(data, ReportOrder);
                break;
            case "user" when data.Field("fills") is { ValueKind: not JsonValueKind.Undefined } fills:
                ReportEach(fills, ReportFill);
                break;
            case "clearinghouseState":
                feed.Report(AccountTranslator.Account(data.Field("clearinghouseState"), exchangeTime()));
                break;
            case "l2Book":
                ReportBook(data);
                break;
            case "subscriptionResponse":
                return Subscriptions.FromResponse(data);
            case "error" when data.Text() is { } error:
                logger.StreamError(Causes.Quote(error));
                return Subscriptions.FromError(error);
        }

        return null;
    }

    public override void ReadFailed() => feed.MessageMissed();

    public override void Lost(string cause) => feed.StreamLost($"Hyperliquid's stream is down: {cause}.");

    public override void Restored() => feed.StreamRestored();

    private void ReportEach(JsonElement rows, Action<JsonElement> report)
    {
        foreach (var row in rows.Rows())
        {
            try
            {
                report(row);
            }
            catch (Exception exception)
            {
                logger.ItemUnreadable(Causes.Quote(row.GetRawText()), exception);
                feed.MessageMissed();
            }
        }
    }

    private void ReportOrder(JsonElement row)
    {
        if (AccountTranslator.OrderUpdate(row) is not { } report)
        {
            return;
        }

        if (report.Status == OrderStatus.Unrecognized)
        {
            logger.StatusUnknown(report.ExchangeOrderId, report.Message);
        }

        feed.Report(report);
    }

    private void ReportFill(JsonElement row)
    {
        if (AccountTranslator.Fill(row, user) is { } fill)
        {
            feed.Report(fill);
        }
    }

    private void ReportBook(JsonElement data)
    {
        try
        {
            feed.Report(MarketTranslator.Book(data));
        }
        catch (JsonException exception)
        {
            // Every frame is a whole book, so the next one makes up for this.
            logger.ItemUnreadable("a book", exception);
        }
    }
}
