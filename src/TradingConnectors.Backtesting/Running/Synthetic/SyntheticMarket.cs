using System.Globalization;

namespace TradingConnectors.Backtesting;

/// <summary>
/// Made-up books, trades and hourly funding of one perpetual market, for trying a strategy and the tools without any files.
/// The price is a random walk, so results on it say nothing about a real market. The same settings give the same events.
/// </summary>
public sealed class SyntheticMarket : MarketDataSource
{
    /// <summary>The seed of all its chance. The default is 1.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The market's name. The default is <c>BTC-USD</c>. Whatever the name, the price starts at 60,000.</summary>
    public string TradingPair
    {
        get;
        init => field = string.IsNullOrWhiteSpace(value) ? throw new ArgumentException("SyntheticMarket.TradingPair must not be blank.") : value;
    } = "BTC-USD";

    /// <summary>How long the data lasts, from the first instant of the year 2000, up to ten years. The default is 6 hours.</summary>
    public TimeSpan Duration
    {
        get;
        init => field = value >= TimeSpan.FromSeconds(1) && value <= TimeSpan.FromDays(3653)
            ? value
            : throw new ArgumentException("SyntheticMarket.Duration must be from 1 second to ten years.");
    } = TimeSpan.FromHours(6);

    /// <inheritdoc/>
    public override string Name => string.Create(CultureInfo.InvariantCulture, $"synthetic data (seed {Seed})");

    /// <inheritdoc/>
    public override IReadOnlyList<TradingRule> TradingRules => [new TradingRule { TradingPair = TradingPair, PriceTick = 1, AmountStep = 0.00001m, MinNotional = 10 }];

    /// <inheritdoc/>
    public override IReadOnlyList<string> Notes =>
        [string.Create(CultureInfo.InvariantCulture, $"The data is synthetic: a random walk from seed {Seed}. The result says nothing about any real market.")];

    /// <inheritdoc/>
    public override IEnumerable<MarketEvent> Read() => new RandomWalk(TradingPair, Seed).Play(Duration);
}
