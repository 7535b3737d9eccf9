using System.Text.Json;
using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>Sorts the stream's frames by channel. One of a channel that is not known is passed over.</summary>
internal sealed class StreamProtocol(AccountFrames? account, MarketFrames markets, CandleFeeds candles, SocketPosts posts, StreamHealth health, ILogger logger) : SocketProtocol
{
    private volatile string? _lastError;

    /// <summary>The exchange's last error frame. One that names no subscription may be the only word on why none was acknowledged.</summary>
    public string? LastError => _lastError;

    public override string Ping => """{"method":"ping"}""";

    public override SubscriptionAnswer? Read(ReadOnlyMemory<byte> message)
    {
        if (message.Span.StartsWith("Websocket connection established"u8))
        {
            return null;
        }

        using var frame = JsonDocument.Parse(JsonText.Mend(message));
        var channel = frame.RootElement.Field("channel").Text();
        var data = frame.RootElement.Field("data");
        switch (channel)
        {
            case "subscriptionResponse":
                return Answered(Subscriptions.FromResponse(data));
            case "error" when data.Text() is { } error:
                _lastError = Causes.Quote(error).TrimEnd('.');
                logger.StreamError(Causes.Quote(error));
                return Answered(Subscriptions.FromError(error));
            case "post":
                posts.Receive(data);
                break;
            case "l2Book":
                markets.Book(data);
                break;
            case "bbo":
                markets.BestPrices(data);
                break;
            case "activeAssetCtx" or "activeSpotAssetCtx":
                markets.Prices(data);
                break;
            case "trades":
                markets.Trades(data);
                break;
            case "candle":
                candles.Read(data);
                break;
            default:
                ReadAccount(channel, data);
                break;
        }

        return null;
    }

    public override void ReadFailed()
    {
        candles.NoteUnknownFrameMissed();
        health.MessageMissed();
    }

    public override void Lost(string cause)
    {
        markets.Forget();
        health.Lost(cause);
    }

    public override void Restored() => health.Restored();

    private SubscriptionAnswer? Answered(SubscriptionAnswer? answer)
    {
        if (answer is { Refusal: null, Key: var key })
        {
            candles.NoteAcknowledged(key);
        }

        return answer;
    }

    private void ReadAccount(string? channel, JsonElement data)
    {
        if (account is null)
        {
            return;
        }

        health.Topics.Heard(Subscriptions.KeyOf(channel, data));
        switch (channel)
        {
            case "orderUpdates":
                account.Orders(data);
                break;
            case "user":
                account.Events(data);
                break;
            case "userTwapSliceFills":
                account.Slices(data);
                break;
            case "userTwapHistory":
                account.Twaps(data.Field("history"));
                break;
            case "twapStates":
                account.RunningTwaps(data);
                break;
            case "clearinghouseState":
                account.Dex(data);
                break;
            case "spotState":
                account.Spot(data);
                break;
        }
    }
}
