using TradingConnectors;

namespace HedgedMaker;

/// <summary>
/// Keeps the hedge account's position opposite to the maker's. It works from the positions and remembers no fill, so a
/// small fill, a failed or partial hedge and a restart all come to the same thing: a difference that is still there.
/// </summary>
public sealed class Hedger(Connector maker, Connector hedge, string pair, TimeProvider time)
{
    private const decimal MaxOrderValue = 2_000;    // USD, within the hedge connector's risk limit
    private const decimal MinimumMargin = 1.05m;    // the exchange values an order at its limit price, not at the mid

    private static readonly TimeSpan PauseAfterMiss = TimeSpan.FromSeconds(1);

    private ClientOrderId? _last;
    private DateTimeOffset _pausedUntil;

    /// <summary>The sum of both positions, in the base asset.</summary>
    public decimal Unhedged => maker.GetPosition(pair).Amount + hedge.GetPosition(pair).Amount;

    /// <summary>Whether no order can still fill, and what is unhedged is less than the hedge venue's step.</summary>
    public bool IsHedged => IsSettled && maker.OpenOrders.All(order => order.IsExternal) && hedge.GetTradingRule(pair)?.RoundAmount(Math.Abs(Unhedged)) == 0;

    /// <summary>Whether a hedge is due and the last one got nothing. More fills would only add to what cannot be hedged.</summary>
    public bool IsFailing { get; private set; }

    // A connector is ready only once it has found the fills that it missed. A hedge that has not ended, even one that is
    // unconfirmed or that the journal restored, may still fill, and a second would double it.
    private bool IsSettled => maker.IsReady && hedge.IsReady && hedge.OpenOrders.All(order => order.IsExternal);

    /// <summary>Sends a hedge if one is due.</summary>
    /// <param name="isFinal">Whether no more fills will come, so that an amount below the minimum must be hedged too.</param>
    public void Step(bool isFinal)
    {
        if (!IsSettled || IsPaused() || hedge.GetOrderBook(pair)?.MidPrice is not { } mid || hedge.GetTradingRule(pair) is not { } rule)
        {
            return;
        }

        var unhedged = Unhedged;
        var amount = rule.RoundAmount(Math.Min(Math.Abs(unhedged), MaxOrderValue / mid));
        var minimum = rule.MinNotional * MinimumMargin / mid;
        if (amount == 0 || (amount < minimum && !isFinal))
        {
            IsFailing = false;
            return;
        }

        // Too little to trade is hedged by overshooting. The next step then has enough to take back.
        amount += amount < minimum ? rule.RoundAmount(2 * minimum) + rule.AmountStep : 0;
        _last = unhedged > 0 ? hedge.Sell(pair, amount) : hedge.Buy(pair, amount);
    }

    // An order that got nothing would most likely be refused again, and requests count against the account.
    private bool IsPaused()
    {
        if (_last is { } id)
        {
            IsFailing = hedge.GetOrder(id) is { ExecutedAmount: 0 };
            _pausedUntil = IsFailing ? time.GetUtcNow() + PauseAfterMiss : default;
        }

        _last = null;
        return time.GetUtcNow() < _pausedUntil;
    }
}
