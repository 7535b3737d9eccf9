namespace TradingConnectors.Soak.Bots;

/// <summary>
/// Places, cancels and modifies at random, now and then also when the connector is not ready. It tries to get out above all then.
/// It asks for what its venue refuses too.
/// </summary>
internal sealed class Strategy(Connector connector, OrderMaker maker, BotSetup setup, Random random)
{
    private const int MostLiveOrders = 120;

    private readonly ShiftedClock _clock = new(setup.ClockShift);
    private IReadOnlyList<ClientOrderId> _lastPlaced = [];

    public void Act()
    {
        if (random.Next(connector.IsReady ? 10 : 5) == 0)
        {
            connector.Place(Announce([maker.MakeExit(connector.Positions)]));
        }

        // Other orders end too soon to fill an equity tier.
        if (setup is { IsRationed: true, Venue: VenueName.Dydx } && connector.IsReady)
        {
            connector.Place(Announce([maker.MakeParked()]));
        }

        var mayPlace = connector.IsReady || random.Next(20) == 0;
        switch (random.Next(1_000))
        {
            case < 500 when mayPlace:
                _lastPlaced = connector.Place(Announce([.. Enumerable.Range(0, random.Next(1, 11)).Select(_ => maker.Make())]));
                break;
            case >= 500 and < 550 when mayPlace:
                var group = Announce(maker.MakeEntryWithExits(), areAttached: true);
                _lastPlaced = connector.PlaceWithExits(group[0], group[1..]);
                break;
            case >= 550 and < 630 when _lastPlaced.Count > 0:
                connector.Cancel(_lastPlaced[random.Next(_lastPlaced.Count)]);
                break;
            case >= 630 and < 800:
                CancelSome();
                break;
            case >= 800 and < 999:
                connector.Modify([.. Some(connector.OpenOrders.Where(IsResting), random.Next(1, 5)).Select(maker.Change)]);
                break;
            case 999 when connector.OpenOrders is [var oldest, ..]:
                _ = connector.CancelAllAsync(new() { TradingPair = oldest.TradingPair }, CancellationToken.None);
                break;
        }
    }

    /// <summary>dYdX does not announce a TWAP's end, so for a minute after each one the connector may be behind. Older ones are left to it.</summary>
    public void CancelRunningTwaps()
    {
        var now = _clock.GetUtcNow();
        foreach (var order in connector.OpenOrders.Where(order => now - order.CreatedAt < order.Twap?.Duration * 1.2))
        {
            connector.Cancel(order.ClientOrderId);
        }
    }

    private static bool IsResting(InFlightOrder order) =>
        order is { State: OrderState.Open or OrderState.PartiallyFilled, Type: OrderType.Limit or OrderType.PostOnly, Trigger: null, Twap: null, IsExternal: false };

    // Spot has no position to reduce, so no exchange would take such an order.
    private static bool IsSpot(OrderRequest request) => request.TradingPair.Contains('/', StringComparison.Ordinal);

    private List<OrderRequest> Announce(List<OrderRequest> requests, bool areAttached = false)
    {
        var exit = new ExitIntent(_clock.GetUtcNow(), connector.IsReady);
        BotLines.Write(BotLines.Placing, requests.Select((request, index) => new Intent(
            request.Tag!,
            new(request.TradingPair, request.Side, request.Amount),
            !areAttached && IsWayOut(request, requests[..index]) ? exit : null)));
        return requests;
    }

    private bool IsWayOut(OrderRequest request, List<OrderRequest> before) =>
        request.ReduceOnly && !IsSpot(request) && !AwaitsEntry(request, before) && !FollowsTwapInDoubt(request, before);

    // Hyperliquid gives no way to tell two such TWAPs apart, so the second would risk a double. The manual states that limit.
    private bool FollowsTwapInDoubt(OrderRequest exit, List<OrderRequest> before) =>
        setup.Venue == VenueName.Hyperliquid
        && exit.Twap is not null
        && (before.Exists(other => other is { Twap: not null, ReduceOnly: true } && (other.TradingPair, other.Side) == (exit.TradingPair, exit.Side))
            || connector.OpenOrders.Any(other => other is { Twap: not null, ReduceOnly: true, ExchangeOrderId: null } && (other.TradingPair, other.Side) == (exit.TradingPair, exit.Side)));

    // Such an order is no way out of anything yet, and rightly shares the fate of the order before it, as an attached one does.
    private bool AwaitsEntry(OrderRequest exit, List<OrderRequest> before) =>
        before.Exists(entry => !entry.ReduceOnly && entry.TradingPair == exit.TradingPair && entry.Side != exit.Side)
        && connector.GetPosition(exit.TradingPair).Amount * (exit.Side == Side.Sell ? 1 : -1) <= 0;

    // Most TWAPs are spared for good, so that they can run their five minutes.
    private void CancelSome()
    {
        var live = connector.OpenOrders
            .Where(order => order.State != OrderState.PendingCancel && !maker.IsParked(order) && (order.Twap is null || order.Tag?.EndsWith('0') == true))
            .ToList();
        var chosen = Some(live, Math.Max(random.Next(1, 4), live.Count - MostLiveOrders));
        _ = CancelAsync([.. chosen]);
    }

    // Once the call has returned, the cancels outlive the process.
    private async Task CancelAsync(List<InFlightOrder> orders)
    {
        await connector.CancelAsync(orders.ConvertAll(order => order.ClientOrderId), new(), CancellationToken.None);
        BotLines.Write(BotLines.Cancelled, orders.Select(order => order.Tag).OfType<string>());
    }

    private IEnumerable<InFlightOrder> Some(IEnumerable<InFlightOrder> orders, int count) => orders.OrderBy(_ => random.Next()).Take(count);
}
