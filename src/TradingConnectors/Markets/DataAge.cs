using TradingConnectors.Venues;

namespace TradingConnectors;

/// <summary>How old the exchange's data is, and how old it may be. It asks the venue for the time, so call it outside the gate.</summary>
internal sealed class DataAge(Venue venue, ConnectorOptions options)
{
    /// <summary>Null if nobody has stated one. The venue's times are then not relied on, and data is as old as its arrival.</summary>
    public TimeSpan? MarketDataBound { get; } = options.MaxMarketDataAge ?? venue.MaxMarketDataAge;

    /// <summary>Balances are read at least once in each interval, and a read may lag or need another attempt.</summary>
    public TimeSpan BalanceBound { get; } = options.ReconcileInterval + TimeSpan.FromSeconds(30);

    /// <summary>An age for a sentence, such as "32 s".</summary>
    public static string Text(TimeSpan age) => $"{Decimals.Text(Math.Round((decimal)age.TotalSeconds, 1))} s";

    public TimeSpan Of(DateTimeOffset timestamp) =>
        MarketDataBound is null ? TimeSpan.Zero : TimeSpan.FromTicks(Math.Max(0, (venue.ExchangeTime - timestamp).Ticks));

    public bool IsStale(DateTimeOffset timestamp) => Of(timestamp) > MarketDataBound;

    public MarketPrices Dated(MarketPrices prices) => prices.Timestamp == default ? prices with { Timestamp = venue.ExchangeTime } : prices;
}
