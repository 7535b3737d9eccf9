using System.Collections.Concurrent;
using System.Globalization;
using TradingConnectors.Testing;
using static TradingConnectors.Dydx.Tests.Trader;

namespace TradingConnectors.Dydx.Tests;

/// <summary>Random trading through a faulty link, held against the exchange's own books. <c>DYDX_SOAK_SEEDS</c> asks for more runs.</summary>
[Slow]
public sealed class SoakTests : SandboxTest
{
    private const int Blocks = 60;

    private readonly ConcurrentQueue<Func<Task<byte[]>>> _delayed = new();
    private Random _random = null!;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, int.Parse(Environment.GetEnvironmentVariable("DYDX_SOAK_SEEDS") ?? "2", CultureInfo.InvariantCulture))];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Every_order_and_fill_is_accounted_for_whatever_is_lost_delayed_or_repeated(int seed)
    {
        _random = new Random(seed);
        using var indexer = new IndexerProxy(Sandbox);
        var trader = await StartAsync(
            options => (options.IndexerUrl, options.IndexerWebSocketUrl, options.IndexerLag) = (indexer.Url, Sandbox.Server.Dydx.IndexerWebSocketUrl, IndexerProxy.CacheLife),
            options => options.ReconcileInterval = TimeSpan.FromSeconds(30));
        for (var block = 0; block < Blocks; block++)
        {
            await DisturbAsync(indexer);
            Trade(trader);
            await MoveMarketAsync();
        }

        Proxy.Fates.Clear();
        await trader.UntilAsync(() => trader.Connector.IsReady);
        await trader.UntilAsync(() =>
        {
            trader.Connector.OpenOrders.ToList().ForEach(order => trader.Connector.Cancel(order.ClientOrderId));
            return trader.Connector.OpenOrders.Count == 0 && Sandbox.OpenOrders == 0;
        });

        // Whatever was wrongly called over gets its chance to trade.
        await DeliverDelayedAsync(int.MaxValue);
        await Sandbox.OfferAsync(Side.Sell, 100, 2980);
        await Sandbox.OfferAsync(Side.Buy, 200, 3020);
        Sandbox.Time.Advance(TimeSpan.FromMinutes(1));
        await trader.UntilAsync(() => trader.Events.Count(each => each is OrderFilled or ExternalFill) >= Sandbox.Fills().Count);
        await AssertAccountedForAsync(trader);
        AssertTotalsAreTheExchanges(trader);
    }

    private void AssertTotalsAreTheExchanges(Trader trader)
    {
        var fills = Sandbox.Fills();
        var reported = trader.Events.OfType<OrderFilled>().Select(fill => fill.TradeId).Concat(trader.Events.OfType<ExternalFill>().Select(fill => fill.TradeId));
        Assert.NotEmpty(fills);
        Assert.Equal(fills.Select(fill => fill.Id).Order(), reported.Order());
        Assert.Equal(0, Sandbox.OpenOrders);
        foreach (var end in trader.Events.OfType<OrderEvent>().Where(each => each is OrderCompleted or OrderCancelled or OrderFailed))
        {
            var total = fills.Where(fill => fill.OrderId == end.Order.ExchangeOrderId?.ToString()).Sum(fill => fill.Size);
            Assert.True(total == end.Order.ExecutedAmount && total <= end.Order.Amount, $"The exchange filled {total} of {end.Order}.");
        }
    }

    private async Task DisturbAsync(IndexerProxy indexer)
    {
        while (indexer.Losses.Count < 10)
        {
            indexer.Losses.Enqueue(_random.Next(8) == 0);
        }

        while (Proxy.Fates.Count < 10)
        {
            Proxy.Fates.Enqueue(NextFate());
        }

        await DeliverDelayedAsync(_random.Next(4) / 3);
        if (_random.Next(30) == 0)
        {
            Sandbox.Server.Dydx.DropSockets();
        }

        if (_random.Next(6) == 0)
        {
            await Sandbox.Elsewhere.PlaceAsync(Side.Buy, 0.5m, NextPrice());
        }
    }

    private Fate NextFate() => _random.Next(16) switch
    {
        0 => NodeProxy.LoseRequest,
        1 => NodeProxy.LoseReply,
        2 => NodeProxy.Swallow,
        3 => DelayRequest,
        4 => DelayReplyAsync,
        5 => RepeatAsync,
        _ => forward => forward(),
    };

    private Task<byte[]> DelayRequest(Func<Task<byte[]>> forward)
    {
        _delayed.Enqueue(forward);
        return NodeProxy.LoseRequest(forward);
    }

    private async Task<byte[]> DelayReplyAsync(Func<Task<byte[]>> forward)
    {
        var reply = await forward();
        await Task.Run(() => Sandbox.Time.Advance(SteppedSandbox.BlockInterval));
        return reply;
    }

    private async Task<byte[]> RepeatAsync(Func<Task<byte[]>> forward)
    {
        _delayed.Enqueue(forward);
        await forward();
        return await forward();
    }

    private async Task DeliverDelayedAsync(int most)
    {
        for (var count = 0; count < most && _delayed.TryDequeue(out var forward); count++)
        {
            await forward();
        }
    }

    private void Trade(Trader trader)
    {
        trader.Connector.Place([.. Enumerable.Range(0, _random.Next(1, 4)).Select(_ => NextOrder())]);
        foreach (var order in trader.Connector.OpenOrders.Where(_ => _random.Next(10) == 0))
        {
            trader.Connector.Cancel(order.ClientOrderId);
        }
    }

    private OrderRequest NextOrder()
    {
        var order = Bid(NextPrice(), _random.Next(1, 10) / 10m) with { Side = NextSide() };
        var shortLife = TimeSpan.FromSeconds(_random.Next(2, 30));
        return _random.Next(12) switch
        {
            0 => order with { Type = OrderType.ImmediateOrCancel, ReduceOnly = _random.Next(3) == 0 },
            1 => order with { Type = OrderType.Market, Price = null },
            2 => order with { Type = OrderType.PostOnly },
            3 => order with { Type = OrderType.PostOnly, Lifetime = shortLife },
            4 => order with { Trigger = OrderTrigger.TakeProfit(NextPrice()) },
            5 => order with { Type = OrderType.Market, Price = null, Trigger = OrderTrigger.StopLoss(NextPrice()) },
            6 => order with { Twap = new() { Duration = TimeSpan.FromMinutes(5) } },
            7 => order with { Term = OrderTerm.LongTerm, Lifetime = shortLife },
            8 or 9 => order with { Lifetime = shortLife },
            _ => order,
        };
    }

    private Task MoveMarketAsync()
    {
        Sandbox.Server.SetPrice(Pair, NextPrice());
        var (side, amount, price) = (NextSide(), _random.Next(1, 10) / 10m, NextPrice());
        return _random.Next(2) == 0 ? Sandbox.OfferAsync(side, amount, price) : Sandbox.TakeAsync(side, amount, price);
    }

    private Side NextSide() => _random.Next(2) == 0 ? Side.Buy : Side.Sell;

    private decimal NextPrice() => _random.Next(2990, 3011);
}
