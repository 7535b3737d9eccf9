using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>dYdX for the sandbox's page, from the indexer's own tables, which never lag.</summary>
internal sealed class DydxView(IndexerTables tables) : VenueView
{
    protected override IEnumerable<(string Pair, string Price)> Prices =>
        tables.Markets.Where(market => market.Status != MarketStatus.FinalSettlement).Select(market => (market.Ticker, market.OraclePrice.ToString()));

    protected override IEnumerable<LevelLine> Levels(string pair, bool isBuy, int depth)
    {
        var market = Find(pair);
        return market.Book.Levels(isBuy ? OrderSide.Buy : OrderSide.Sell).Take(depth)
            .Select(level => new LevelLine(market.PriceOf(level.Price).ToString(), market.SizeOf(level.Size).ToString()));
    }

    protected override IEnumerable<TradeLine> Trades(string pair) =>
        Find(pair).Trades.NewestFirst().Select(trade => LineOf(trade.Block, trade.Side, trade.Price, trade.Size));

    protected override IEnumerable<TradeLine> Fills(string pair, long since) => tables.Subaccounts.Values
        .SelectMany(subaccount => subaccount.Fills)
        .Where(fill => fill.Block.Time >= since && fill.Ticker == pair)
        .Select(fill => LineOf(fill.Block, fill.Side, fill.Price, fill.Size));

    protected override IEnumerable<OrderLine> Orders(string pair) =>
        tables.Subaccounts.Keys.SelectMany(tables.OrdersOf).Where(order => order.Ticker == pair && IsLive(order)).OrderByDescending(order => order.Price).Select(LineOf);

    protected override IEnumerable<PositionLine> Positions(string pair) =>
        from subaccount in tables.Subaccounts.Values
        let position = subaccount.OpenPositions.GetValueOrDefault(pair)
        where position is not null
        select new PositionLine(NameOf(subaccount.Id), position.Size.ToString(), position.EntryPrice.ToString(), position.UnrealizedPnl(Find(pair).OraclePrice).ToString());

    // A running TWAP reads FILLED after its first leg, so a stateful order's status cannot tell.
    private static bool IsLive(OrderRow order) => order.Kind == OrderKind.ShortTerm ? order.Status is OrderRow.BestEffortOpened or OrderRow.Open : order.IsOnChain;

    private static string NameOf(SubaccountId id) => id.Number == 0 ? id.Owner : $"{id.Owner}/{id.Number.Text()}";

    private static TradeLine LineOf(Block block, OrderSide side, Numeric price, Numeric size) => new(block.Time, side == OrderSide.Buy, price.ToString(), size.ToString());

    private static OrderLine LineOf(OrderRow order) => new(
        NameOf(order.Subaccount),
        order.ClientId.Text(),
        KindOf(order),
        order.Side == OrderSide.Buy,
        order.Kind == OrderKind.Twap ? null : order.Price.ToString(),
        order.Size.ToString(),
        order.TotalFilled.ToString());

    private static string KindOf(OrderRow order) => order switch
    {
        { Kind: OrderKind.Twap } => "TWAP",
        { Status: OrderRow.Untriggered } => $"{(order.Type == "TAKE_PROFIT" ? "Take profit" : "Stop")} at {order.TriggerPrice}",
        { Kind: OrderKind.ShortTerm } => "Short-term",
        _ => "Long-term",
    };

    private IndexedMarket Find(string pair) => tables.FindMarket(pair)!;
}
