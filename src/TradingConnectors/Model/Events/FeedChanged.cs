using System.Text.Json;

namespace TradingConnectors;

/// <summary>
/// A watched book, watched prices or the balances went stale, or are fresh again. When the whole stream is lost,
/// <see cref="ConnectionChanged"/> says so instead.
/// </summary>
public sealed class FeedChanged : ConnectorEvent
{
    internal FeedChanged(Feed feed, bool isStale, string message)
    {
        Feed = feed;
        IsStale = isStale;
        Message = message;
    }

    /// <summary>Which data it is about.</summary>
    public Feed Feed { get; }

    /// <summary>Whether the data is too old to trade on. A stale book or price reads as null.</summary>
    public bool IsStale { get; }

    /// <summary>What happened.</summary>
    public string Message { get; }

    private protected override string JsonType => "FEED_CHANGED";

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WriteCode("feed", Feed.Kind);
        json.WriteString("trading_pair", Feed.TradingPair);
        json.WriteBoolean("stale", IsStale);
        json.WriteString("message", Message);
    }
}
