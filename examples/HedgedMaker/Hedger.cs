using TradingConnectors;

namespace HedgedMaker;

/// <summary>
/// Keeps the hedge account's position opposite to the maker's. It works from the positions and remembers no fill, so a
/// small fill, a failed or partial hedge and a restart all come to the same thing: a difference that is still there.
/// </summary>
internal sealed class Hedger(StrategyConnector maker, StrategyConnector hedge, string pair)
{
    private const decimal MaxOrderValue = 2_000;    // USD, within the hedge connector's risk limit
    private const decimal MinimumMargin = 1.05m;    // the exchange values an order at its limit price, not at the mid

    private static readonly TimeSpan PauseAfterMiss = TimeSpan.FromSeconds(1);

    private DateTimeOffset? _missedAt;

    /// <summary>The sum of both positions, in the base asset.</summary>
    public decimal Unhedged => maker.GetPosition(pair).Amount + hedge.GetPosition(pair).Amount;

    /// <summary>Whether no order can still fill, and what is unhedged is less than the hedge venue's step.</summary>
    public bool IsHedged => IsSettled && maker.OpenOrders.Count == 0 && hedge.GetTradingRule(pair)?.RoundAmount(Math.Abs(Unhedged)) == 0;

    /// <summary>Whether a hedge is due and the last one got nothing. More fills would only add to what cannot be hedged.</summary>
    public bool IsFailing => _missedAt is not null;

    // A connector is ready only once it has found the fills that it missed. A hedge that has not ended, even one that is
    // unconfirmed or that the journal restored, may still fill, and a second would double it.
    private bool IsSettled => maker.IsReady && hedge.IsReady && hedge.OpenOrders.Count == 0;

    /// <summary>Notes a hedge that got nothing. The next would most likely be refused too, and requests count against the account.</summary>
    public void Handle(ConnectorEvent e, DateTimeOffset now)
    {
        if (e.ConnectorName == hedge.Name && e is OrderEvent { Order: { IsDone: true, IsExternal: false } order })
        {
            _missedAt = order.ExecutedAmount == 0 ? now : null;
        }
    }

    /// <summary>Sends a hedge if one is due. It is final once no more fills will come, and then an amount below the minimum is hedged too.</summary>
    public void Step(DateTimeOffset now, bool isFinal)
    {
        if (!IsSettled || now < _missedAt + PauseAfterMiss || hedge.GetOrderBook(pair)?.MidPrice is not { } mid || hedge.GetTradingRule(pair) is not { } rule)
        {
            return;
        }

        var amount = rule.RoundAmount(Math.Min(Math.Abs(Unhedged), MaxOrderValue / mid));
        var minimum = rule.MinNotional * MinimumMargin / mid;
        if (amount == 0 || (amount < minimum && !isFinal))
        {
            _missedAt = null;
            return;
        }

        // Too little to trade is hedged by overshooting. The next step then has enough to take back.
        amount += amount < minimum ? rule.RoundAmount(2 * minimum) + rule.AmountStep : 0;
        hedge.Place(new OrderRequest { TradingPair = pair, Side = Unhedged > 0 ? Side.Sell : Side.Buy, Type = OrderType.Market, Amount = amount });
    }
}
