using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting;

/// <summary>
/// Balances and positions, valued at some set of marks. A perpetual's fill moves its whole value in or out of the collateral, so the
/// equity is that balance plus the positions' value, with nothing lost to an average price.
/// </summary>
internal sealed class Ledger
{
    private const int MaxConversions = 2;

    private readonly SimulatedVenueOptions _options;
    private readonly MarketList _markets;
    private readonly Func<SimulatedMarket, decimal?> _markOf;
    private readonly OrderedDictionary<string, decimal> _balances = new(StringComparer.OrdinalIgnoreCase);
    private readonly OrderedDictionary<SimulatedMarket, Position> _positions = [];

    public Ledger(SimulatedVenueOptions options, string collateralAsset, MarketList markets, Func<SimulatedMarket, decimal?> markOf)
    {
        _options = options;
        _markets = markets;
        _markOf = markOf;
        CollateralAsset = collateralAsset;
        _balances[collateralAsset] = options.StartingBalance;
        foreach (var (asset, amount) in options.Balances.OrderBy(balance => balance.Key, StringComparer.Ordinal))
        {
            _balances[asset] = amount;
        }
    }

    public string CollateralAsset { get; }

    /// <summary>The positions that are not flat.</summary>
    public OrderedDictionary<SimulatedMarket, Position> Positions => _positions;

    /// <summary>The collateral plus the open profit of the positions.</summary>
    public decimal Equity
    {
        get
        {
            var equity = _balances.GetAt(0).Value;
            foreach (var (market, position) in _positions)
            {
                equity += position.Amount * MarkOf(market);
            }

            return equity;
        }
    }

    /// <summary>The value of all positions, long or short.</summary>
    public decimal Exposure
    {
        get
        {
            var exposure = 0m;
            foreach (var (market, position) in _positions)
            {
                exposure += Math.Abs(position.Amount) * MarkOf(market);
            }

            return exposure;
        }
    }

    /// <summary>The equity plus the spot holdings. An asset that no market gives a price counts as nothing.</summary>
    public decimal TotalValue
    {
        get
        {
            var value = Equity;
            for (var index = 1; index < _balances.Count; index++)
            {
                var (asset, amount) = _balances.GetAt(index);
                value += amount * PriceOf(asset, MaxConversions);
            }

            return value;
        }
    }

    public static string DefaultCollateral(IReadOnlyList<TradingRule> rules) => rules.Count > 0 && QuoteOf(rules[0].TradingPair) is not ("USD" or "") and var quote ? quote : "USDC";

    public bool IsCollateral(string asset) => string.Equals(asset, CollateralAsset, StringComparison.OrdinalIgnoreCase);

    /// <summary>The asset that a market's fills and fees are paid in.</summary>
    public string PaymentAssetOf(TradingRule rule) => rule.IsSpot ? QuoteOf(rule.TradingPair) : CollateralAsset;

    /// <summary>For the collateral: what it started at, plus sales, less purchases, fees and funding.</summary>
    public decimal CashOf(string asset) => _balances.TryGetValue(asset, out var amount) ? amount : 0;

    /// <summary>The position in a perpetual, or the balance of a spot market's base asset.</summary>
    public decimal HoldingIn(SimulatedMarket market) =>
        market.Rule.SpotAsset is { } asset ? CashOf(asset) : _positions.TryGetValue(market, out var position) ? position.Amount : 0;

    /// <summary>The mark, or the entry price of a position whose market has had none yet.</summary>
    public decimal MarkOf(SimulatedMarket market) => _markOf(market) ?? _positions[market].EntryPrice;

