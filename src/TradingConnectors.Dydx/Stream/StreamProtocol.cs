using System.Text.Json;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>Hands the stream's frames to the feed. What cannot be read costs only itself, and makes the connector reconcile.</summary>
internal sealed class StreamProtocol(Session session, MarketFrames markets) : SocketProtocol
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
                return Items.TryEach([frame.Contents], session.Logger, contents => ReadSnapshot(frame, contents)) || channel != Subscriptions.Books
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

    public override void ReadFailed() => session.Feed.MessageMissed();

    public override void Lost(string cause)
    {
        markets.Forget();
        session.Status.SocketLost(cause);
    }

    public override void Restored() => session.Status.SocketRestored();

    // The subaccount's snapshot has no fills and races with the subscription, so the connector's own queries replace it.
    // That of the trades is history.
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
        else if (!Items.TryEach(Items.Of(frame.Contents), session.Logger, contents => ReadUpdate(frame, contents)) && frame.Channel == Subscriptions.Subaccounts)
        {
            session.Feed.MessageMissed();
        }
    }

    private void ReadUpdate(WireFrame frame, JsonElement contents)
    {
        switch (frame)
        {
            case { Channel: Subscriptions.Subaccounts }:
                ReadSubaccount(contents.Read(WireJson.Default.WireSubaccountUpdate));
                break;
            case { Channel: Subscriptions.Heights }:
                if (session.Clock.NoteStreamed(contents.Read(WireJson.Default.WireHeight)))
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

    private void ReadSubaccount(WireSubaccountUpdate update)
    {
        var hasFills = Items.TryEach(Items.Of(update.Fills), session.Logger, row => session.Feed.Report(session.FillTranslator.Translate(FillTranslator.Read(row, session.Clock.Present))));
        var hasOrders = Items.TryEach(Items.Of(update.Orders), session.Logger, row => session.Report(session.Ledger.Observe(row.Read(WireJson.Default.WireOrder), isFrame: true)));

        if (Items.Of(update.Fills).Any())
        {
            session.NoteAccountChange();
        }

        // The stream never states the equity, so after a transfer it has to be read.
        if (!hasFills || !hasOrders || Items.Of(update.Transfers).Any())
        {
            session.Feed.MessageMissed();
        }
    }

    private SubscriptionAnswer? ReadError(WireFrame frame)
    {
        var words = Causes.Quote(frame.Message ?? "no words");
        session.Logger.StreamError(words);
        LastError = words;
        var isActive = words.Contains("already subscribed", StringComparison.OrdinalIgnoreCase);
        return frame.Channel is { } channel ? new SubscriptionAnswer(Subscriptions.Key(channel, frame.Id), isActive ? null : words) : null;
    }
}
