using System.Text.Json.Nodes;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The subscriptions to one account.</summary>
internal sealed class AccountFeeds(ExchangeState state, Account account)
{
    // Shallow, so that no client mistakes a snapshot for a way to catch up.
    private const int SnapshotRows = 30;

    public Feed Open(string type, Arguments arguments) => type switch
    {
        "orderUpdates" => new(type, Identity()) { Changes = events => Feed.Batch(Own<OrderChanged>(events), list => list.ToJsonArray(change => OrderShapes.BriefChange(change.Row))) },
        "userEvents" => new("user", Identity()) { Changes = UserEvents },
        "userFills" => UserFills(arguments.Aggregates),
        "userFundings" => Replaying(type, "fundings", account.Fundings, Payments, rows => rows.ToJsonArray(BalanceShapes.Funding)),
        "userTwapSliceFills" => Replaying(type, "twapSliceFills", account.TwapFills, events => Fills(events, areSlices: true), rows => rows.ToJsonArray(FillShapes.Slice)),
        "userTwapHistory" => Replaying(type, "history", account.TwapHistory, TwapRows, rows => rows.ToJsonArray(TwapShapes.Change)),
        "userHistoricalOrders" => Replaying(type, "orderHistory", account.Orders.Changes, OrderRows, rows => rows.ToJsonArray(OrderShapes.DetailedChange)),
        "allDexsClearinghouseState" => new(type, Identity()) { State = () => Identity().With("clearinghouseStates", state.Listing.Dexes.ToJsonArray(NamedClearinghouse)) },
        "clearinghouseState" => OnDex(type, type, arguments.Dex, dex => BalanceShapes.Clearinghouse(account, dex, state.Now)),
        "openOrders" => OnDex(type, "orders", arguments.Dex, dex => OrderShapes.Open(account, dex, OrderShapes.Detailed)),
        "twapStates" => OnDex(type, "states", arguments.Dex, dex => state.Twaps.Where(twap => twap.Owner == account && twap.Market.Dex == dex).ToJsonArray(TwapShapes.Running)),
        "spotState" => new(type, Identity()) { State = () => Identity().With(type, BalanceShapes.Spot(account, state.Listing)) },
        "activeAssetData" => ActiveAsset(arguments.Perpetual),
        _ => throw new MalformedRequestException(),
    };

    private static JsonObject Under(string key, JsonNode value) => new() { [key] = value };

    private static JsonObject ForcedCancel(Order order) => new() { ["coin"] = order.Market.Coin, ["oid"] = order.Id };

    private JsonObject Identity() => new() { ["user"] = account.Address };

    private IEnumerable<T> Own<T>(IReadOnlyList<ExchangeEvent> events)
        where T : AccountEvent => events.OfType<T>().Where(happening => happening.Account == account);

    private IEnumerable<Fill> Fills(IReadOnlyList<ExchangeEvent> events, bool areSlices) =>
        Own<OrderFilled>(events).Select(filled => filled.Fill).Where(fill => fill.Order.TwapId.HasValue == areSlices);

    private IEnumerable<FundingPayment> Payments(IReadOnlyList<ExchangeEvent> events) => Own<FundingPaid>(events).Select(paid => paid.Payment);

    private JsonArray NamedClearinghouse(Dex dex) => new(dex.Name, BalanceShapes.Clearinghouse(account, dex, state.Now));

    private IEnumerable<OrderRow> OrderRows(IReadOnlyList<ExchangeEvent> events) => Own<OrderChanged>(events).Select(changed => changed.Row);

    private IEnumerable<TwapRow> TwapRows(IReadOnlyList<ExchangeEvent> events) => Own<TwapChanged>(events).Select(changed => changed.Row);

    private IEnumerable<JsonNode> UserEvents(IReadOnlyList<ExchangeEvent> events) =>
    [
        .. Feed.Batch(
            Own<OrderChanged>(events).Where(change => Statuses.IsForced(change.Row.Status)),
            changes => Under("nonUserCancel", changes.ToJsonArray(change => ForcedCancel(change.Row.Order)))),
        .. Feed.Batch(Fills(events, areSlices: false), fills => Under("fills", FillShapes.Fills(fills, aggregates: false))),
        .. Feed.Batch(TwapRows(events), rows => Under("twapHistory", rows.ToJsonArray(TwapShapes.Change))),
        .. Feed.Batch(Fills(events, areSlices: true), fills => Under("twapSliceFills", fills.ToJsonArray(FillShapes.Slice))),
        .. Payments(events).Select(payment => Under("funding", BalanceShapes.Funding(payment))),
        .. Own<Liquidated>(events).Select(liquidated => Under("liquidation", BalanceShapes.Liquidation(liquidated))),
    ];

    private Feed UserFills(bool aggregates)
    {
        var feed = Replaying("userFills", "fills", account.Fills, events => Fills(events, areSlices: false), fills => FillShapes.Fills(fills, aggregates));
        feed.Identity["aggregateByTime"] = aggregates;
        return feed;
    }

    private Feed Replaying<T>(string channel, string key, History<T> past, Func<IReadOnlyList<ExchangeEvent>, IEnumerable<T>> select, Func<IEnumerable<T>, JsonArray> shape)
        where T : class => new(channel, Identity())
        {
            Snapshot = () => Identity().With("isSnapshot", true).With(key, shape(past.TakeLast(SnapshotRows))),
            Changes = events => Feed.Batch(select(events), rows => Identity().With(key, shape(rows))),
        };

    private Feed OnDex(string channel, string key, Dex dex, Func<Dex, JsonNode> shape) => new(channel, Identity().With("dex", dex.Name))
    {
        State = () => Identity().With("dex", dex.Name).With(key, shape(dex)),
    };

    private Feed ActiveAsset(Market market) => new("activeAssetData", Identity().With("coin", market.Coin)) { State = () => BalanceShapes.ActiveAsset(account, market) };
}
