using System.Security.Cryptography;
using TradingConnectors.Dydx.Protos.Clob;

namespace TradingConnectors.Dydx;

/// <summary>An order in the chain's terms, and for how many blocks from its signing it may run.</summary>
internal sealed record Draft(DydxTicket Ticket, OrderRecord Record, Order Order, uint Blocks);

/// <summary>Turns an order's terms into the chain's: its ids, its kind and its expiry. It is thread-safe.</summary>
internal sealed class OrderDrafter(VenueSettings settings, MarketDirectory markets, OrderLedger ledger, ChainClock clock)
{
    private const uint FewestBlocks = 5;

    // A burst of quick blocks makes the measured interval tiny, which would leave an order in doubt for hours.
    private const uint MostRequestBlocks = 1000;

    private const uint MarketOrderMetadata = 1;

    // The chain allows 95 days.
    private static readonly TimeSpan LongestLifetime = TimeSpan.FromDays(90);

    // An immediate order that finds nothing is over only when this has passed, and one that arrives later is not run.
    private static readonly TimeSpan ImmediateLifetime = TimeSpan.FromSeconds(6);

    private uint _lastClientId = BitConverter.ToUInt32(RandomNumberGenerator.GetBytes(sizeof(uint)));

    /// <summary>Drafts an order that has passed <see cref="OrderChecks"/>, and enters it in the ledger.</summary>
    public Draft Draft(InFlightOrder order, uint height)
    {
        var market = markets[order.TradingPair];
        var kind = KindOf(order);
        var (key, id) = NextId(market, kind);
        var blocks = BlocksOf(order, kind);
        var onChain = Translate(order, key, market.Units);
        var ticket = new DydxTicket
        {
            WireId = id.ToString(),
            ExchangeOrderId = id,
            ClientId = key.ClientId,
            ClobPairId = key.ClobPairId,
            OrderFlags = (uint)kind,
            FirstBlock = height,

            // The height may prove stale, and a copy signed afresh has to stay within the ticket.
            LastBlock = Math.Max(height, clock.HighestKnown) + blocks + ChainRules.ShortBlockWindow,
            GoodTilBlockTime = onChain.GoodTilBlockTime,
        };
        return new Draft(ticket, ledger.Add(new OrderRecord(OrderIdentity.Of(ticket, order))), onChain, blocks);
    }

    private static bool IsImmediate(InFlightOrder order) => order is { Twap: null, Type: OrderType.ImmediateOrCancel or OrderType.Market };

    private OrderKind KindOf(InFlightOrder order) => order switch
    {
        { Twap: not null } => OrderKind.Twap,
        { Trigger: not null } => OrderKind.Conditional,
        { Term: OrderTerm.LongTerm } => OrderKind.LongTerm,
        _ when order.Term == OrderTerm.ShortTerm || IsImmediate(order) => OrderKind.ShortTerm,
        { Lifetime: { } lifetime } when clock.BlocksIn(lifetime) <= settings.ShortTermWindow => OrderKind.ShortTerm,
        _ => OrderKind.LongTerm,
    };

    private uint BlocksOf(InFlightOrder order, OrderKind kind) => kind == OrderKind.ShortTerm
        ? Math.Min(order.Lifetime is { } lifetime ? clock.BlocksIn(lifetime) : Math.Max(FewestBlocks, clock.BlocksIn(ImmediateLifetime)), settings.ShortTermWindow)
        : Math.Clamp(clock.BlocksIn(settings.RequestLifetime), FewestBlocks, MostRequestBlocks);

    private (OrderKey Key, ExchangeOrderId Id) NextId(Market market, OrderKind kind)
    {
        while (true)
        {
            var key = new OrderKey(Interlocked.Increment(ref _lastClientId), market.ClobPairId, kind);
            var id = settings.Subaccount.IndexerIdOf(key);
            if (ledger.Find(id) is null)
            {
                return (key, id);
            }
        }
    }

    private Order Translate(InFlightOrder order, OrderKey key, MarketUnits units)
    {
        var onChain = new Order
        {
            OrderId = settings.Subaccount.ChainIdOf(key),
            Side = order.Side == Side.Buy ? OrderSide.Buy : OrderSide.Sell,
            Quantums = units.Quantums(order.Amount),

            // A TWAP without a price follows the oracle.
            Subticks = units.Subticks(order.Price ?? 0),
            ReduceOnly = order.ReduceOnly,
            ClientMetadata = order.Type == OrderType.Market ? MarketOrderMetadata : 0,

            // The chain takes reduce-only with this flag alone, even on a TWAP, whose legs do not inherit it.
            TimeInForce = IsImmediate(order) || order.ReduceOnly ? TimeInForce.Ioc : order.Type == OrderType.PostOnly ? TimeInForce.PostOnly : default,
        };
        if (!key.IsShortTerm)
        {
            onChain.GoodTilBlockTime = (uint)(clock.Now + (order.Lifetime ?? LongestLifetime)).AddTicks(TimeSpan.TicksPerSecond - 1).ToUnixTimeSeconds();
        }

        if (order.Trigger is { } trigger)
        {
            onChain.ConditionType = trigger.Kind == TriggerKind.StopLoss ? ConditionType.StopLoss : ConditionType.TakeProfit;
            onChain.ConditionalOrderTriggerSubticks = units.Subticks(trigger.Price);
        }

        if (order.Twap is { } twap)
        {
            onChain.TwapParameters = new TwapParameters
            {
                Duration = (uint)twap.Duration.TotalSeconds,
                Interval = (uint)(twap.Interval ?? DydxOrderRules.DefaultTwapInterval).TotalSeconds,
                PriceTolerance = (uint)(order.MaxSlippage.GetValueOrDefault() * ChainRules.PartsPerMillion),
            };
        }

        return onChain;
    }
}
