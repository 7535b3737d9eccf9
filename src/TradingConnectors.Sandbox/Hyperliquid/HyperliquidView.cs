namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>Hyperliquid for the sandbox's page.</summary>
internal sealed class HyperliquidView(ExchangeState state) : VenueView
{
    protected override IEnumerable<(string Pair, string Price)> Prices =>
        state.Listing.Markets.Where(market => !market.IsDelisted).Select(market => (market.Pair, market.Mark.ToWire()));

    protected override IEnumerable<LevelLine> Levels(string pair, bool isBuy, int depth) =>
        Find(pair).Book.Levels(isBuy, depth).Select(level => new LevelLine(level.Price.ToWire(), level.Size.ToWire()));

    protected override IEnumerable<TradeLine> Trades(string pair) => Find(pair).Tape.Recent.NewestFirst().Select(trade => LineOf(trade, trade.TakerBuys));

    protected override IEnumerable<TradeLine> Fills(string pair, long since) => state.Registry.Accounts
        .SelectMany(account => account.Fills.Concat(account.TwapFills))
        .Where(fill => fill.Trade.Time >= since && fill.Trade.Market.Pair == pair)
        .Select(fill => LineOf(fill.Trade, fill.Order.IsBuy));

    protected override IEnumerable<OrderLine> Orders(string pair) =>
    [
        .. state.Twaps.Where(twap => twap.Market.Pair == pair)
            .Select(twap => new OrderLine(twap.Owner.Address, null, "TWAP", twap.Terms.IsBuy, null, twap.Terms.Size.ToWire(), twap.Executed.ToWire())),
        .. state.Registry.Accounts.SelectMany(account => account.Orders.Open).Where(order => order.Market.Pair == pair).OrderByDescending(order => order.Limit).Select(LineOf),
    ];

    protected override IEnumerable<PositionLine> Positions(string pair)
    {
        var market = Find(pair);
        return market.IsSpot
            ? state.Registry.Accounts.Where(account => account.Spot(market.Base).Total != 0).Select(account => new PositionLine(account.Address, account.Spot(market.Base).Total.ToWire(), null, null))
            : state.Registry.Accounts.SelectMany(account => account.Margin(market.Dex).Open.Where(position => position.Market == market).Select(position => LineOf(account, position)));
    }

    private static TradeLine LineOf(Trade trade, bool isBuy) => new(trade.Time, isBuy, trade.Price.ToWire(), trade.Size.ToWire());

    private static PositionLine LineOf(Account account, Position position) =>
        new(account.Address, position.Size.ToWire(), (position.Cost / position.Size).ToWire(), position.UnrealizedPnl.ToUsd());

    private static OrderLine LineOf(Order order) =>
        new(order.Owner.Address, order.Terms.Cloid, KindOf(order), order.IsBuy, order.Terms.Price.ToWire(), order.Size.ToWire(), order.Executed.ToWire());

    private static string KindOf(Order order) => order switch
    {
        { AwaitsTrigger: true, Terms.Trigger: { } trigger } => $"{(trigger.IsTakeProfit ? "Take profit" : "Stop")} at {(order.TriggerPrice ?? trigger.Price).ToWire()}",
        { Tif: Tif.Alo } => "Post-only",
        _ => "Limit",
    };

    private Market Find(string pair) => state.Listing.FindPair(pair)!;
}
