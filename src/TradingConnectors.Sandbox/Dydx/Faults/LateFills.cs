using TradingConnectors.Engine;
using TradingConnectors.Local;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>
/// Plays a proposer that matches a short-term order before it hears of its cancel. The trade is a true one, with a background
/// trader who also takes whatever is ahead in the book, and the next block commits it after the cancel has been announced.
/// </summary>
internal sealed class LateFills(FaultPlan faults, ChainNode node, IndexerTables tables)
{
    // Nobody would sweep the book to reach an order that is further from the oracle price than this.
    private const decimal Reach = 0.02m;

    private readonly Dictionary<MarketId, BackgroundTrader> _takers = [];

    /// <summary>Gives the fault a chance at each resting order that a message is about to cancel.</summary>
    public void Consider(Message message)
    {
        IEnumerable<OrderId> cancelled = message switch
        {
            CancelMessage single => [single.Cancel.Id],
            BatchCancelMessage batch => batch.Ids.Distinct(),
            _ => [],
        };
        foreach (var id in cancelled)
        {
            if (tables.ShortTermOrders.GetValueOrDefault(id) is { Row.Status: OrderRow.BestEffortOpened } seen && seen.Matched.Value < seen.Order.Size.Value)
            {
                Consider(seen);
            }
        }
    }

    private void Consider(SeenOrder seen)
    {
        var order = seen.Order;
        var indexed = tables[order.Id.Market];
        var market = new LocalMarket(indexed.Ticker, indexed.Spec);
        var oracle = LocalMarket.FromOraclePrice(node.GetMarkets().First(each => each.Spec.Id == market.Id).OraclePrice);
        var price = market.ToPrice(order.Price);
        if (Math.Abs(price - oracle) > oracle * Reach || !faults.Fires(Fault.FillAfterCancel))
        {
            return;
        }

        var remaining = market.ToAmount(new Quantums(order.Size.Value - seen.Matched.Value));
        var spared = faults.Toss(Fault.FillAfterCancel) ? market.Rule.RoundAmount(remaining / 2) : 0;
        var taker = _takers.GetValueOrDefault(market.Id) ?? (_takers[market.Id] = node.NewTrader(market, "late taker"));
        taker.Refill(Math.Max(price, oracle));
        taker.Take(order.Side == OrderSide.Buy ? Side.Sell : Side.Buy, price, (DepthTo(order, market) - spared) * price);
        node.Events.Add(new MatchUnseen(order, seen.Matched));
    }

    // Orders behind this one at its price count too, and then leave it less than was to be spared.
    private decimal DepthTo(Order order, LocalMarket market) => node.GetLevels(market.Id, order.Side)
        .TakeWhile(level => order.Side == OrderSide.Buy ? level.Price.Value >= order.Price.Value : level.Price.Value <= order.Price.Value)
        .Sum(level => market.ToAmount(new Quantums(ulong.CreateSaturating(level.Size))));
}
