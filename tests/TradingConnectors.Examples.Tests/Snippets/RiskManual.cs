using TradingConnectors;
using TradingConnectors.Local;

namespace Snippets;

internal static class RiskManual
{
    public static async Task<EndReason?> LimitAsync()
    {
        await using var exchange = new LocalExchange();
        var risk = new RiskOptions
        {
            MaxOpenOrders = 50,
            MaxOrderNotional = 25_000m,
            PriceBand = 0.05m,
            PairLimits = [new PairLimits { TradingPair = "ETH-USD", MaxOrderAmount = 2m, MaxPosition = 3m }],
        };
        await using var connector = new Connector(exchange.Venue("alice"), new ConnectorOptions { Risk = risk, KeepProtectiveOrdersOnStop = true });
        await connector.StartAsync();

        connector.Buy("ETH-USD", amount: 2m, price: 2_950m);
        InFlightOrder second = await connector.WaitForEndAsync(connector.Buy("ETH-USD", amount: 2m, price: 2_940m));
        Console.WriteLine(second.EndMessage);
        return second.EndReason;
    }

    public static async Task GetOutAsync(Connector connector)
    {
        Task cancelling = connector.Risk.ReduceOnlyAsync();
        await CloseAllAsync();

        // An order can fill until its cancel has taken effect.
        await cancelling;
        await CloseAllAsync();
        if (connector.Positions is [var left, ..])
        {
            throw new InvalidOperationException($"{left.Amount} {left.TradingPair} is still open.");
        }

        await connector.Risk.HaltAsync();

        Task CloseAllAsync() => Task.WhenAll(connector.Positions.Select(position => connector.ClosePositionAsync(position.TradingPair)));
    }

    public static async Task PlaceWhatFitsAsync(Connector connector, IReadOnlyList<OrderRequest> wanted)
    {
        var budget = await connector.Risk.GetBudgetAsync(wanted, new BudgetOptions { Shrink = true }, CancellationToken.None);
        connector.Place([.. budget.Where(each => each.IsAffordable).Select(each => each.Request)]);
    }

    public static async Task ShowProfitAsync(Connector connector)
    {
        var profit = await connector.GetProfitAsync(CancellationToken.None);
        Console.WriteLine($"In all: {profit.Total}");
        Console.WriteLine($"Fees on BTC: {profit.ForPair("BTC-USD").Fees}");
        Console.WriteLine($"The trend orders: {profit.ForTag("trend").Net}");
    }
}
