namespace TradingConnectors.Simulation.World;

/// <summary>Places, cancels and modifies at random, also when the connector is not ready. It tries to get out above all then.</summary>
internal sealed class RandomTrader(Bot bot, Market market, TimeProvider time, Func<OrderRequest, OrderRequest> disguise, Random random)
{
    private readonly List<ClientOrderId> _placed = [];

    public void Act(Connector connector)
    {
        switch (random.Next(200))
        {
            case < 130 when connector.IsReady || random.Next(20) == 0:
                Place(connector, [.. Enumerable.Range(0, random.Next(4) == 0 ? random.Next(2, 9) : 1).Select(_ => market.MakeOrder(isOwn: true))]);
                break;
            case < 10:
                Place(connector, [market.MakeExit()]);
                break;
            case >= 130 and < 160 when _placed.Count > 0:
                bot.Cancel(connector, _placed[^random.Next(1, Math.Min(_placed.Count, 5) + 1)]);
                break;
            case >= 160 and < 197 when connector.OpenOrders is { Count: > 0 } active:
                bot.Cancel(connector, active[random.Next(active.Count)].ClientOrderId);
                break;
            case 197 or 198 when connector.OpenOrders is [var oldest, ..]:
                // The local exchange cannot modify, so this has to leave the order as it is.
                connector.Modify(oldest.ClientOrderId, oldest.Amount * 2, oldest.Price ?? 1);
                break;
            case 199 when random.Next(3) == 0:
                _ = connector.CancelAllAsync();
                break;
        }
    }

    // Such an order is no way out of anything yet, and rightly shares the fate of the order before it.
    private static bool AwaitsEntry(Connector connector, OrderRequest exit, List<OrderRequest> before) =>
        connector.GetPosition(exit.TradingPair).Amount * (exit.Side == Side.Sell ? 1 : -1) <= 0
        && before.Exists(entry => !entry.ReduceOnly && entry.TradingPair == exit.TradingPair && entry.Side != exit.Side);

    private void Place(Connector connector, List<OrderRequest> requests)
    {
        bot.Placements.AddRange(requests.Select((request, index) => new Checking.Placement
        {
            Tag = request.Tag!,
            ExitPlacedAt = request.ReduceOnly && !AwaitsEntry(connector, request, requests[..index]) ? time.GetUtcNow() : null,
        }));
        _placed.AddRange(connector.Place([.. requests.Select(disguise)]));
    }
}
