namespace TradingConnectors.Engine;

/// <summary>Refuses a snapshot that no run of the engine could have left, by throwing <see cref="ArgumentException"/>.</summary>
internal static class SnapshotChecks
{
    private const int SamplesPerHour = 60;

    /// <param name="snapshot">What was read.</param>
    /// <param name="state">Holds its markets and balances already, and none of its orders.</param>
    public static void Validate(Snapshot snapshot, ChainState state)
    {
        Require.That(snapshot.WithdrawalsOpenAt <= state.Height + ChainLimits.WithdrawalFreezeBlocks, "The block on withdrawals", "an end within 50 blocks");
        foreach (var market in snapshot.Markets)
        {
            var name = $"Market {market.Id.Value}";
            Require.That(MarketSpec.IsSupported(market.Status) && market.OraclePrice > 0, name, "a supported status and an oracle price above zero");
            Require.That(market.Funding.Samples.Count <= SamplesPerHour, name, "no more funding samples than an hour has minutes");
        }

        Dictionary<OrderId, StoredOrder> orders = [];
        foreach (var stored in snapshot.Orders)
        {
            orders.Add(stored.Order.Id, stored);
            CheckOrder(stored, state, stored.Order.Parent is { } parent ? orders[parent.Id] : null);
        }

        HashSet<OrderId> filled = [];
        foreach (var (id, size, until) in snapshot.FillAmounts)
        {
            var name = $"The fill amount of order {id.ClientId} of {id.Subaccount}";
            Require.That(id.IsShortTerm && state.FindMarket(id.Market) is not null && filled.Add(id), name, "a short-term id of its own on a known market");
            Require.That(!size.IsZero && until > state.Height && until <= state.Height + (2 * ChainLimits.ShortBlockWindow), name, "a size, and an end within 80 blocks");
        }
    }

    private static void CheckOrder(StoredOrder stored, ChainState state, StoredOrder? parent)
    {
        var order = stored.Order;
        var name = $"Order {order.Id.ClientId} of {order.Id.Subaccount}";
        var market = state.GetMarket(order.Id.Market);
        var error = (parent is null ? StatelessChecks.Check(order) : null) ?? StateChecks.CheckGrid(market, order) ?? StatefulChecks.CheckKindGrid(market, order);
        Require.That(error is null, name, $"valid terms, but {error}");
        Require.That(!order.Id.IsShortTerm, name, "a stateful kind");
        Require.That(!stored.IsUntriggered || (order.Id.Kind == OrderKind.Conditional && stored.Filled.IsZero), name, "a condition and no fills to be untriggered");
        Require.That(stored.Twap is null != (order.Id.Kind == OrderKind.Twap), name, "progress if it is a TWAP, and only then");
        if (stored.Twap is { } progress)
        {
            var fits = progress.RemainingLegs <= order.Twap!.Legs && (UInt128)progress.RemainingQuantums.Value + stored.Filled.Value == order.Size.Value;
            Require.That(fits && LeavesAStepPerLeg(progress, default, market), name, "remaining legs and quantums that fit its size");
            return;
        }

        Require.That(market.Status == MarketStatus.Active, name, "an active market");
        Require.That(stored.Filled < order.Size, name, "a part that is unfilled");
        Require.That(order.GoodTilBlockTime >= state.Time && order.GoodTilBlockTime <= state.Time + ChainLimits.StatefulWindowSeconds, name, "an expiry within the next 95 days");
        if (parent is not null)
        {
            var isItsLeg = order == TwapLeg.Of(parent.Order, order.Size, order.Price, order.GoodTilBlockTime);
            Require.That(isItsLeg && LeavesAStepPerLeg(parent.Twap!, order.Size - stored.Filled, market), name, "terms that fit its TWAP");
        }
    }

    private static bool LeavesAStepPerLeg(TwapProgress progress, Quantums unfilledSuborder, Market market) =>
        progress.RemainingQuantums.Value >= ((UInt128)progress.RemainingLegs * market.Spec.Step.Value) + unfilledSuborder.Value;
}
