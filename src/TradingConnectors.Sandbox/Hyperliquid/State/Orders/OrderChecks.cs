namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The checks on one order, which refuse it alone and leave a record.</summary>
internal static class OrderChecks
{
    public const decimal MinimumValue = 10;

    private const int BaseOpenOrders = 1000;
    private const int MaxOpenOrders = 5000;
    private const decimal VolumePerExtraOrder = 5_000_000;

    /// <summary>Checks what an order must meet when it arrives.</summary>
    public static Rejection? OnArrival(Order order)
    {
        var (terms, market) = (order.Terms, order.Market);
        return order switch
        {
            _ when !market.Rules.IsOnTick(terms.Price) => Rejection.Tick,
            { Terms.Trigger: { } trigger } when !market.Rules.IsOnTick(trigger.Price) => Rejection.TriggerPrice,
            { FollowsPosition: false } when terms.Size * terms.Price < MinimumValue => Rejection.MinimumValue(market),
            { IsImmediate: false } or { Terms.ReduceOnly: true } when order.Owner.Orders.Open.Count >= OpenOrderLimit(order) => Rejection.TooManyOrders,
            _ => null,
        };
    }

    /// <summary>Checks a trigger order that waits for no entry.</summary>
    public static Rejection? OnArming(Order order)
    {
        if (order.Terms.ReduceOnly && order.Owner.Reducible(order.Market, order.IsBuy) == 0)
        {
            return Rejection.ReduceOnly;
        }

        return order.IsTriggerReached ? Rejection.TriggerPrice : null;
    }

    /// <summary>Checks an order that is about to meet the book, and trims one that is reduce-only to the position.</summary>
    public static Rejection? OnExecution(Order order)
    {
        if (order.Terms.ReduceOnly)
        {
            var reducible = order.Owner.Reducible(order.Market, order.IsBuy);
            if (reducible == 0)
            {
                return Rejection.ReduceOnly;
            }

            order.Size = Math.Min(order.FollowsPosition ? TickRules.MaxNumber : order.Size, reducible);
        }
        else if (CheckFunds(order.Owner, order.Market, order.Signed(order.Size), order.Limit) is { } rejection)
        {
            return rejection;
        }

        return order.Tif == Tif.Alo && order.Market.Book.FindMaker(order) is not null ? Rejection.PostOnly(order.Market.Book) : null;
    }

    /// <summary>Checks that an account can afford an order, whose size is negative for a sell.</summary>
    public static Rejection? CheckFunds(Account account, Market market, decimal size, decimal price)
    {
        if (market.IsSpot)
        {
            var isCovered = size > 0 ? account.Spendable(market.Quote) >= size * price : account.Spendable(market.Base) >= -size;
            return isCovered ? null : Rejection.SpotBalance;
        }

        var position = account.Position(market);
        var growth = position.Reach(size) - position.Reach(0);
        return growth switch
        {
            <= 0 => null,
            _ when position.MarginFor(growth) > account.Margin(market.Dex).Free => Rejection.Margin,
            _ when !market.MarginTable.Allows(position.Reach(size) * market.Mark, position.Leverage) => Rejection.MarginTier,
            _ => null,
        };
    }

    /// <summary>Whether a resting order's owner still has the margin for a fill. On spot its hold has made sure.</summary>
    public static bool HasMarginFor(Order maker, decimal size)
    {
        if (maker.Owner.IsHouse || maker.Market.IsSpot)
        {
            return true;
        }

        var position = maker.Owner.Position(maker.Market);
        var growth = Math.Abs(position.Size + maker.Signed(size)) - Math.Abs(position.Size);
        return growth <= 0 || position.MarginFor(growth) <= maker.Owner.Margin(maker.Market.Dex).Unused;
    }

    private static decimal OpenOrderLimit(Order order) => order.Terms.ReduceOnly || order.AwaitsTrigger
        ? BaseOpenOrders
        : Math.Min(MaxOpenOrders, BaseOpenOrders + decimal.Floor(order.Owner.Volume / VolumePerExtraOrder));
}
