namespace TradingConnectors.Sandbox.Tests;

/// <summary>Has a connector trade ETH against a script that bids for 1, takes 1.5 and prints its fills.</summary>
internal static class Counterparty
{
    /// <summary>Returns the connector's fills by price and amount, and the script's.</summary>
    public static async Task<(List<OrderFilled> Ours, JsonArray Theirs)> TradeAsync(Connector connector, string script, SandboxServer server)
    {
        await using var events = connector.Subscribe();
        await connector.StartAsync(Cancellation);
        connector.Sell("ETH-USD", 1, 3001);
        connector.Sell("ETH-USD", 1, 3002);
        await TakeAsync<OrderCreated>(events, 2);

        var counterparty = ClientScript.RunAsync(script, server);
        var trading = SellIntoBidAsync(connector, events);

        var theirs = JsonNode.Parse(await counterparty)!.AsArray();
        var ours = (await trading).OrderBy(fill => fill.Price).ThenBy(fill => fill.Amount).ToList();
        Assert.Equal([(2990m, 0.25m), (2990m, 0.75m), (3001m, 1m), (3002m, 0.5m)], ours.Select(fill => (fill.Price, fill.Amount)));
        return (ours, theirs);
    }

    /// <summary>Once its offers have been taken, the connector sells into the other side's bid.</summary>
    private static async Task<List<OrderFilled>> SellIntoBidAsync(Connector connector, EventSubscription events)
    {
        var made = await TakeAsync<OrderFilled>(events, 2);
        connector.Sell("ETH-USD", 0.25m, 2990);
        connector.Sell("ETH-USD", 0.75m, 2990);
        return [.. made, .. await TakeAsync<OrderFilled>(events, 2)];
    }

    private static Task<List<T>> TakeAsync<T>(EventSubscription events, int count) =>
        events.OfType<T>().Take(count).ToListAsync(Cancellation).AsTask().WaitAsync(TimeSpan.FromMinutes(3), Cancellation);
}