    public void Apply(SimulatedMarket market, FillReport fill)
    {
        var change = fill.Side == Side.Buy ? fill.Amount : -fill.Amount;
        Add(fill.FeeCurrency, -(change * fill.Price) - fill.Fee);
        if (market.Rule.SpotAsset is { } asset)
        {
            Add(asset, change);
            return;
        }

        var before = _positions.TryGetValue(market, out var held) ? held : new Position { TradingPair = market.TradingPair, Amount = 0 };
        var amount = before.Amount + change;
        if (amount == 0)
        {
            _positions.Remove(market);
            return;
        }

        var entryPrice = before.EntryPrice;
        if (Math.Sign(amount) != Math.Sign(before.Amount))
        {
            entryPrice = fill.Price;
        }
        else if (Math.Sign(change) == Math.Sign(amount))
        {
            entryPrice += (fill.Price - entryPrice) * change / amount;
        }

        _positions[market] = before with { Amount = amount, EntryPrice = entryPrice };
    }

    public void Apply(FundingReport payment) => Add(payment.Asset, payment.Amount);

    public AccountReport Report(DateTimeOffset time)
    {
        var equity = Equity;
        var collateral = new Balance { Asset = CollateralAsset, Total = Decimals.Trim(equity), Available = Decimals.Trim(Math.Max(0, equity - (Exposure * _options.InitialMarginRate))) };
        return new AccountReport
        {
            Timestamp = time,
            Balances = [collateral, .. _balances.Skip(1).Select(held => new Balance { Asset = held.Key, Total = Decimals.Trim(held.Value), Available = Decimals.Trim(held.Value) })],
            Positions = [.. _positions.Values],
            OpenOrderLimit = new OpenOrderLimit { Count = SimulatedOrderIndex.MaxOpenOrders },
        };
    }

    public AccountSummary Summarize(DateTimeOffset time)
    {
        var (equity, exposure) = (Equity, Exposure);
        var spare = equity - (exposure * _options.MaintenanceMarginRate);
        return new AccountSummary
        {
            Asset = CollateralAsset,
            Equity = Decimals.Trim(equity),
            MarginUsed = Decimals.Trim(exposure * _options.InitialMarginRate),
            MaintenanceMargin = Decimals.Trim(exposure * _options.MaintenanceMarginRate),
            FreeCollateral = Decimals.Trim(Math.Max(0, equity - (exposure * _options.InitialMarginRate))),
            Positions = [.. _positions.Select(held => Summarize(held.Value, MarkOf(held.Key), equity, spare, time))],
            Timestamp = time,
        };
    }

    private static string QuoteOf(string tradingPair)
    {
        var separator = tradingPair.LastIndexOf(SpotPairs.IsSpot(tradingPair) ? '/' : '-');
        return separator < 0 ? "" : tradingPair[(separator + 1)..];
    }

    private static bool IsDollar(string asset) => asset.ToUpperInvariant() is "USD" or "USDC" or "USDT";

    private PositionSummary Summarize(Position position, decimal mark, decimal equity, decimal spare, DateTimeOffset time)
    {
        // As the price rises by one, the equity gains the amount and the maintenance margin gains its share of the size.
        var liquidationPrice = Math.Round(mark - (spare / (position.Amount - (Math.Abs(position.Amount) * _options.MaintenanceMarginRate))), 10);
        return new PositionSummary
        {
            TradingPair = position.TradingPair,
            Amount = position.Amount,
            EntryPrice = position.EntryPrice,
            MarkPrice = mark,
            UnrealizedProfit = position.Amount * (mark - position.EntryPrice),
            Leverage = equity > 0 ? Math.Abs(position.Amount) * mark / equity : null,
            LiquidationPrice = liquidationPrice > 0 || position.Amount < 0 ? Math.Max(0, liquidationPrice) : null,
            Timestamp = time,
        };
    }

    private void Add(string asset, decimal amount) => _balances[asset] = CashOf(asset) + amount;

    private decimal PriceOf(string asset, int conversions)
    {
        if (IsCollateral(asset) || (IsDollar(asset) && IsDollar(CollateralAsset)))
        {
            return 1;
        }

        foreach (var market in conversions > 0 ? _markets.All : [])
        {
            if (string.Equals(market.Rule.SpotAsset, asset, StringComparison.OrdinalIgnoreCase) && _markOf(market) * PriceOf(QuoteOf(market.TradingPair), conversions - 1) is > 0 and var price)
            {
                return price;
            }
        }

        return 0;
    }
}
