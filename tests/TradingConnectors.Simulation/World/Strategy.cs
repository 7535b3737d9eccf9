namespace TradingConnectors.Simulation.World;

/// <summary>Places, cancels and modifies at random, also when the connector is not ready.</summary>
internal sealed class Strategy(Bot bot, Market market, Random random)
{
    private readonly List<ClientOrderId> _placed = [];

    public void Act(Connector connector)
    {
        switch (random.Next(200))
        {
            case < 130 when connector.IsReady || random.Next(20) == 0:
                Place(connector, random.Next(4) == 0 ? random.Next(2, 9) : 1);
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

    private void Place(Connector connector, int count)
    {
        List<OrderRequest> requests = [.. Enumerable.Range(0, count).Select(_ => market.MakeOrder(isOwn: true))];
        bot.Placements.AddRange(requests.Select(request => new Checking.Placement { Tag = request.Tag! }));
        _placed.AddRange(connector.Place(requests));
    }
}
