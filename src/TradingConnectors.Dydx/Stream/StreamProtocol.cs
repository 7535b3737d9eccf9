using System.Text.Json;
using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>Hands the stream's frames to the feed. What cannot be read costs only itself, and makes the connector reconcile.</summary>
internal sealed class StreamProtocol(VenueFeed feed, ChainClock clock, StreamStatus status, SubaccountFrames subaccount, MarketFrames markets, ILogger logger) : SocketProtocol
{
    /// <summary>The indexer ignores this. It sends pings of its own, which the socket answers.</summary>
    public override string Ping => """{"type":"ping"}""";

    /// <summary>The words of the last error that the indexer sent. Most name no subscription, which then only times out.</summary>
    public string? LastError { get; private set; }

    public override SubscriptionAnswer? Read(ReadOnlyMemory<byte> message)
    {
        var frame = JsonSerializer.Deserialize(JsonText.Mend(message).Span, WireJson.Default.WireFrame);
        switch (frame)
        {
            case { Type: "subscribed", Channel: { } channel }:
                // A book whose snapshot is unreadable stays unacknowledged, and so is asked for again.
                return Items.TryEach([frame.Contents], logger, contents => ReadSnapshot(frame, contents)) || channel != Subscriptions.Books
                    ? new SubscriptionAnswer(Subscriptions.Key(channel, frame.Id))
                    : null;
            case { Type: "channel_data" or "channel_batch_data" }:
                ReadUpdates(frame);
                return null;
            case { Type: "error" }:
                return ReadError(frame);
            default:
                return null;
        }
    }

    public override void ReadFailed() => feed.MessageMissed();

    public override void Lost(string cause)
    {
        markets.Forget();
        status.SocketLost(cause);
    }

    public override void Restored() => status.SocketRestored();

    // The subaccount's snapshot has no fills and races with the subscription, so the connector's own queries replace it.
    // That of the trades is history. That of the candles races too, while each update holds a whole candle.
    private void ReadSnapshot(WireFrame frame, JsonElement contents)
    {
        if (frame is { Channel: Subscriptions.Books, Id: { } ticker })
        {
            markets.BeginBook(ticker, contents);
        }
        else if (frame.Channel == Subscriptions.Markets)
        {
            markets.UpdatePrices(contents, isSnapshot: true);
        }
        else if (frame is { Channel: Subscriptions.Candles, Id: { } id })
        {
            CandlesMissed(id);
        }
        else if (frame.Channel == Subscriptions.Heights)
        {
            ReadUpdate(frame, contents);
        }
    }

    private void ReadUpdates(WireFrame frame)
    {
        if (frame is { Channel: Subscriptions.Books, Id: { } ticker })
        {
            markets.UpdateBook(ticker, Items.Of(frame.Contents));
        }
        else if (frame is { Channel: Subscriptions.Candles, Id: { } id })
        {
            ReadCandles(id, frame.Contents);
        }
        else if (!Items.TryEach(Items.Of(frame.Contents), logger, contents => ReadUpdate(frame, contents)) && frame.Channel == Subscriptions.Subaccounts)
        {
            feed.MessageMissed();
        }
    }

    private void ReadUpdate(WireFrame frame, JsonElement contents)
    {
        switch (frame)
        {
            case { Channel: Subscriptions.Subaccounts }:
                subaccount.Report(contents.Read(WireJson.Default.WireSubaccountUpdate));
                break;
            case { Channel: Subscriptions.Heights }:
                if (clock.NoteStreamed(contents.Read(WireJson.Default.WireHeight)))
                {
                    markets.Confirm();
                }

                break;
            case { Channel: Subscriptions.Markets }:
                markets.UpdatePrices(contents, isSnapshot: false);
                break;
            case { Channel: Subscriptions.Trades, Id: { } ticker }:
                markets.ReportTrades(ticker, contents.Read(WireJson.Default.WireTrades));
                break;
        }
    }

    private void ReadCandles(string id, JsonElement contents)
    {
        foreach (var row in Items.Of(contents))
        {
            // The next update of a batch may close the candle, so the connector has to hear of a loss before it.
            if (!Items.TryEach([row], logger, row => feed.Report(CandleTranslator.Translate(row.Read(WireJson.Default.WireCandle), clock.Present))))
            {
                CandlesMissed(id);
            }
        }
    }

    // The id is the ticker, a slash and the resolution.
    private void CandlesMissed(string id) => feed.MarketDataLost(id[..Math.Max(0, id.LastIndexOf('/'))], MarketDataKind.Candles);

    private SubscriptionAnswer? ReadError(WireFrame frame)
    {
        var words = Causes.Quote(frame.Message ?? "no words");
        logger.StreamError(words);
        LastError = words;
        var isActive = words.Contains("already subscribed", StringComparison.OrdinalIgnoreCase);
        return frame.Channel is { } channel ? new SubscriptionAnswer(Subscriptions.Key(channel, frame.Id), isActive ? null : words) : null;
    }
}
