using TradingConnectors.Dydx;
using TradingConnectors.Engine;

namespace TradingConnectors.Local;

/// <summary>Turns an order's terms into the chain's: its ids, its kind and its expiry.</summary>
internal sealed class OrderDrafter(MatchingEngine engine, MarketList markets, ChainClock clock, TimeSpan blockInterval)
{
    // An immediate order never rests, so this only bounds how late it may arrive.
    private const int ImmediateBlocks = 20;

    public long LastNumber { get; set; }

    /// <summary>Whether the last block is so old that the chain's window would cut a new order's lifetime short.</summary>
    public bool IsLastBlockStale => clock.Now + OrderRules.MaxLifetime > clock.LastBlock.AddSeconds(ChainLimits.StatefulWindowSeconds);

    /// <summary>The kind that an order has if the chain stores it.</summary>
    public static OrderKind StatefulKindOf(OrderRequest terms) => terms switch
    {
        { Twap: not null } => OrderKind.Twap,
        { Trigger: not null } => OrderKind.Conditional,
        _ => OrderKind.LongTerm,
    };

    /// <summary>Drafts an order that has passed <see cref="OrderChecks"/>, and whose prices and amount are on the market's grid.</summary>
    public LocalOrder Draft(LocalAccount account, OrderRequest request) => Draft(++LastNumber, account, request);

    public LocalOrder Draft(long number, LocalAccount account, OrderRequest request)
    {
        var market = markets.Get(request.TradingPair);
        var terms = TermsOf(request, market);
        var blocks = ShortTermBlocksOf(terms);
        var onChain = new Order
        {
            // A client id comes round again after 2^32 numbers. The chain refuses it if its first order still lives.
            Id = new(account.Id, unchecked((uint)number), blocks is null ? StatefulKindOf(terms) : OrderKind.ShortTerm, market.Id),
            Side = terms.Side == Side.Buy ? OrderSide.Buy : OrderSide.Sell,
            Size = market.ToQuantums(terms.Amount),
            Price = market.ToSubticks(terms.Price.GetValueOrDefault()),
            GoodTilBlock = blocks is { } count ? engine.Height + count : default,
            GoodTilBlockTime = blocks is null ? TimeAfter(terms.Lifetime ?? OrderRules.MaxLifetime) : default,
            ReduceOnly = terms.ReduceOnly,
            TimeInForce = TimeInForceOf(terms),
            Condition = ConditionOf(terms.Trigger),
            Trigger = market.ToSubticks(terms.Trigger?.Price ?? 0),
            Twap = terms.Twap is { Interval: { } interval } twap
                ? new((uint)twap.Duration.TotalSeconds, (uint)interval.TotalSeconds, (uint)(terms.MaxSlippage.GetValueOrDefault() * 1_000_000))
                : null,
        };
        return new(number, account, market, terms, onChain);
    }

    // The exchange knows no tags or connector ids, and the only market order that it knows is a TWAP.
    private static OrderRequest TermsOf(OrderRequest request, LocalMarket market)
    {
        var terms = request with { TradingPair = market.Pair, ClientOrderId = null, Tag = null, MaxSlippage = null };
        return terms switch
        {
            { Twap: { } twap } => terms with
            {
                Twap = twap with { Interval = twap.Interval ?? DydxOrderRules.DefaultTwapInterval },
                MaxSlippage = request.MaxSlippage is { } slippage ? decimal.Round(slippage, 6, MidpointRounding.ToZero) : null,
            },
            { Type: OrderType.Market } => terms with { Type = OrderType.ImmediateOrCancel },
            _ => terms,
        };
    }

    // The chain takes reduce-only on immediate orders alone. A TWAP's legs inherit the first flag and not the second.
    private static TimeInForce TimeInForceOf(OrderRequest terms) => terms switch
    {
        { Type: OrderType.PostOnly } => TimeInForce.PostOnly,
        { Type: OrderType.ImmediateOrCancel } or { ReduceOnly: true } => TimeInForce.ImmediateOrCancel,
        _ => TimeInForce.None,
    };

    private static ConditionType ConditionOf(OrderTrigger? trigger) => trigger?.Kind switch
    {
        TriggerKind.StopLoss => ConditionType.StopLoss,
        TriggerKind.TakeProfit => ConditionType.TakeProfit,
        _ => default,
    };

    /// <summary>For how many blocks the order lives, or null if it is stateful.</summary>
    private long? ShortTermBlocksOf(OrderRequest terms)
    {
        if (terms.Term == OrderTerm.LongTerm || StatefulKindOf(terms) != OrderKind.LongTerm)
        {
            return null;
        }

        var lifetime = terms.Lifetime ?? OrderRules.MaxLifetime;
        var blocks = terms.Type == OrderType.ImmediateOrCancel ? ImmediateBlocks : (lifetime.Ticks + blockInterval.Ticks - 1) / blockInterval.Ticks;
        return blocks <= ChainLimits.ShortBlockWindow ? blocks : null;
    }

    // The window counts from the last block, which is far behind if a test moved the clock and made no block.
    private BlockTime TimeAfter(TimeSpan lifetime)
    {
        var roundedUp = (clock.Now + lifetime).AddTicks(TimeSpan.TicksPerSecond - 1).ToUnixTimeSeconds();
        return new(Math.Min(roundedUp, (engine.Time + ChainLimits.StatefulWindowSeconds).Seconds));
    }
}
