namespace TradingConnectors.Soak.Bots;

/// <summary>Places, cancels and modifies at random, now and then also when the connector is not ready. It asks for what its venue refuses too.</summary>
internal sealed class Strategy(Connector connector, OrderMaker maker, Random random)
{
    private const int MostLiveOrders = 120;

    private IReadOnlyList<ClientOrderId> _lastPlaced = [];

    public void Act()
    {
        var mayPlace = connector.IsReady || random.Next(20) == 0;
        switch (random.Next(1_000))
        {
            case < 500 when mayPlace:
                _lastPlaced = connector.Place(Announce([.. Enumerable.Range(0, random.Next(1, 11)).Select(_ => maker.Make())]));
                break;
            case >= 500 and < 550 when mayPlace:
                var group = Announce(maker.MakeEntryWithExits());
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
    public void CancelRunningTwaps(DateTimeOffset now)
    {
        foreach (var order in connector.OpenOrders.Where(order => now - order.CreatedAt < order.Twap?.Duration * 1.2))
        {
            connector.Cancel(order.ClientOrderId);
        }
    }

    private static bool IsResting(InFlightOrder order) =>
        order is { State: OrderState.Open or OrderState.PartiallyFilled, Type: OrderType.Limit or OrderType.PostOnly, Trigger: null, Twap: null, IsExternal: false };

    private static List<OrderRequest> Announce(List<OrderRequest> requests)
    {
        BotLines.Write(BotLines.Placing, requests.ConvertAll(request => new Intent(request.Tag!, new(request.TradingPair, request.Side, request.Amount))));
        return requests;
    }

    // Most TWAPs are spared for good, so that they can run their five minutes.
    private void CancelSome()
    {
        var live = connector.OpenOrders.Where(order => order.State != OrderState.PendingCancel && (order.Twap is null || order.Tag?.EndsWith('0') == true)).ToList();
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
