using TradingConnectors.Engine;

namespace TradingConnectors.Local;

/// <summary>Books each block's public trades and funding rates to the markets' histories, and passes the trades on.</summary>
internal sealed class MarketTape(MatchingEngine engine, MarketList markets, ChainClock clock, IReadOnlyList<Connection> connections)
{
    private const int MaxAddedTrades = 10_000;
    private const decimal MaxAddedAmount = 1_000_000_000_000m;

    private readonly Dictionary<MarketId, MarketHistory> _histories = [];
    private readonly List<(LocalMarket Market, Side Side, decimal Price, decimal Amount)> _added = [];

    public static TimeSpan FundingPeriod { get; } = TimeSpan.FromHours(1);

    public MarketHistory HistoryOf(LocalMarket market) => _histories[market.Id];

    /// <summary>Begins a market's history, with a synthetic past if there is a seed for one.</summary>
    public void List(LocalMarket market, int? seed)
    {
        var rule = market.Rule;
        var price = LocalMarket.FromOraclePrice(engine.FindMarket(market.Id)!.OraclePrice);
        var past = seed is null ? null : new SyntheticPast(seed.Value, clock.Now, price, rule.AmountStep, each => Math.Max(rule.PriceTick, rule.RoundPrice(each, Side.Buy)));
        _histories.Add(market.Id, new(market.Pair, clock, past, engine.HasFunding));
    }

    public void Apply(EngineEvent happened)
    {
        if (happened is FillCommitted(var fill))
        {
            var market = markets.Get(fill.Maker.Id.Market);
            Publish(market, fill.Taker.Side == OrderSide.Buy ? Side.Buy : Side.Sell, market.ToPrice(fill.Price), market.ToAmount(fill.Size));
        }
        else if (happened is FundingRateApplied funding)
        {
            // A market that this very block lists has no history yet.
            _histories.GetValueOrDefault(funding.Market)?.AddFunding(LocalMarket.ToHourlyRate(funding.RatePpm), LocalMarket.FromOraclePrice(funding.OraclePrice));
        }
    }

    /// <summary>Keeps a trade that no account made for the next block.</summary>
    public void Add(LocalMarket market, Side side, decimal price, decimal amount)
    {
        market.RequirePrice(price);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(amount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(amount, MaxAddedAmount);
        if (!Enum.IsDefined(side))
        {
            throw new ArgumentOutOfRangeException(nameof(side), side, "The side is not a defined value.");
        }

        if (_added.Count == MaxAddedTrades)
        {
            throw new InvalidOperationException($"A block takes at most {MaxAddedTrades} added trades: step the exchange first.");
        }

        _added.Add((market, side, price, amount));
    }

    public void PublishAdded()
    {
        foreach (var (market, side, price, amount) in _added)
        {
            Publish(market, side, price, amount);
        }

        _added.Clear();
    }

    private void Publish(LocalMarket market, Side side, decimal price, decimal amount)
    {
        var history = HistoryOf(market);
        history.AddTrade(price, amount);
        var trade = new MarketTrade { TradingPair = market.Pair, Side = side, Price = price, Amount = amount, Timestamp = history.Now };
        foreach (var connection in connections)
        {
            connection.Markets.PushTrade(trade);
        }
    }
}
