namespace TradingConnectors.Workers;

/// <summary>How old the exchange's data is, and how old it may be. Without a bound the venue's times are not relied on, and data is as old as its arrival.</summary>
internal sealed class DataAge(Venue venue, Clock clock, TimeSpan? marketDataBound, TimeSpan balanceBound)
{
    public bool HasBound => marketDataBound is not null;

    public TimeSpan Of(DateTimeOffset timestamp) => HasBound ? Clock.Max(TimeSpan.Zero, venue.ExchangeTime - timestamp) : TimeSpan.Zero;

    /// <summary>The timestamp on the connector's clock.</summary>
    public TimeSpan TrueAt(DateTimeOffset timestamp) => clock.Elapsed - Of(timestamp);

    public bool IsStale(DateTimeOffset timestamp) => Of(timestamp) > marketDataBound;

    /// <summary>The end of a sentence, if the report is too old to check an order against.</summary>
    public string? WhyStale(AccountReport account) => WhyAccountIsStale(account.Timestamp);

    /// <inheritdoc cref="WhyStale"/>
    public string? WhyAccountIsStale(DateTimeOffset timestamp) =>
        Of(timestamp) is var age && age > balanceBound ? $"the exchange's report of the account is {Decimals.Text(age)} old." : null;

    public MarketPrices Dated(MarketPrices prices) => prices.Timestamp == default ? prices with { Timestamp = venue.ExchangeTime } : prices;
}
