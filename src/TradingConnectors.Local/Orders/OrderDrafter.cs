using System.Globalization;
using TradingConnectors.Engine;
using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>Turns an order's terms into the chain's: its ids, its kind and its expiry.</summary>
internal sealed class OrderDrafter(MatchingEngine engine, ChainClock clock, TimeSpan blockInterval)
{
    public static readonly TimeSpan MaxLifetime = TimeSpan.FromDays(90);

    // An immediate order never rests, so this only bounds how late it may arrive.
    private const int ImmediateBlocks = 20;

    private long _lastNumber;

    /// <summary>Why the chain could never take an order, or null if it could.</summary>
    public static Refusal? Check(OrderRequest request)
    {
        var market = LocalMarket.Get(request.TradingPair);
        if (request.ReduceOnly && !IsImmediate(request))
        {
            return new(EndReason.Unsupported, $"The local exchange cannot take the order: {ChainError.ReduceOnlyDisabled}.");
        }

        return CheckFits("amount", request.Amount, market.MaxAmount) ?? CheckFits("price", request.Price, market.MaxPrice);
    }

    /// <summary>Drafts an order that has passed <see cref="Check"/>, and has a price and an amount on the market's grid.</summary>
    public LocalOrder Draft(LocalAccount account, OrderRequest request)
    {
        var market = LocalMarket.Get(request.TradingPair);
        var number = ++_lastNumber;
        var blocks = IsImmediate(request) ? ImmediateBlocks : BlocksIn(request.Lifetime ?? MaxLifetime);
        var isShortTerm = blocks <= ChainLimits.ShortBlockWindow;
        var onChain = new Order
        {
            // A client id comes round again after 2^32 orders. The chain refuses it if its first order still lives.
            Id = new(account.Id, unchecked((uint)number), isShortTerm ? OrderKind.ShortTerm : OrderKind.LongTerm, market.Spec.Id),
            Side = request.Side == Side.Buy ? OrderSide.Buy : OrderSide.Sell,
            Size = market.ToQuantums(request.Amount),
            Price = market.ToSubticks(request.Price.GetValueOrDefault()),
            GoodTilBlock = isShortTerm ? engine.Height + blocks : default,
            GoodTilBlockTime = isShortTerm ? default : TimeAfter(request.Lifetime ?? MaxLifetime),
            ReduceOnly = request.ReduceOnly,
            TimeInForce = request.Type switch
            {
                OrderType.Limit => TimeInForce.None,
                OrderType.PostOnly => TimeInForce.PostOnly,
                _ => TimeInForce.ImmediateOrCancel,
            },
        };

        // The exchange knows no market orders, tags or connector ids, so the terms that it reports have none.
        var type = request.Type == OrderType.Market ? OrderType.ImmediateOrCancel : request.Type;
        var terms = request with { TradingPair = market.Pair, Type = type, MaxSlippage = null, ClientOrderId = null, Tag = null };
        return new(number, account, market, terms, onChain);
    }

    private static bool IsImmediate(OrderRequest request) => request.Type is OrderType.ImmediateOrCancel or OrderType.Market;

    private static Refusal? CheckFits(string name, decimal? value, decimal max) =>
        value > max ? new(EndReason.InvalidOrder, string.Create(CultureInfo.InvariantCulture, $"The {name} is over {max}, the most that the chain's 64-bit units hold.")) : null;

    private long BlocksIn(TimeSpan lifetime) => (lifetime.Ticks + blockInterval.Ticks - 1) / blockInterval.Ticks;

    // The window counts from the last block, which is far behind if a test moved the clock and made no block.
    private BlockTime TimeAfter(TimeSpan lifetime)
    {
        var roundedUp = (clock.Now + lifetime).AddTicks(TimeSpan.TicksPerSecond - 1).ToUnixTimeSeconds();
        return new(Math.Min(roundedUp, (engine.Time + ChainLimits.StatefulWindowSeconds).Seconds));
    }
}
